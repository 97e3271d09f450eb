export type ErrorStatus = 400 | 401 | 403 | 404 | 405 | 409 | 413 | 415 | 422 | 429 | 500 | 502 | 503 | 507;

/** A failure meant for the user: the message says what happened and what to do, and the code never changes. */
export class CarrelError extends Error {
  readonly status: ErrorStatus;
  readonly code: string;
  readonly retryAfterSeconds: number | undefined;

  constructor(
    status: ErrorStatus,
    code: string,
    message: string,
    options: ErrorOptions & { retryAfterSeconds?: number } = {},
  ) {
    super(message, options);
    this.status = status;
    this.code = code;
    this.retryAfterSeconds = options.retryAfterSeconds;
  }
}
