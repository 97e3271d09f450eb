import type { Context } from "hono";
import { HTTPException } from "hono/http-exception";
import type { ErrorReply } from "../api/common.ts";
import { CarrelError } from "../errors.ts";
import { errorFields, log } from "../log.ts";
import { asStorageTrouble } from "../store/trouble.ts";
import { openAiError } from "./openai/errors.ts";

const STORAGE_FULL =
  "The disk or database that holds Carrel's data is full. Nothing stored is lost, and searches go on. Make room, and try again.";
const STORAGE_AWAY = "Carrel's storage didn't answer. Nothing stored is lost. Try again in a moment.";

/** What the user may be told of any error. One that nobody foresaw is logged, and shown only by its request id. */
export function publicError(error: unknown, requestId?: string): CarrelError {
  if (error instanceof CarrelError) return error;
  if (error instanceof HTTPException && error.status < 500) {
    return error.status === 415
      ? new CarrelError(
          415,
          "unsupported_media_type",
          "Send the body as this route takes it, such as with Content-Type: application/json.",
        )
      : new CarrelError(
          400,
          "malformed_body",
          "The request's body is malformed. Check that it is whole, and valid for its Content-Type.",
        );
  }
  if (error instanceof DOMException && error.name === "AbortError")
    return new CarrelError(400, "client_left", "The client closed its connection before the reply.");
  const trouble = asStorageTrouble(error);
  if (trouble) {
    log("error", "storage_failed", { requestId, storage: trouble.kind, ...errorFields(error) });
    return trouble.kind === "full"
      ? new CarrelError(507, "storage_full", STORAGE_FULL)
      : new CarrelError(503, "storage_unavailable", STORAGE_AWAY, { retryAfterSeconds: 5 });
  }
  log("error", "request_failed", { requestId, ...errorFields(error) });
  return new CarrelError(
    500,
    "internal_error",
    `Something went wrong inside Carrel. Try again; its log has more under ${requestId ?? "request_failed"}.`,
  );
}

export function errorResponse(error: unknown, c: Context): Response {
  const { message, code, status, retryAfterSeconds } = publicError(error, c.get("requestId"));
  if (status === 401) c.header("WWW-Authenticate", "Bearer");
  if (retryAfterSeconds !== undefined) c.header("Retry-After", String(retryAfterSeconds));
  if (c.req.path.startsWith("/v1/")) return c.json(openAiError({ status, code, message }), status);
  return c.json({ error: message, code } satisfies ErrorReply, status);
}

export interface ErrorEvent extends ErrorReply {
  type: "error";
}

/** The last line of a stream that fails after its status has been sent. */
export function errorEvent(error: unknown, requestId: string): ErrorEvent {
  const { message, code } = publicError(error, requestId);
  return { type: "error", error: message, code };
}
