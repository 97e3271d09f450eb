import type { Context } from "hono";
import type { Role } from "../../api/session.ts";
import type { Config } from "../../config.ts";
import { CarrelError } from "../../errors.ts";
import { takeAllowances } from "../../store/people/allowances.ts";
import { isPersonalSecret, type Proof, type Proven } from "../../store/people/credentials.ts";
import type { AppEnv } from "../context.ts";
import type { Caller } from "./access.ts";
import { clientKey } from "./client-key.ts";

const FAILURES = { limit: 10, seconds: 60 };

export type FindPerson = (proof: Proof) => Promise<Proven | null>;

/** The tokens that are settings. */
export function tokensOf({ API_TOKEN, READ_TOKEN }: Config): { role: Role; token: string }[] {
  const tokens = [
    { role: "owner", token: API_TOKEN },
    { role: "reader", token: READ_TOKEN },
  ] as const;
  return tokens.flatMap(({ role, token }) => (token ? { role, token } : []));
}

/** Only failures are counted, so a flood of wrong tokens never locks the right one out. */
export async function callerOfToken(c: Context<AppEnv>, given: string, findPerson: FindPerson): Promise<Caller> {
  const { config, db } = c.var.services;
  const secret = given.trim();
  // Digests have one length, so the comparison's time tells nothing of a token's.
  const digest = (text: string): Promise<ArrayBuffer> =>
    crypto.subtle.digest("SHA-256", new TextEncoder().encode(text));
  const givenDigest = await digest(secret);
  for (const { role, token } of tokensOf(config)) {
    if (crypto.subtle.timingSafeEqual(givenDigest, await digest(token))) return { role };
  }
  const isPersonal = isPersonalSecret(secret);
  const proven = isPersonal && (await findPerson({ kind: "token", secret }));
  if (proven) return { role: "reader", ...proven };

  const remedy = isPersonal ? "Ask this Carrel's owner for a new one." : "Use the server's API_TOKEN.";
  const retryAfterSeconds = await takeAllowances(db, [{ key: `failures ${await clientKey(c.req.raw)}`, ...FAILURES }]);
  if (retryAfterSeconds === null) throw new CarrelError(401, "wrong_token", `This token is wrong. ${remedy}`);
  throw new CarrelError(429, "too_many_failures", `This token is wrong, as were many before it. ${remedy}`, {
    retryAfterSeconds,
  });
}
