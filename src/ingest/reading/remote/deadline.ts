/** The time that the reader has for one step. Time in which it waits for Carrel doesn't count. */
export class Deadline {
  readonly passed: Promise<void>;
  readonly #pass: () => void;
  readonly #ms: number;
  #left: number;
  #since = 0;
  #timer: ReturnType<typeof setTimeout> | null = null;
  /** Pauses may overlap. It is made in one, which the constructor ends. */
  #pauses = 1;

  constructor(ms: number) {
    const { promise, resolve } = Promise.withResolvers<void>();
    this.passed = promise;
    this.#pass = resolve;
    this.#ms = ms;
    this.#left = ms;
    this.resume();
  }

  pause(): void {
    if (this.#pauses++ > 0) return;
    clearTimeout(this.#timer);
    this.#left -= Date.now() - this.#since;
  }

  resume(): void {
    if (--this.#pauses > 0) return;
    this.#since = Date.now();
    this.#timer = setTimeout(this.#pass, Math.max(0, this.#left));
  }

  restart(): void {
    this.pause();
    this.#left = this.#ms;
    this.resume();
  }
}
