import { languageOf, terms, termWeights, type WeightedWord } from "../text/terms.ts";
import type { Retrieval } from "./retrieve.ts";

/** Whether the collection seems to hold an answer. */
export function isCovered({ passages, candidates }: Retrieval): boolean {
  return candidates.some(({ keywords, meaning }) => {
    const shares = passages
      .slice(0, 3)
      .map(({ title, heading, text }) => coverage(keywords?.words ?? [], `${title}\n${heading ?? ""}\n${text}`));
    const { mean = 0 } = meaning?.spread ?? {};
    const closeness = meaning && ((meaning.hits[0]?.score ?? mean) - mean) / (1 - mean);
    return shares.some((share) => share + (closeness || share) >= 0.6);
  });
}

function coverage(words: WeightedWord[], text: string): number {
  const language = languageOf(text);
  const present = new Set(terms(text, language));
  let found = 0;
  let total = 0;
  for (const [term, weight] of termWeights(words, language)) {
    total += weight;
    if (present.has(term)) found += weight;
  }
  return found / (total || 1);
}
