import type { KeywordResult } from "../keywords/types.ts";
import type { VectorResult } from "../vectors/vector-index.ts";
import type { Hit } from "./types.ts";

/**
 * Adds each hit's two scores, both in deviations above the collection's mean. An embedder that doesn't know the language
 * makes nothing stand out, and so has little say; by rank, it would have an equal vote.
 */
export function fuse(bestByKeywords: number[], keywords: KeywordResult, vectors: VectorResult): Hit[] {
  const cosines = new Map([...vectors.included, ...vectors.hits].map(({ id, score }) => [id, score]));
  const bm25 = new Map(keywords.hits.map(({ id, score }) => [id, score]));
  // A chunk that has no vector yet must not lose for that.
  const unembedded = vectors.hits[0]?.score ?? 0;
  return [...new Set([...bestByKeywords, ...cosines.keys()])]
    .map((id) => ({
      id,
      score: deviations(bm25.get(id) ?? 0, keywords.spread) + deviations(cosines.get(id) ?? unembedded, vectors.spread),
    }))
    .sort((a, b) => b.score - a.score);
}

export const deviations = (score: number, { mean, deviation }: VectorResult["spread"]): number =>
  (score - mean) / (deviation || 1);
