import { ModelError } from "../errors.ts";
import type { Installed } from "./server.ts";

export const LIST_SECONDS = 4;
const FRESH_FOR_MS = 1000;
/** A sleeping box answers nothing at all, and not every question should wait to learn that. */
const SILENT_FOR_MS = 5000;

/** A server's latest list of models. It keeps values, never promises, because one request may not await another's I/O. */
export class Listing {
  readonly #list: () => Promise<Installed>;
  #last: { outcome: Installed | ModelError; until: number } | null = null;

  constructor(list: () => Promise<Installed>) {
    this.#list = list;
  }

  /** However old it is. */
  get known(): Installed | null {
    return this.#last && !(this.#last.outcome instanceof ModelError) ? this.#last.outcome : null;
  }

  async read(fresh = false): Promise<Installed> {
    const last = this.#last;
    if (last && Date.now() < last.until) {
      if (last.outcome instanceof ModelError) throw last.outcome;
      if (!fresh) return last.outcome;
    }
    try {
      const outcome = await this.#list();
      this.#last = { outcome, until: Date.now() + FRESH_FOR_MS };
      return outcome;
    } catch (error) {
      const silent = error instanceof ModelError && error.code === "ollama_timeout";
      this.#last = silent ? { outcome: error, until: Date.now() + SILENT_FOR_MS } : null;
      throw error;
    }
  }
}
