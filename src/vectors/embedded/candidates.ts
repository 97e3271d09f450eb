import type { Resident } from "./arena.ts";
import type { Kernel } from "./kernel.ts";
import { PAGE_SLOTS } from "./page.ts";

const OUT = Number.NEGATIVE_INFINITY;

// A bound and its place share one double, which a typed array sorts natively. Bounds lie well within ±8.
const PLACES = 2 ** 28;
const BOUND_STEP = 2 ** -21;
const toKey = (bound: number, place: number): number => Math.ceil(bound / BOUND_STEP) * PLACES + place;
const boundOf = (key: number): number => Math.floor(key / PLACES) * BOUND_STEP;
const placeOf = (key: number): number => key - Math.floor(key / PLACES) * PLACES;

export interface Candidate {
  id: number;
  /** The most that it is likely to score. */
  bound: number;
}

/** The vectors that a search has yet to rescore. */
export class Candidates {
  readonly #kernel: Kernel;
  readonly #pages: Resident[] = [];
  /** Each page's highest bound, which lets a search pass over most pages. */
  readonly #peaks: number[] = [];
  /** How many were admitted. */
  count = 0;

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
  }

  /** The page must just have been scanned. */
  add(resident: Resident, admits?: (id: number) => boolean): void {
    const { ids } = resident.page;
    const bounds = resident.bounds.fill(OUT, ids.length);
    let admitted = ids.length;
    if (admits) {
      for (let slot = 0; slot < ids.length; slot++) {
        if (admits(ids[slot] as number)) continue;
        bounds[slot] = OUT;
        admitted--;
      }
    }
    if (admitted === 0) return;
    this.#pages.push(resident);
    this.#peaks.push(this.#kernel.peak(bounds));
    this.count += admitted;
  }

  /** Takes out up to `limit` with the highest bounds above `floor`, highest first. Only the first call may omit it. */
  take(limit: number, floor = this.#reachedBy(limit)): Candidate[] {
    let keys: number[] = [];
    let threshold = floor;
    for (const [number, { bounds }] of this.#pages.entries()) {
      if ((this.#peaks[number] as number) <= threshold) continue;
      for (const slot of this.#kernel.slotsAbove(bounds, threshold)) {
        keys.push(toKey(bounds[slot] as number, number * PAGE_SLOTS + slot));
      }
      if (keys.length < 2 * limit) continue;
      keys = highest(keys, limit);
      threshold = boundOf(keys.at(-1) as number);
    }
    return highest(keys, limit).map((key) => {
      const { page, bounds } = this.#pages[Math.floor(placeOf(key) / PAGE_SLOTS)] as Resident;
      const slot = placeOf(key) % PAGE_SLOTS;
      bounds[slot] = OUT;
      return { id: page.ids[slot] as number, bound: boundOf(key) };
    });
  }

  /** A bound that the peaks of `count` pages exceed, even if they are all equal. */
  #reachedBy(count: number): number {
    return (new Float64Array(this.#peaks).sort().at(-count) ?? OUT) - 4 * BOUND_STEP;
  }
}

const highest = (keys: number[], limit: number): number[] => [
  ...new Float64Array(keys).sort().subarray(-limit).reverse(),
];
