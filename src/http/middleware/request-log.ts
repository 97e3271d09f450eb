import { createMiddleware } from "hono/factory";
import { routePath } from "hono/route";
import { CarrelError } from "../../errors.ts";
import { log } from "../../log.ts";
import type { AppEnv } from "../context.ts";

/** Logs the route's pattern, never its address, which may hold names. Reads and searches that succeed go unlogged. */
export const logRequest = createMiddleware<AppEnv>(async (c, next) => {
  const requestId = crypto.randomUUID();
  const started = Date.now();
  c.set("requestId", requestId);
  await next();
  const { headers, status } = c.res;
  headers.set("X-Request-Id", requestId);
  headers.set("X-Content-Type-Options", "nosniff");
  if (!headers.has("Cache-Control")) headers.set("Cache-Control", "no-store");
  const { method } = c.req;
  if ((method === "GET" || c.req.path === "/api/search") && status < 400) return;
  const code = c.error instanceof CarrelError ? c.error.code : undefined;
  log(status < 500 ? "info" : "warn", "request", {
    requestId,
    method,
    route: routePath(c, -1),
    status,
    code,
    ms: Date.now() - started,
  });
});
