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

/** A word is lent this many slots either way, so arrays that take loans have this much spare at both ends. */
const REACH = 2;

/**
 * BM25 for the chunks of one segment after another. Its arrays are reused, since clearing beats allocating, and its loops
 * avoid branches, which a word's scattered chunks would mispredict.
 */
export class Scorer {
  readonly scores: Float32Array;
  /** Set for the chunks that hold a word of the question itself. */
  readonly matched: Uint8Array;
  readonly #meanLength: number;
  readonly #context: number;
  readonly #own: Float32Array;
  readonly #withLoans: Float32Array;
  readonly #holders: Uint16Array;

  constructor(mostSlots: number, meanLength: number) {
    this.scores = new Float32Array(mostSlots);
    this.matched = new Uint8Array(mostSlots);
    this.#own = new Float32Array(mostSlots);
    this.#withLoans = new Float32Array(mostSlots + 2 * REACH);
    this.#holders = new Uint16Array(mostSlots + 1);
    this.#meanLength = meanLength;
    this.#context = Math.min(MOST_CONTEXT, CONTEXT_TERMS / meanLength);
  }

  clear({ ids }: Segment): void {
    this.scores.fill(0, 0, ids.length);
    this.matched.fill(0, 0, ids.length);
  }

  /** How many chunks have any of these occurrences. */
  countChunks(lists: Occurrences[]): number {
    const [only, ...others] = lists;
    if (only && others.length === 0) return countDistinct(only.slots);
    const count = this.#tally(lists);
    for (let index = 0; index < count; index++) this.#own[this.#holders[index] as number] = 0;
    return count;
  }

  addWord({ lengths, neighbours }: Segment, lists: Occurrences[], weight: number): void {
    const count = this.#tally(lists);
    this.#lend(neighbours, count);
    const { scores } = this;
    const withLoans = this.#withLoans;
    const holders = this.#holders;
    const perTerm = (K1 * B) / this.#meanLength;
    for (let index = 0; index < count; index++) {
      const holder = holders[index] as number;
      const last = Math.min(lengths.length - 1, holder + REACH);
      // A slot that two holders reach has been emptied by the first, and gains nothing more.
      for (let slot = Math.max(0, holder - REACH); slot <= last; slot++) {
        const times = withLoans[slot + REACH] as number;
        const saturation = K1 * (1 - B) + perTerm * (lengths[slot] as number);
        (scores[slot] as number) += (weight * times * (K1 + 1)) / (times + saturation);
        withLoans[slot + REACH] = 0;
      }
    }
  }

  /** Sums the occurrences by chunk, lists those chunks in `holders`, and gives their number. */
  #tally(lists: Occurrences[]): number {
    const { matched } = this;
    const own = this.#own;
    const holders = this.#holders;
    let count = 0;
    for (const { slots, isExact } of lists) {
      const [worth, match] = isExact ? [1, 1] : [KIN, 0];
      for (let at = 0; at < slots.length; at++) {
        const slot = slots[at] as number;
        holders[count] = slot;
        count += Number(own[slot] === 0);
        (own[slot] as number) += worth;
        (matched[slot] as number) |= match;
      }
    }
    return count;
  }

  /** Moves the holders' sums to `withLoans`, and gives each one's neighbours their share. */
  #lend(neighbours: Segment["neighbours"], count: number): void {
    const own = this.#own;
    const withLoans = this.#withLoans;
    for (let index = 0; index < count; index++) {
      const slot = this.#holders[index] as number;
      const at = slot + REACH;
      const bits = neighbours[slot] as number;
      const near = Math.min(1, own[slot] as number) * this.#context;
      const far = near * this.#context;
      (withLoans[at - 2] as number) += far * ((bits >> 3) & 1);
      (withLoans[at - 1] as number) += near * ((bits >> 2) & 1);
      (withLoans[at] as number) += own[slot] as number;
      (withLoans[at + 1] as number) += near * ((bits >> 1) & 1);
      (withLoans[at + 2] as number) += far * (bits & 1);
      own[slot] = 0;
    }
  }
}

function countDistinct(ascending: Uint16Array): number {
  let count = Math.min(1, ascending.length);
  for (let at = 1; at < ascending.length; at++) count += Number(ascending[at] !== ascending[at - 1]);
  return count;
}
