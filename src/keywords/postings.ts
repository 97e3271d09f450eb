/**
 * An inverted index in three flat arrays. The term `keys[i]` occurs in the chunks `slots[ends[i - 1]…ends[i]]`, where a
 * slot is a chunk's place in its segment, and is repeated for each occurrence. Keys ascend, as do a term's slots.
 */
export interface Postings {
  keys: Float64Array;
  ends: Uint32Array;
  slots: Uint16Array;
}

/** BM25 gives almost nothing for more, and the cap keeps one term's postings far below SQLite's 2 MB a row. */
const MOST_OCCURRENCES = 16;
const BYTES_PER_TERM = 12;
const HEADER_BYTES = 8;
/** A shard is what one look-up reads: a database page, unless a single term needs more. */
const SHARD_BYTES = 4000;

/** Inverts each chunk's term keys. */
export function invert(chunks: number[][]): Postings {
  const lists = new Map<number, number[]>();
  let total = 0;
  chunks.forEach((keys, slot) => {
    for (const key of keys) {
      const list = lists.get(key);
      if (!list) lists.set(key, [slot]);
      else if (list.length < MOST_OCCURRENCES || list[list.length - MOST_OCCURRENCES] !== slot) list.push(slot);
      else continue;
      total++;
    }
  });
  const keys = Float64Array.from(lists.keys()).sort();
  const ends = new Uint32Array(keys.length);
  const slots = new Uint16Array(total);
  let end = 0;
  keys.forEach((key, index) => {
    for (const slot of lists.get(key) ?? []) slots[end++] = slot;
    ends[index] = end;
  });
  return { keys, ends, slots };
}

export interface MergeSource {
  /** In the order of their keys. */
  shards: Postings[];
  /** Each slot's place in the result, or -1 to leave it out. Places ascend from one source to the next. */
  places: Int32Array;
}

export function merge(sources: MergeSource[]): Postings {
  const all = sources.flatMap((source) => source.shards);
  const keys = new Float64Array(all.reduce((sum, shard) => sum + shard.keys.length, 0));
  const ends = new Uint32Array(keys.length);
  const slots = new Uint16Array(all.reduce((sum, shard) => sum + shard.slots.length, 0));
  const cursors = sources.map((source) => new Cursor(source));
  let terms = 0;
  let end = 0;
  for (;;) {
    let key = Infinity;
    for (const cursor of cursors) key = Math.min(key, cursor.key);
    if (key === Infinity) break;
    const start = end;
    for (const cursor of cursors) if (cursor.key === key) end = cursor.copyTerm(slots, end);
    if (end === start) continue;
    keys[terms] = key;
    ends[terms++] = end;
  }
  return { keys: keys.subarray(0, terms), ends: ends.subarray(0, terms), slots: slots.subarray(0, end) };
}

/** Walks one source of a merge, term by term. */
class Cursor {
  key: number;
  readonly #source: MergeSource;
  #shard = 0;
  #term = 0;

  constructor(source: MergeSource) {
    this.#source = source;
    this.key = source.shards[0]?.keys[0] ?? Infinity;
  }

  /** Appends the current term's slots at `from`, moves on, and gives where they end. */
  copyTerm(target: Uint16Array, from: number): number {
    const { shards, places } = this.#source;
    const { keys, ends, slots } = shards[this.#shard] as Postings;
    let end = from;
    for (let at = startOf(ends, this.#term); at < (ends[this.#term] as number); at++) {
      const place = places[slots[at] as number] as number;
      if (place >= 0) target[end++] = place;
    }
    if (++this.#term === keys.length) {
      this.#shard++;
      this.#term = 0;
    }
    this.key = shards[this.#shard]?.keys[this.#term] ?? Infinity;
    return end;
  }
}

export interface Term {
  key: number;
  slots: Uint16Array;
}

/** The terms with keys from `first` to `last`. */
export function termsBetween({ keys, ends, slots }: Postings, first: number, last: number): Term[] {
  const terms: Term[] = [];
  for (let index = lastAtMost(keys, first - 1) + 1; index < keys.length && (keys[index] as number) <= last; index++) {
    terms.push({ key: keys[index] as number, slots: slots.subarray(startOf(ends, index), ends[index]) });
  }
  return terms;
}

/** The index of the last value that doesn't exceed `limit`, or -1. */
export function lastAtMost(ascending: Float64Array, limit: number): number {
  let low = 0;
  let high = ascending.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((ascending[middle] as number) <= limit) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** Cuts postings between terms into rows of about a page. */
export function* encodeShards({ keys, ends, slots }: Postings): Generator<{ firstKey: number; bytes: ArrayBuffer }> {
  const size = (from: number, to: number): number =>
    HEADER_BYTES + (to - from) * BYTES_PER_TERM + 2 * (startOf(ends, to) - startOf(ends, from));
  for (let from = 0, to = 1; from < keys.length; from = to++) {
    while (to < keys.length && size(from, to + 1) <= SHARD_BYTES) to++;
    const bytes = new ArrayBuffer(size(from, to));
    new DataView(bytes).setUint32(0, to - from, true);
    const shard = decodeShard(bytes);
    const start = startOf(ends, from);
    shard.keys.set(keys.subarray(from, to));
    shard.ends.set(ends.subarray(from, to).map((end) => end - start));
    shard.slots.set(slots.subarray(start, startOf(ends, to)));
    yield { firstKey: keys[from] as number, bytes };
  }
}

export function decodeShard(bytes: ArrayBuffer): Postings {
  const terms = new DataView(bytes).getUint32(0, true);
  return {
    keys: new Float64Array(bytes, HEADER_BYTES, terms),
    ends: new Uint32Array(bytes, HEADER_BYTES + 8 * terms, terms),
    slots: new Uint16Array(bytes, HEADER_BYTES + BYTES_PER_TERM * terms),
  };
}

const startOf = (ends: Uint32Array, term: number): number => (term === 0 ? 0 : (ends[term - 1] as number));
