import { UNREACHABLE } from "../api/notices.ts";
import { CarrelError, type ErrorStatus } from "../errors.ts";

/** The codes are the same for every kind of model server. */
const STATUSES = {
  /** Nothing answered, or something other than the server did. */
  ollama_unreachable: 503,
  ollama_timeout: 503,
  ollama_busy: 503,
  /** It answered with an error, or with something unusable. */
  ollama_failed: 502,
  /** It won't take this input, however often it is asked. */
  input_refused: 422,
  too_long: 422,
  model_missing: 404,
  model_unsuitable: 400,
  model_changed: 409,
  cloud_model: 400,
} satisfies Record<string, ErrorStatus>;

export type ModelErrorCode = keyof typeof STATUSES;

export class ModelError extends CarrelError {
  declare readonly code: ModelErrorCode;

  constructor(code: ModelErrorCode, message: string, options?: ErrorOptions) {
    super(STATUSES[code], code, message, options);
  }
}

export const unreachable = (server: string, host: string, advice: string, options?: ErrorOptions): ModelError =>
  new ModelError("ollama_unreachable", `${server} ${UNREACHABLE} ${host}. ${advice}`, options);

/** Whether a server's own error says that the input is more than the model takes. */
export const isTooLong = (message: string): boolean =>
  /context (length|size|window)|too large to process|too long|less than \d+ tokens/i.test(message);

/** The value, or the model server's failure to give it. */
export const orFailure = <T>(attempt: Promise<T>): Promise<T | ModelError> =>
  attempt.catch((error: unknown) => (error instanceof ModelError ? error : Promise.reject(error)));

export const orNull = <T>(attempt: Promise<T>): Promise<T | null> =>
  orFailure(attempt).then((outcome) => (outcome instanceof ModelError ? null : outcome));
