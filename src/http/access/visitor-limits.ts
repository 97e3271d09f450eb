import { CarrelError } from "../../errors.ts";
import { takeAllowances } from "../../store/people/allowances.ts";
import { clientKey } from "./client-key.ts";

const MINUTE = 60;
const DAY = 86_400;

/** The limits on everyone together protect the GPU from those who have, or can claim, many addresses. */
const LIMITS = [
  { who: "visitor", limit: 6, seconds: MINUTE },
  { who: "visitor", limit: 60, seconds: DAY },
  { who: "everyone", limit: 20, seconds: MINUTE },
  { who: "everyone", limit: 1000, seconds: DAY },
] as const;

/** Counts a question from the widget, or refuses it. */
export async function admitQuestion(db: D1Database, request: Request): Promise<void> {
  const keys = { visitor: await clientKey(request), everyone: "everyone" };
  const allowances = LIMITS.map(({ who, limit, seconds }) => ({ key: `${keys[who]} ${seconds}`, limit, seconds }));
  const wait = await takeAllowances(db, allowances);
  if (wait === null) return;
  throw new CarrelError(
    429,
    "rate_limited",
    `There have been too many questions. Try again ${wait <= MINUTE ? "in a minute" : "later"}.`,
    { retryAfterSeconds: wait },
  );
}
