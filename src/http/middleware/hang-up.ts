import type { Context } from "hono";
import { createMiddleware } from "hono/factory";
import type { AppEnv } from "../context.ts";

/** The runtime would drop a request the moment that its client left, with its turn unsaved and its place in the queue kept. */
export function outlasting<T>(c: Context<AppEnv>, work: Promise<T>): Promise<T> {
  c.executionCtx.waitUntil(work.catch(() => {}));
  return work;
}

export const outlastClient = createMiddleware<AppEnv>((c, next) => outlasting(c, next()));
