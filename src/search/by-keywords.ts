import type { KeywordQuery, KeywordResult, Suggestion } from "../keywords/types.ts";
import type { Services } from "../services.ts";
import { liveAmong } from "../store/finding/liveness.ts";
import { type Correction, withCorrections } from "../text/typos.ts";

export interface KeywordSearch {
  /** What was searched for: the question, with any corrections beside its typos. */
  question: string;
  corrections: Correction[];
  keywords: KeywordResult;
}

/** Searches by a question's words, and again if some of them turn out to be typos. */
export async function searchCorrecting(
  { db, keywords: open }: Services,
  collectionId: number,
  query: KeywordQuery,
): Promise<KeywordSearch> {
  const keywords = await open(collectionId).search(query);
  const corrections = await chooseLive(db, keywords.suggestions);
  if (corrections.length === 0) return { question: query.question, corrections, keywords };
  const question = withCorrections(query.question, corrections);
  return { question, corrections, keywords: await open(collectionId).search({ ...query, question, suggest: false }) };
}

/** Each typed word's first suggestion that a live document holds. The index has a deleted one until it is purged. */
async function chooseLive(db: D1Database, suggestions: Suggestion[]): Promise<Correction[]> {
  if (suggestions.length === 0) return [];
  const live = await liveAmong(
    db,
    suggestions.flatMap(({ revisions }) => revisions),
  );
  return suggestions
    .filter(({ revisions }) => revisions.some((revision) => live.has(revision)))
    .filter(({ typed }, index, all) => all.findIndex((other) => other.typed === typed) === index)
    .map(({ typed, word }) => ({ typed, word }));
}
