import { CarrelError } from "../errors.ts";
import { sha256 } from "../hash.ts";
import { takeAllowances } from "../store/allowances.ts";

const MINUTE = 60;
const DAY = 86_400;

/** The limits on everyone together protect the GPU from those who have, or can claim, many addresses. */
const LIMITS = [
  { who: "visitor", limit: 6, seconds: MINUTE },
  { who: "visitor", limit: 60, seconds: DAY },
  { who: "everyone", limit: 20, seconds: MINUTE },
  { who: "everyone", limit: 1000, seconds: DAY },
] as const;

/** Counts a question from the widget, or refuses it. Cloudflare, cloudflared and Miniflare all set the address. */
export async function admitQuestion(db: D1Database, request: Request): Promise<void> {
  const keys = {
    visitor: await sha256(networkOf(request.headers.get("CF-Connecting-IP") ?? "")),
    everyone: "everyone",
  };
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

/** One IPv6 visitor has a whole /64 to choose from. */
function networkOf(address: string): string {
  if (address.includes(".")) return address;
  const [head = [], tail = []] = address.split("::").map((half) => half.split(":").filter(Boolean));
  const zeros = Array.from({ length: 8 - head.length - tail.length }, () => "0");
  return [...head, ...zeros, ...tail]
    .slice(0, 4)
    .map((group) => Number.parseInt(group, 16))
    .join(":");
}
