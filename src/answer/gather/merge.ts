import type { Query } from "../../api/plan.ts";
import type { Retrieval } from "../../search/retrieve.ts";
import { stem } from "../../text/stem.ts";
import { languageOf, terms, totalWeight, type WeightedWord } from "../../text/terms.ts";
import { interleave, type SourcePassage } from "../passages/index.ts";
import { Wording } from "../words/wording.ts";
import { type Findings, type Strength, strongest, weakest } from "./evidence.ts";

/** How many passages each query brings, before they are merged. */
export const DEPTH = 24;
/** What the earlier subject's words together count for in choosing sentences, beside the new question's own. */
const SUBJECT_WORDS = 0.25;

export interface Result {
  retrieval: Retrieval;
  passages: SourcePassage[];
  strength: Strength;
}

type Found = Result & { query: Query };

/** One list from those of several queries. */
export function merge(found: Found[]): Findings {
  const from = (origin: Query["from"]): Found[] => found.filter(({ query }) => query.from === origin);
  const [own, [context], guessed] = [from("question"), from("conversation"), from("model")];
  const bare = own.at(-1) ?? found[0];
  // However the model's queries vote, every other place is for what the question found by itself.
  const unguessed = guessed.length > 0 ? byAgreement(found.filter((each) => !guessed.includes(each))) : [];
  const passages = interleave([byAgreement(found), unguessed]);
  const said = guessed.length > 0 ? guessed : [context && context.query.weight > 1 ? context : own[0]];
  const corrections = own[0]?.retrieval.corrections ?? [];
  return {
    kind: "findings",
    corrections,
    passages,
    // The model's queries may ask something else than the user did, so what they find is never streamed unchecked.
    strength: strongest(
      ...own.map(({ strength }) => strength),
      ...guessed.map(({ strength }) => weakest(strength, "weak")),
    ),
    words: unique([...wordsFor(own, context, passages[0]), ...guessed.flatMap(wordsOf)]),
    language: bare?.retrieval.candidates[0]?.keywords?.language ?? "english",
    query: bare?.query.text ?? "",
    vector: bare?.retrieval.candidates[0]?.query,
    searchQuery: said.map((each) => each?.retrieval.searchQuery).join(" | "),
    notes: corrections.map(({ typed, word }) => `Searched for “${word}” as well as “${typed}”.`),
    warnings: found.flatMap(({ retrieval }) => retrieval.warnings),
  };
}

/** Adds up each passage's scores, taken from 0 at the end of a query's list to the query's weight at its start. */
function byAgreement(found: Found[]): SourcePassage[] {
  if (found.length === 1) return found[0]?.passages ?? [];
  const merged = new Map<number, SourcePassage>();
  for (const { query, passages } of found) {
    const [top = 0, last = 0] = [passages[0]?.score, passages.at(-1)?.score];
    // The last of a short list is still a match.
    const bottom = passages.length < DEPTH ? Math.min(0, last) : last;
    for (const passage of passages) {
      const share = top > bottom ? (passage.score - bottom) / (top - bottom) : 1;
      merged.set(passage.chunkId, {
        ...passage,
        score: (merged.get(passage.chunkId)?.score ?? 0) + query.weight * share,
      });
    }
  }
  return [...merged.values()].sort((a, b) => b.score - a.score);
}

const wordsOf = (found: Found | undefined): WeightedWord[] => found?.retrieval.candidates[0]?.keywords?.words ?? [];

const unique = (words: WeightedWord[]): WeightedWord[] =>
  words.filter(({ word }, at) => words.findIndex((other) => other.word === word) === at);

function wordsFor(own: Found[], context: Found | undefined, best: SourcePassage | undefined): WeightedWord[] {
  const words = unique((own.length > 1 ? own.slice(1) : own).flatMap(wordsOf));
  const earlier = wordsOf(context).filter(({ word }) => !wordsOf(own[0]).some((other) => other.word === word));
  const language = languageOf(best?.text ?? "");
  const title = terms(best?.title ?? "", language);
  // "What about the Fjord?" only names a document, and asks the earlier question of it.
  const continues = Wording.of(own[0]?.query.text ?? "").opensWith("continuing");
  if (continues && words.every(({ word }) => title.includes(stem(word, language)))) return [...words, ...earlier];
  if (context?.passages[0]?.documentId !== best?.documentId) return words;
  const scale = (SUBJECT_WORDS * totalWeight(words)) / totalWeight(earlier);
  return [...words, ...earlier.map(({ word, weight }) => ({ word, weight: weight * scale }))];
}
