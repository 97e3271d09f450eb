import type { Context } from "hono";
import { generateCookie, generateSignedCookie, getCookie, getSignedCookie } from "hono/cookie";
import type { SignIn } from "../../api/session.ts";
import { CarrelError } from "../../errors.ts";
import { isPersonalSecret, issue, prove, redeem, setSessionEnd } from "../../store/people/credentials.ts";
import { despiteStorage } from "../../store/trouble.ts";
import type { AppEnv } from "../context.ts";
import type { Caller } from "./access.ts";
import { callerOfToken, type FindPerson, tokensOf } from "./tokens.ts";

// For a token that is a setting, the cookie is its own end time, signed with the token. It doesn't reveal the token, dies
// when that changes, and is checked without D1. For a person it is a secret of its own, whose hash D1 holds.

const COOKIE = "carrel_session";
const DAY_MS = 86_400_000;
const SESSION_MS = 30 * DAY_MS;

const newEnd = (): number => Date.now() + SESSION_MS;
/** At most once a day, since a person's renewal is a write. */
const isDueRenewal = (endsAt: number): boolean => endsAt < newEnd() - DAY_MS;

export async function startSession(c: Context<AppEnv>, given: SignIn): Promise<Caller> {
  const { db } = c.var.services;
  if ("token" in given) {
    const caller = await callerOfToken(c, given.token, (proof) => prove(db, proof));
    if (caller.person) setSecret(c, await issue(db, caller.person.id, "session", newEnd()));
    else await setSigned(c, given.token.trim());
    return caller;
  }
  const secret = await redeem(db, given.invitation.trim(), newEnd());
  const proven = secret && (await prove(db, { kind: "session", secret }));
  if (!proven) {
    throw new CarrelError(
      401,
      "wrong_invitation",
      "This invitation has been used, has expired or is incomplete. Ask for a new one.",
    );
  }
  setSecret(c, secret);
  return { role: "reader", ...proven };
}

export async function endSession(c: Context<AppEnv>): Promise<void> {
  const secret = getCookie(c, COOKIE) ?? "";
  if (isPersonalSecret(secret)) await despiteStorage(setSessionEnd(c.var.services.db, secret, 0));
  clear(c);
}

/** Renews the session too. */
export async function callerOfSession(c: Context<AppEnv>, findPerson: FindPerson): Promise<Caller | null> {
  const { config, db } = c.var.services;
  const secret = getCookie(c, COOKIE) ?? "";
  if (isPersonalSecret(secret)) {
    const proven = await findPerson({ kind: "session", secret });
    if (!proven) clear(c);
    else if (isDueRenewal(proven.endsAt ?? 0) && (await despiteStorage(setSessionEnd(db, secret, newEnd()))))
      setSecret(c, secret);
    return proven && { role: "reader", ...proven };
  }
  for (const { role, token } of tokensOf(config)) {
    const endsAt = Number(await getSignedCookie(c, token, COOKIE));
    if (!(endsAt > Date.now())) continue;
    if (isDueRenewal(endsAt)) await setSigned(c, token);
    return { role };
  }
  return null;
}

const setSecret = (c: Context<AppEnv>, secret: string): void => send(c, generateCookie(COOKIE, secret, attributes(c)));

const setSigned = async (c: Context<AppEnv>, token: string): Promise<void> =>
  send(c, await generateSignedCookie(COOKIE, String(newEnd()), token, attributes(c)));

const clear = (c: Context<AppEnv>): void => send(c, generateCookie(COOKIE, "", { ...attributes(c), maxAge: 0 }));

/** On `c.res`, from where Hono carries it over even to a Response that a route builds itself. */
const send = (c: Context<AppEnv>, cookie: string): void => c.res.headers.set("Set-Cookie", cookie);

function attributes({ req }: Context<AppEnv>): NonNullable<Parameters<typeof generateCookie>[2]> {
  const secure = [req.url, req.header("Origin"), req.header("X-Forwarded-Proto")].some((text) =>
    text?.startsWith("https"),
  );
  return { httpOnly: true, sameSite: "Strict", maxAge: SESSION_MS / 1000, secure };
}
