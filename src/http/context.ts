import { OpenAPIHono, type z } from "@hono/zod-openapi";
import { ErrorReply } from "../api/common.ts";
import type { Env } from "../env.ts";
import { CarrelError } from "../errors.ts";
import type { Services } from "../services.ts";
import type { Access } from "./access/access.ts";

export interface AppEnv {
  Bindings: Env;
  Variables: { services: Services; requestId: string; access: Access };
}

const ISSUES_NAMED = 3;

function invalidRequest({ issues }: z.ZodError, within: PropertyKey[] = []): CarrelError {
  const named = issues
    .slice(0, ISSUES_NAMED)
    .map(({ path, message }) => `${[...within, ...path].join(".") || "body"}: ${message}`);
  return new CarrelError(400, "invalid_request", `The request isn't valid. ${named.join("; ")}`);
}

/** For a route that reads its own body. `within` is where in the body the value is. */
export function validated<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  within?: PropertyKey[],
): z.infer<Schema> {
  const result = schema.safeParse(value);
  if (!result.success) throw invalidRequest(result.error, within);
  return result.data;
}

/** A group of routes whose requests are validated by the schemas that document them. */
export const router = (): OpenAPIHono<AppEnv> =>
  new OpenAPIHono<AppEnv>({
    defaultHook(result) {
      if (!result.success) throw invalidRequest(result.error);
    },
  });

interface Json<Schema> {
  content: { "application/json": { schema: Schema } };
}

export const jsonBody = <Schema extends z.ZodType>(schema: Schema): Json<Schema> & { required: true } => ({
  required: true,
  content: { "application/json": { schema } },
});

export const jsonReply = <Schema extends z.ZodType>(
  schema: Schema,
  description: string,
): Json<Schema> & { description: string } => ({
  description,
  content: { "application/json": { schema } },
});

/** Spread into a route's `responses`. */
export const FAILURES = { default: jsonReply(ErrorReply, "What went wrong, and what to do") };

/** Typed loosely, or the handler would have to give one JSON value. */
export type StreamedReply = { description: string; content?: object };
