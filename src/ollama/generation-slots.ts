import { CarrelError } from "../errors.ts";

const RETRY_AFTER_SECONDS = 10;

/** Bounds the generations that run on or wait for the GPU. Ollama's own queue has no bound once a model is loaded. */
export class GenerationSlots {
  readonly #limit: number;
  readonly #leaseMs: number;
  readonly #held = new Set<Slot>();

  /** A slot lapses unless renewed, because the runtime may end a request without running its clean-up. */
  constructor(limit: number, leaseSeconds: number) {
    this.#limit = limit;
    this.#leaseMs = leaseSeconds * 1000;
  }

  take(signal?: AbortSignal): Slot {
    for (const slot of this.#held) if (slot.renewedAt + this.#leaseMs < Date.now()) slot.release();
    if (this.#held.size >= this.#limit) {
      throw new CarrelError(
        429,
        "too_many_generations",
        `${this.#limit} answers are already waiting for the model. Try again shortly.`,
        {
          retryAfterSeconds: RETRY_AFTER_SECONDS,
        },
      );
    }
    const slot: Slot = { renewedAt: Date.now(), release: () => this.#held.delete(slot) };
    this.#held.add(slot);
    signal?.addEventListener("abort", slot.release);
    return slot;
  }
}

interface Slot {
  renewedAt: number;
  release(): void;
}
