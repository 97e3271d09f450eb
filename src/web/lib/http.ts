import type { ErrorReply } from "../../api/common.ts";

/** Its message is fit to show: what happened, and what to do. */
export class ApiError extends Error {
  /** 0 when no reply came. */
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }

  static unreachable(): ApiError {
    return new ApiError(0, "Carrel isn't answering. Check that it is running and that you are online.");
  }

  /** A proxy in front of Carrel may answer in its place, and not in JSON. */
  static fromReply(status: number, body: Partial<ErrorReply> | null): ApiError {
    return new ApiError(status, body?.error ?? `Carrel couldn't be reached (HTTP ${status}). Try again shortly.`);
  }
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export async function send(method: string, url: string, body?: object, signal?: AbortSignal): Promise<Response> {
  const json = body && { headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(url, { method, signal, ...json }).catch(() => {
    signal?.throwIfAborted();
    throw ApiError.unreachable();
  });
  if (response.ok) return response;
  throw ApiError.fromReply(response.status, await response.json().catch(() => null));
}

/** The lines of an NDJSON reply up to its `done`. An `error` line, or an early end, is thrown. */
export async function* readEvents<Event extends { type: string; error?: string }>(
  response: Response,
): AsyncGenerator<Event> {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let partial = "";
  for (;;) {
    const text = (await reader?.read().catch(() => undefined))?.value;
    if (text === undefined) throw new ApiError(0, "The connection to Carrel broke before the end. Try again.");
    const lines = (partial + text).split("\n");
    partial = lines.pop() ?? "";
    for (const line of lines.filter(Boolean)) {
      const event: Event = JSON.parse(line);
      if (event.type === "error") throw ApiError.fromReply(response.status, event);
      yield event;
      if (event.type === "done") return;
    }
  }
}

/** Posts a form by XMLHttpRequest, since `fetch` doesn't tell how much of it has gone. */
export function sendForm<Reply>(url: string, form: FormData, onProgress: (share: number) => void): Promise<Reply> {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", url);
    request.responseType = "json";
    request.upload.onprogress = ({ loaded, total }) => onProgress(total ? loaded / total : 0);
    request.onerror = () => reject(ApiError.unreachable());
    request.onload = () => {
      if (request.status < 300 && request.response) resolve(request.response);
      else reject(ApiError.fromReply(request.status, request.response));
    };
    request.send(form);
  });
}
