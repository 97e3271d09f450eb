import { errorFields, log } from "../log.ts";

/** When a step wants to run next, as a time in milliseconds. */
export const AT_ONCE = 0;
export const WHEN_WOKEN = Number.POSITIVE_INFINITY;

/** The cap is what lets embedding resume within half a minute of Ollama's return. */
export const retryTime = (failures: number): number => Date.now() + Math.min(10_000, 500 * 2 ** failures);

/** One kind of background work, done a short step at a time. A step that throws is tried again later. */
export class Lane {
  dueAt = AT_ONCE;
  isBusy = false;
  readonly #name: string;
  readonly #step: () => Promise<number>;
  #failures = 0;

  constructor(name: string, step: () => Promise<number>) {
    this.#name = name;
    this.#step = step;
  }

  get isDue(): boolean {
    return !this.isBusy && this.dueAt <= Date.now();
  }

  async run(): Promise<void> {
    this.isBusy = true;
    this.dueAt = WHEN_WOKEN;
    let next: number;
    try {
      next = await this.#step();
      this.#failures = 0;
    } catch (error) {
      log("error", "ingest_step_failed", { lane: this.#name, ...errorFields(error) });
      next = retryTime(this.#failures++);
    }
    // A wake that came during the step still counts.
    this.dueAt = Math.min(this.dueAt, next);
    this.isBusy = false;
  }
}
