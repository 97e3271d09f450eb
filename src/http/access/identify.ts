import type { Context } from "hono";
import type { Config } from "../../config.ts";
import { type Proof, prove } from "../../store/people/credentials.ts";
import type { AppEnv } from "../context.ts";
import type { Caller } from "./access.ts";
import { checkOwnPage } from "./local.ts";
import { callerOfSession } from "./sessions.ts";
import { callerOfToken, type FindPerson } from "./tokens.ts";

export const hasCredentials = ({ API_TOKEN, ACCESS_AUD }: Config): boolean => Boolean(API_TOKEN || ACCESS_AUD);

/** The owner is known from the settings alone. A person takes one read of D1, which also looks up `documents`. */
export async function identify(
  c: Context<AppEnv>,
  documents: () => Promise<string[]> = async () => [],
): Promise<Caller | null> {
  const { config, db } = c.var.services;
  const findPerson = async (proof: Proof): ReturnType<FindPerson> => prove(db, proof, await documents());
  const bearer = /^Bearer\s+(\S.*)$/i.exec(c.req.header("Authorization") ?? "")?.[1];
  // A token is sent on purpose. Everything below comes along by itself, with any page's request.
  if (bearer && config.API_TOKEN) return callerOfToken(c, bearer, findPerson);
  const caller: Caller | null = hasCredentials(config)
    ? ((await callerOfSession(c, findPerson)) ?? (await callerOfAssertion(c, findPerson)))
    : { role: "owner" };
  if (caller) checkOwnPage(c.req.raw);
  return caller;
}

async function callerOfAssertion(c: Context<AppEnv>, findPerson: FindPerson): Promise<Caller | null> {
  const { config } = c.var.services;
  const assertion = c.req.header("Cf-Access-Jwt-Assertion");
  if (!assertion || !config.ACCESS_AUD) return null;
  const { verifyAssertion } = await import("./cloudflare-access.ts");
  const user = await verifyAssertion(config, assertion);
  if (!user) return null;
  if (!config.ACCESS_OWNERS) return { role: "owner" };
  const { email } = user;
  if (!email) return null;
  if (config.ACCESS_OWNERS.some((owner) => foldCase(owner) === foldCase(email))) return { role: "owner" };
  const proven = await findPerson({ kind: "email", email });
  return proven && { role: "reader", ...proven };
}

/** ASCII only, as in D1. `toLowerCase` would make a Kelvin sign a k, and so one address another. */
const foldCase = (email: string): string => email.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
