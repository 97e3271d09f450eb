import { CarrelError } from "../../errors.ts";

const RETRY_AFTER_SECONDS = 10;
/** A model server takes calls as they come, so this is how many of someone's a newcomer can find ahead. */
const CALLS_AT_ONCE = 2;
/** One request can't wake another, so a call that waits looks this often for its turn. */
const LOOK_EVERY_MS = 25;

/** Null stands for all who aren't people: the owner, READ_TOKEN, the widget's visitors and background work. */
type PersonId = string | null;

const people = new WeakMap<AbortSignal, PersonId>();

/** Counts the calls that are made with this signal as that person's. */
export function onBehalfOf(personId: PersonId, signal: AbortSignal): AbortSignal {
  people.set(signal, personId);
  return signal;
}

interface Holder {
  personId: PersonId;
  heardAt: number;
}

interface Call {
  key: object;
  holder: Holder;
}

interface Slot {
  /** Resolves when the call may go to the model server. */
  turn(stop?: AbortSignal): Promise<void>;
  renew(): void;
  release(): void;
}

/** Bounds the generations that run on or wait for the GPU, and shares them out. Ollama's own queue does neither. */
export class GenerationSlots {
  readonly #limit: number;
  readonly #leaseMs: number;
  readonly #held = new Map<object, Holder>();
  /** In order of arrival, so the next stage of a long answer goes behind whatever waits. */
  readonly #calls = new Set<Call>();

  /** A slot lapses unless renewed, because the runtime may end a request without running its clean-up. */
  constructor(limit: number, leaseSeconds: number) {
    this.#limit = limit;
    this.#leaseMs = leaseSeconds * 1000;
  }

  /** Calls with one signal share one slot, which is the first one's to release, so an answer can't crowd itself out. */
  take(signal?: AbortSignal): Slot {
    const key = signal ?? {};
    const shared = this.#held.get(key);
    const call = { key, holder: shared ?? this.#admit(key, signal) };
    const renew = (): void => {
      call.holder.heardAt = Date.now();
    };
    return {
      renew,
      turn: async (stop) => {
        this.#calls.add(call);
        while (this.#mustWait(call)) {
          renew();
          await new Promise((resolve) => setTimeout(resolve, LOOK_EVERY_MS));
          stop?.throwIfAborted();
        }
      },
      release: () => {
        renew();
        this.#calls.delete(call);
        if (!shared) this.#held.delete(key);
      },
    };
  }

  heldBesides(signal?: AbortSignal): number {
    return this.#holders().length - Number(signal !== undefined && this.#held.has(signal));
  }

  #admit(key: object, signal?: AbortSignal): Holder {
    const holder = { personId: (signal && people.get(signal)) ?? null, heardAt: Date.now() };
    const refusal = this.#whyNoRoom(holder.personId);
    if (refusal) {
      const options = { retryAfterSeconds: RETRY_AFTER_SECONDS };
      throw new CarrelError(429, "too_many_generations", `${refusal} Try again shortly.`, options);
    }
    if (!signal?.aborted) this.#held.set(key, holder);
    signal?.addEventListener("abort", () => this.#held.delete(key));
    return holder;
  }

  /**
   * A person may hold fewer places than are free, so alone they get half, and the next one half of the rest. The owner
   * may be alone and so may take all, but only half of those count against a person.
   */
  #whyNoRoom(personId: PersonId): string | null {
    const holders = this.#holders();
    const heldBy = (id: PersonId): number => holders.filter((holder) => holder.personId === id).length;
    const uncounted = personId === null ? 0 : Math.max(0, heldBy(null) - Math.ceil(this.#limit / 2));
    const free = this.#limit - holders.length + uncounted;
    if (free <= 0) return `${this.#limit} answers are already waiting for the model.`;
    return personId !== null && heldBy(personId) >= free ? "Your share of the queue for the model is taken." : null;
  }

  #mustWait(call: Call): boolean {
    if (this.#holders().every(({ personId }) => personId === null)) return false;
    const theirs = [...this.#calls].filter(({ holder }) => holder.personId === call.holder.personId);
    return theirs.indexOf(call) >= CALLS_AT_ONCE;
  }

  #holders(): Holder[] {
    for (const [key, { heardAt }] of this.#held) if (heardAt + this.#leaseMs < Date.now()) this.#held.delete(key);
    for (const call of this.#calls) if (!this.#held.has(call.key)) this.#calls.delete(call);
    return [...this.#held.values()];
  }
}
