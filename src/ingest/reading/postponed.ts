import { retryTime, WHEN_WOKEN } from "../lane.ts";

/** Revisions that storage couldn't supply. Each waits for its own next try, so one lost original holds up no other. */
export class Postponed {
  readonly #byRevision = new Map<number, { failures: number; until: number }>();

  add(revision: number): void {
    const failures = this.#byRevision.get(revision)?.failures ?? 0;
    this.#byRevision.set(revision, { failures: failures + 1, until: retryTime(failures) });
  }

  /** Those whose time hasn't come. */
  get waiting(): number[] {
    const now = Date.now();
    return [...this.#byRevision].flatMap(([revision, { until }]) => (until > now ? revision : []));
  }

  get nextTry(): number {
    return this.#byRevision.values().reduce((first, { until }) => Math.min(first, until), WHEN_WOKEN);
  }

  /** For when nothing but `waiting` is left to read: the others have been read, replaced or deleted. */
  keepOnly(waiting: number[]): void {
    const kept = new Set(waiting);
    for (const revision of this.#byRevision.keys()) if (!kept.has(revision)) this.#byRevision.delete(revision);
  }
}
