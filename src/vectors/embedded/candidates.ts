const OUT = Number.NEGATIVE_INFINITY;

/** A page's chunk ids, and for each the most that it is likely to score. */
interface Scanned {
  ids: Float64Array;
  bounds: Float32Array;
}

interface Pick {
  page: Scanned;
  slot: number;
  bound: number;
}

/** The vectors that a search has yet to rescore. */
export class Candidates {
  readonly #pages: Scanned[] = [];
  #free: Float32Array;
  /** How many were admitted. */
  count = 0;

  /** `room` has a place for every vector of the space. */
  constructor(room: Float32Array) {
    this.#free = room;
  }

  add(ids: Float64Array, pageBounds: Float32Array, admits?: (id: number) => boolean): void {
    const bounds = this.#free.subarray(0, ids.length);
    bounds.set(pageBounds);
    let admitted = ids.length;
    if (admits) {
      for (let slot = 0; slot < ids.length; slot++) {
        if (admits(ids[slot] as number)) continue;
        bounds[slot] = OUT;
        admitted--;
      }
    }
    if (admitted === 0) return;
    this.#pages.push({ ids, bounds });
    this.#free = this.#free.subarray(ids.length);
    this.count += admitted;
  }

  /** Takes out the ids of up to `limit` with the highest bounds above `floor`. */
  take(limit: number, floor: number): number[] {
    let picks: Pick[] = [];
    let threshold = floor;
    for (const page of this.#pages) {
      pickAbove(page, threshold, picks);
      if (picks.length < 2 * limit) continue;
      picks = highest(picks, limit);
      threshold = (picks.at(-1) as Pick).bound;
    }
    return highest(picks, limit).map(({ page, slot }) => {
      page.bounds[slot] = OUT;
      return page.ids[slot] as number;
    });
  }
}

function pickAbove(page: Scanned, threshold: number, picks: Pick[]): void {
  const { bounds } = page;
  for (let slot = 0; slot < bounds.length; slot++) {
    const bound = bounds[slot] as number;
    if (bound > threshold) picks.push({ page, slot, bound });
  }
}

const highest = (picks: Pick[], limit: number): Pick[] => picks.sort((a, b) => b.bound - a.bound).slice(0, limit);
