import { revisionOf } from "../chunk-id.ts";
import type { Scorer } from "./bm25.ts";
import type { KeywordHit, KeywordQuery, KeywordResult } from "./types.ts";

/** Keeps the best hits of one segment after another, and the spread of all their scores. */
export class Leaders {
  readonly #k: number;
  readonly #loose: boolean;
  readonly #allowed: Set<number> | undefined;
  #hits: KeywordHit[] = [];
  /** What a chunk must beat to have a chance. */
  #floor = 0;
  #count = 0;
  #sum = 0;
  #squares = 0;

  constructor({ k, revisions, loose = false }: Omit<KeywordQuery, "question">) {
    this.#k = k;
    this.#loose = loose;
    this.#allowed = revisions && new Set(revisions);
  }

  offer(ids: Float64Array, { scores, matched }: Scorer): void {
    const { length } = ids;
    this.#addToSpread(scores, length);
    for (let slot = 0; ; slot++) {
      slot = nextAbove(scores, this.#floor, slot, length);
      if (slot === length) return;
      if (this.#loose || matched[slot]) this.#admit(ids[slot] as number, scores[slot] as number);
    }
  }

  hits(): KeywordHit[] {
    return this.#hits.sort((a, b) => b.score - a.score || a.id - b.id).slice(0, this.#k);
  }

  spread(): KeywordResult["spread"] {
    const count = this.#count;
    const mean = this.#sum / (count || 1);
    return { count, mean, deviation: Math.sqrt(Math.max(0, this.#squares / (count || 1) - mean * mean)) };
  }

  #addToSpread(scores: Float32Array, count: number): void {
    let sum = 0;
    let squares = 0;
    for (let slot = 0; slot < count; slot++) {
      const score = scores[slot] as number;
      sum += score;
      squares += score * score;
    }
    this.#count += count;
    this.#sum += sum;
    this.#squares += squares;
  }

  #admit(id: number, score: number): void {
    if (this.#allowed && !this.#allowed.has(revisionOf(id))) return;
    if (this.#hits.push({ id, score }) < 2 * this.#k) return;
    this.#hits = this.hits();
    this.#floor = this.#hits.at(-1)?.score ?? 0;
  }
}

/** A function of its own, because a loop with no call in it compiles to far less. */
function nextAbove(scores: Float32Array, floor: number, from: number, end: number): number {
  let slot = from;
  while (slot < end && (scores[slot] as number) <= floor) slot++;
  return slot;
}
