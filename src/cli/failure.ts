/** Ends a command. The message is printed without a stack, so it says what happened and what to do. */
export class Failure extends Error {
  /** The API's code, when the server refused. */
  readonly code: string;
  /** The HTTP status, when the server answered. */
  readonly status: number | undefined;

  constructor(message: string, { code = "failed", status, cause }: FailureDetails = {}) {
    super(message, { cause });
    this.code = code;
    this.status = status;
  }
}

interface FailureDetails extends ErrorOptions {
  code?: string;
  status?: number;
}

/** The code of a system error, such as ENOENT. */
export const codeOf = (error: unknown): string | undefined =>
  error instanceof Error && "code" in error ? String(error.code) : undefined;

const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EISDIR: "it is a folder",
  ENOTDIR: "it is not a folder",
  EEXIST: "a file is in the way",
  ELOOP: "its links go round in a circle",
  ENOSPC: "the disk is full",
  EROFS: "the disk is read-only",
  ECONNREFUSED: "nothing is listening there",
  ECONNRESET: "the connection was cut",
  EPIPE: "the connection was cut",
  ENOTFOUND: "the host's name is unknown",
  ETIMEDOUT: "the connection timed out",
};

/** Why a file or a connection failed, as a clause. */
export function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return SYSTEM_CAUSES[codeOf(error) ?? ""] ?? (error.cause ? causeOf(error.cause) : error.message);
}

/** Gives a `Failure` as a value, for work that goes on after one. */
export const attempt = <T>(work: Promise<T>): Promise<T | Failure> =>
  work.catch((error: unknown) => (error instanceof Failure ? error : Promise.reject(error)));
