import { bodyLimit } from "hono/body-limit";
import { createMiddleware } from "hono/factory";
import { DEEPEST_NESTING, nestsDeeperThan } from "../../api/nesting.ts";
import { CarrelError } from "../../errors.ts";
import type { AppEnv } from "../context.ts";

const MB = 1_000_000;
/** These routes check their own nesting, as they take their bodies apart. */
const TAKES_LARGE_JSON = /^\/api\/(documents|import\/conversation)$/;
export const TAKES_DOCUMENTS = /^\/(embed|api\/documents|api\/import\/.*)$/;

/** 100 MB is Cloudflare's own limit. JSON is held in memory, so it gets less. */
function limitOf(path: string, isForm: boolean): number {
  if (isForm ? TAKES_DOCUMENTS.test(path) : TAKES_LARGE_JSON.test(path)) return (isForm ? 100 : 25) * MB;
  return path.startsWith("/api/public/") || path === "/api/session" ? 0.1 * MB : 2 * MB;
}

export const limitBody = createMiddleware<AppEnv>((c, next) => {
  const isForm = /^multipart\//i.test(c.req.header("Content-Type") ?? "");
  const maxSize = limitOf(c.req.path, isForm);
  const onError = (): never => {
    const remedy = isForm ? "Send fewer files at a time." : "Send less at a time, or long texts as files.";
    throw new CarrelError(
      413,
      "body_too_large",
      `This request's body is over the limit of ${maxSize / MB} MB. ${remedy}`,
    );
  };
  const { body, headers } = c.req.raw;
  if (maxSize <= 2 * MB || !body || headers.has("Content-Length")) return bodyLimit({ maxSize, onError })(c, next);
  // Hono would hold a body of unknown length whole in order to measure it, and a large one may not fit in memory.
  let size = 0;
  const transform = (chunk: Uint8Array, counted: TransformStreamDefaultController): void => {
    size += chunk.length;
    if (size > maxSize) onError();
    counted.enqueue(chunk);
  };
  c.req.raw = new Request(c.req.raw, { body: body.pipeThrough(new TransformStream({ transform })) });
  return next();
});

export const limitNesting = createMiddleware<AppEnv>(async (c, next) => {
  const isJson = /^application\/[^;]*json/i.test(c.req.header("Content-Type") ?? "");
  if (c.req.raw.body && isJson && !TAKES_LARGE_JSON.test(c.req.path)) {
    // Hono keeps the text for its own validators. The MCP SDK reads the request itself.
    const json = await (c.req.path === "/mcp" ? c.req.raw.clone() : c.req).text();
    if (nestsDeeperThan(DEEPEST_NESTING, json)) throw tooDeep();
  }
  await next();
});

export const tooDeep = (): CarrelError =>
  new CarrelError(400, "too_deep", `The JSON is nested more than ${DEEPEST_NESTING} levels deep. Flatten it.`);

export const tooLargeApart = (): CarrelError =>
  new CarrelError(413, "body_too_large", "This body has over 2 MB that is no document's content. Leave that out.");
