import type { ChatPiece, Model } from "../types.ts";

/** Ollama unloads a model after five idle minutes, unless told otherwise. */
const LOADED_FOR_MS = 240_000;

interface Seen {
  /** In seconds a token. */
  reading: number;
  writing: number;
  heardAt: number;
}

/** Fewer tokens than this time the request, not the model. */
const ENOUGH_TOKENS = 8;

/** Zero where that can't be told. */
export const perToken = (seconds = 0, tokens = 0): number => (tokens < ENOUGH_TOKENS ? 0 : seconds / tokens);

/** What the chat models' replies so far say of how long the next will take. */
export class Pace {
  readonly #seen = new Map<string, Seen>();

  /** Zero for a model that hasn't been timed yet. */
  secondsFor(model: Model, promptTokens: number, replyTokens: number): number {
    const { reading, writing } = this.#of(model);
    return promptTokens * reading + replyTokens * writing;
  }

  wasJustUsed(model: Model): boolean {
    return Date.now() < this.#of(model).heardAt + LOADED_FOR_MS;
  }

  note(model: Model, piece: ChatPiece): void {
    const seen = this.#of(model);
    seen.heardAt = Date.now();
    if (piece.type !== "done") return;
    seen.reading = piece.pace?.reading || seen.reading;
    seen.writing = piece.pace?.writing || seen.writing;
  }

  #of({ name, digest }: Model): Seen {
    const key = `${name} ${digest}`;
    const seen = this.#seen.get(key) ?? { reading: 0, writing: 0, heardAt: 0 };
    this.#seen.set(key, seen);
    return seen;
  }
}
