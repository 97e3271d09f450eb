import { mean } from "../../src/scoring/measures.ts";
import { dot } from "../../src/vectors/vector-math.ts";

const K = 10;

/** Exact search for one question, shown the passages one by one. */
export class ExactBest {
  readonly #query: Float32Array;
  readonly #best: { text: string; score: number }[] = [];

  constructor(query: Float32Array) {
    this.#query = query;
  }

  offer(text: string, vector: Float32Array): void {
    const score = dot(this.#query, vector);
    if (score <= (this.#best[K - 1]?.score ?? Number.NEGATIVE_INFINITY)) return;
    this.#best.push({ text, score });
    this.#best.sort((a, b) => b.score - a.score).splice(K);
  }

  /** What was embedded may have a title or a prefix before the passage's text. */
  recall(found: string[]): number {
    return mean(this.#best.map(({ text }) => Number(found.some((passage) => text.endsWith(passage)))));
  }
}
