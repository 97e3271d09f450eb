import type { Context } from "hono";
import { createMiddleware } from "hono/factory";
import { matchedRoutes } from "hono/route";
import { DocumentIds } from "../../api/documents.ts";
import { CarrelError } from "../../errors.ts";
import { limitBody } from "../body/limits.ts";
import type { AppEnv } from "../context.ts";
import { noSuchDocument } from "../named.ts";
import { Access, type Caller, forbidden } from "./access.ts";
import { hasCredentials, identify } from "./identify.ts";
import { checkDirectLoopback } from "./local.ts";
import { type Rule, ruleFor } from "./rules.ts";

const FOR_READ_TOKEN: Rule[] = ["guest", "reader"];
const ABOUT_THE_LIBRARY: Rule[] = ["reader", "editor", "author"];
const OF_ONE_DOCUMENT = / \/api\/documents\/:id(\/|$)/;

export const requireLoopbackIfOpen = createMiddleware<AppEnv>((c, next) => {
  if (!hasCredentials(c.var.services.config)) checkDirectLoopback(c.req.raw);
  return next();
});

/** Holds every request to its route's rule. */
export const authorise = createMiddleware<AppEnv>(async (c, next) => {
  const route = routeOf(c);
  const rule = ruleFor(route);
  if (rule === "anyone") return next();
  const caller = await identify(c, () => documentsNamed(c, route));
  if (!caller) {
    throw new CarrelError(
      401,
      "unauthorized",
      "This Carrel needs its token. Send `Authorization: Bearer <API_TOKEN>`, or sign in on the page.",
    );
  }
  checkRule(c, caller, rule);
  const access = new Access(caller, rule, c.var.services.config);
  if (OF_ONE_DOCUMENT.test(route) && access.documents([idInPath(c)]).length === 0) throw noSuchDocument();
  c.set("access", access);
  await next();
  if (caller.person && ABOUT_THE_LIBRARY.includes(rule) && c.res.ok && !access.wasConsulted)
    throw new Error(`${route} answered a person without asking c.var.access what they may reach`);
});

function checkRule(c: Context<AppEnv>, { role, person }: Caller, rule: Rule): void {
  if (person) {
    if (rule === "owner" || (rule === "self" && idInPath(c) !== person.id))
      throw forbidden("Only this Carrel's owner may do that.");
  } else if (role === "reader" && !FOR_READ_TOKEN.includes(rule)) {
    throw new CarrelError(
      403,
      "read_only",
      "This token can only search, ask and read. Use API_TOKEN for anything else.",
    );
  }
}

/** The route that will answer: the first that isn't middleware. */
function routeOf(c: Context<AppEnv>): string {
  const route = matchedRoutes(c).find(({ path }) => !path.endsWith("*"));
  return route ? `${route.method} ${route.path}` : "";
}

/** Of /api/things/:id. Middleware isn't given a route's parameters, and no id needs decoding. */
const idInPath = (c: Context<AppEnv>): string => c.req.path.split("/")[3] ?? "";

/** Known before the caller is, so that the read which finds a person finds these documents' collections too. */
async function documentsNamed(c: Context<AppEnv>, route: string): Promise<string[]> {
  if (OF_ONE_DOCUMENT.test(route)) return [idInPath(c)];
  if (route !== "POST /api/documents/delete") return [];
  // The limit on bodies comes after this guard, so it is applied here before the body is read.
  await limitBody(c, async () => {});
  const copy = c.req.raw.clone();
  return DocumentIds.safeParse(await copy.json().catch(() => null)).data?.ids ?? [];
}
