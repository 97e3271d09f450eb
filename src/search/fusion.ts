import type { KeywordResult } from "../keywords/types.ts";
import type { VectorResult } from "../vectors/vector-index.ts";
import type { Hit } from "./types.ts";

export function fuse(keywords: KeywordResult, vectors: VectorResult): Hit[] {
  const cosines = new Map([...vectors.included, ...vectors.hits].map(({ id, score }) => [id, score]));
  const bm25 = new Map(keywords.hits.map(({ id, score }) => [id, score]));
  const z = (score: number, { mean, deviation }: VectorResult["spread"]): number => (score - mean) / (deviation || 1);
  return [...new Set([...bm25.keys(), ...cosines.keys()])]
    .map((id) => ({
      id,
      score: z(bm25.get(id) ?? 0, keywords.spread) + z(cosines.get(id) ?? vectors.hits[0]?.score ?? 0, vectors.spread),
    }))
    .sort((a, b) => b.score - a.score);
}
