import type { Segment } from "./segments.ts";

const K1 = 1.2;
const B = 0.75;
/** What an occurrence of a kindred word counts for. */
const KIN = 0.4;
/**
 * A chunk often leaves its subject to the ones around it, and the more so the shorter chunks are. A word next door
 * counts for this many terms' share of a usual chunk, and two doors away for the square of that.
 */
const CONTEXT_TERMS = 10;
const MOST_CONTEXT = 0.5;

/** Where a word of the question, or a kindred one, occurs in a segment. */
export interface Occurrences {
  slots: Uint16Array;
  isExact: boolean;
}

export const inverseFrequency = (chunks: number, count: number): number =>
  Math.log(1 + (count - chunks + 0.5) / (chunks + 0.5));

/** BM25 for the chunks of one segment after another. Its arrays are reused, since clearing beats allocating. */
export class Scorer {
  readonly scores: Float32Array;
  /** Set for the chunks that hold a word of the question itself. */
  readonly matched: Uint8Array;
  readonly #meanLength: number;
  readonly #context: number;
  readonly #own: Float32Array;
  readonly #borrowed: Float32Array;
  readonly #touched: Uint16Array;

  constructor(mostSlots: number, meanLength: number) {
    this.scores = new Float32Array(mostSlots);
    this.matched = new Uint8Array(mostSlots);
    this.#own = new Float32Array(mostSlots);
    this.#borrowed = new Float32Array(mostSlots);
    this.#touched = new Uint16Array(mostSlots);
    this.#meanLength = meanLength;
    this.#context = Math.min(MOST_CONTEXT, CONTEXT_TERMS / meanLength);
  }

  clear(): void {
    this.scores.fill(0);
    this.matched.fill(0);
  }

  /** How many chunks have any of these occurrences. */
  countChunks(lists: Occurrences[]): number {
    const count = this.#tally(lists);
    for (let index = 0; index < count; index++) this.#own[this.#touched[index] as number] = 0;
    return count;
  }

  addWord(segment: Segment, lists: Occurrences[], weight: number): void {
    const { scores } = this;
    const own = this.#own;
    const borrowed = this.#borrowed;
    const count = this.#lendToNeighbours(segment, this.#tally(lists));
    const perTerm = (K1 * B) / this.#meanLength;
    for (let index = 0; index < count; index++) {
      const slot = this.#touched[index] as number;
      const times = (own[slot] as number) + (borrowed[slot] as number);
      const saturation = K1 * (1 - B) + perTerm * (segment.lengths[slot] as number);
      (scores[slot] as number) += (weight * times * (K1 + 1)) / (times + saturation);
      own[slot] = 0;
      borrowed[slot] = 0;
    }
  }

  /** Sums the occurrences by chunk, lists those chunks in `touched`, and gives their number. */
  #tally(lists: Occurrences[]): number {
    const { matched } = this;
    const own = this.#own;
    const touched = this.#touched;
    let count = 0;
    for (const { slots, isExact } of lists) {
      for (let at = 0; at < slots.length; at++) {
        const slot = slots[at] as number;
        if (own[slot] === 0) touched[count++] = slot;
        (own[slot] as number) += isExact ? 1 : KIN;
        if (isExact) matched[slot] = 1;
      }
    }
    return count;
  }

  /** Neighbours are the chunks just before and after, on the same page. Gives the new length of `touched`. */
  #lendToNeighbours({ ids, pages }: Segment, holders: number): number {
    const own = this.#own;
    const borrowed = this.#borrowed;
    const touched = this.#touched;
    let count = holders;
    for (let index = 0; index < holders; index++) {
      const slot = touched[index] as number;
      for (let step = -1; step <= 1; step += 2) {
        let share = Math.min(1, own[slot] as number);
        for (let other = slot + step; other !== slot + 3 * step && other >= 0 && other < ids.length; other += step) {
          if ((ids[other] as number) - (ids[slot] as number) !== other - slot || pages[other] !== pages[slot]) break;
          if (own[other] === 0 && borrowed[other] === 0) touched[count++] = other;
          share *= this.#context;
          (borrowed[other] as number) += share;
        }
      }
    }
    return count;
  }
}
