import type { Sentence } from "../../text/reading.ts";
import type { SourcePassage } from "../passages/index.ts";
import { readPassage } from "../passages/reading.ts";
import type { Excerpt } from "./excerpts.ts";

const KEY_SENTENCES = 8;
/** In characters. */
const SHORT_TEXT = 1500;
const SEVERAL = 3;
/** Shorter sentences are mostly headings and captions, and longer ones lists or tables run together. */
const PROSE_TERMS = { least: 5, most: 80 };
/** Documents tend to begin by saying what they are. */
const OPENING_BONUS = 1.5;

/** A summary without a model: all of a short text, how each of several short documents begins, or a long one's gist. */
export function keySentences(passages: SourcePassage[]): Excerpt[] {
  const all = passages.flatMap((source, passage) =>
    readPassage(source).sentences.map((sentence) => ({ passage, sentence })),
  );
  const body = all.filter(({ sentence }) => !sentence.isHeading);
  const documents = [...Map.groupBy(body, ({ passage }) => passages[passage]?.documentId).values()];
  const length = body.reduce((sum, { sentence }) => sum + sentence.text.length, 0);
  if (documents.length >= SEVERAL && documents.length <= 2 * KEY_SENTENCES && length <= SHORT_TEXT * documents.length) {
    const each = length <= SHORT_TEXT / 3 ? body.length : 1;
    return documents.flatMap((sentences) => sentences.slice(0, each));
  }
  return body.length > 0 && length <= SHORT_TEXT ? body : mostTelling(all);
}

/**
 * The text is parted into equal stretches, and each gives the sentence that has most of the
 * words that recur through the whole. A word counts for less each time that it has been shown.
 */
function mostTelling(all: Excerpt[]): Excerpt[] {
  const isProse = ({ sentence: { terms, isHeading } }: Excerpt): boolean =>
    terms.size >= PROSE_TERMS.least && terms.size <= PROSE_TERMS.most && !isHeading;
  const prose = all.filter(isProse);
  const candidates = all.length > KEY_SENTENCES && prose.length >= KEY_SENTENCES / 2 ? prose : all;

  const counts = new Map<string, number>();
  for (const { sentence } of all) for (const term of sentence.terms) counts.set(term, (counts.get(term) ?? 0) + 1);
  const weights = new Map([...counts].map(([term, count]) => [term, /^\d/.test(term) ? 0 : Math.log(1 + count)]));
  const worth = ({ terms }: Sentence): number =>
    [...terms].reduce((sum, term) => sum + (weights.get(term) ?? 0), 0) / (terms.size + 10);

  const stretches = Math.min(KEY_SENTENCES, candidates.length);
  const edge = (stretch: number): number => Math.floor((stretch * candidates.length) / stretches);
  const chosen: Excerpt[] = [];
  for (let stretch = 0; stretch < stretches; stretch++) {
    const [best] = candidates
      .slice(edge(stretch), edge(stretch + 1))
      .filter(({ sentence }) => !chosen.some((other) => other.sentence.text === sentence.text))
      .map((excerpt) => ({ excerpt, score: worth(excerpt.sentence) * (excerpt === candidates[0] ? OPENING_BONUS : 1) }))
      .sort((a, b) => b.score - a.score);
    if (!best) continue;
    chosen.push(best.excerpt);
    for (const term of best.excerpt.sentence.terms) weights.set(term, (weights.get(term) ?? 0) / 2);
  }
  return chosen;
}
