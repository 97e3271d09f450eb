import { ModelError } from "../errors.ts";

/** Once output flows, a pause this long means that the runner is stuck. */
export const STREAM_PAUSE_SECONDS = 90;

/** A signal that aborts when a server stays silent for too long, when the caller leaves, or on `end`. */
export class Deadline {
  readonly #server: string;
  readonly #controller = new AbortController();
  readonly signal: AbortSignal;
  #timer: ReturnType<typeof setTimeout> | null = null;

  constructor(server: string, seconds: number, caller?: AbortSignal) {
    this.#server = server;
    this.signal = caller ? AbortSignal.any([caller, this.#controller.signal]) : this.#controller.signal;
    this.extend(seconds);
  }

  extend(seconds: number): void {
    this.clear();
    const message = `${this.#server} was silent for ${seconds} s. It may be loading a model, overloaded or asleep: try again shortly.`;
    this.#timer = setTimeout(() => this.#controller.abort(new ModelError("ollama_timeout", message)), seconds * 1000);
  }

  /** The reply is complete, so its connection stays open for the next request. */
  clear(): void {
    if (this.#timer !== null) clearTimeout(this.#timer);
  }

  /** Hangs up, which is what makes a server stop generating. */
  end(): void {
    this.clear();
    this.#controller.abort();
  }

  /** What to throw for an error that came while it ran. */
  explain(error: unknown): unknown {
    if (this.signal.aborted) return this.signal.reason;
    return error instanceof ModelError ? error : brokeOff(this.#server, error);
  }
}

export const brokeOff = (server: string, cause?: unknown): ModelError =>
  new ModelError(
    "ollama_unreachable",
    `${server}'s reply broke off. It may have stopped or gone to sleep: try again.`,
    { cause },
  );
