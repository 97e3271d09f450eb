import type { Plan } from "../../api/plan.ts";
import { terms } from "../../text/terms.ts";
import { dot } from "../../vectors/vector-math.ts";
import type { Asking } from "../asking.ts";
import { spellDate } from "../calendar.ts";
import type { Findings, WholeText } from "../gather/evidence.ts";
import type { SourcePassage } from "../passages/index.ts";
import { embedBeside } from "../passages/nearness.ts";
import { Wording } from "../words/wording.ts";
import type { Draft } from "./draft.ts";
import { chooseExcerpts, type Excerpt, inReadingOrder, type Scored, scoreSentences } from "./excerpts.ts";
import { keySentences } from "./key-sentences.ts";
import { type Line, quote } from "./quoting.ts";

/** Below this share of the question's words, they can't tell which sentence is meant, and its meaning is asked. */
const CLEAR_MATCH = 0.5;
const SENTENCES_EMBEDDED = 16;
/** What the nearest sentence gains on the farthest. */
const MEANING_WEIGHT = 0.6;

/** The best sentences of the passages found, as an answer. */
export async function excerptsOf(
  asking: Asking,
  plan: Plan,
  found: Findings,
  sources: SourcePassage[],
): Promise<Draft> {
  const byWords = scoreSentences(plan, found.words, sources);
  // A follow-up's own vector lacks its subject.
  const isUnclear = (byWords[0]?.match ?? 1) < CLEAR_MATCH && plan.follows !== "subject";
  const scored = isUnclear ? await withMeaning(asking, found, byWords) : byWords;
  const isWeak = found.strength !== "strong";
  const draft = quote(
    "excerpts",
    [...labelsAskedFor(plan, sources[0]), ...inReadingOrder(plan, chooseExcerpts(scored, isWeak))],
    sources,
  );
  if (!isWeak) return draft;
  return {
    ...draft,
    isWeak,
    warnings: ["These excerpts are only a weak match, and may not answer the question."],
  };
}

async function withMeaning(asking: Asking, { vector }: Findings, scored: Scored[]): Promise<Scored[]> {
  const tried = scored.filter(({ sentence }) => !sentence.isHeading).slice(0, SENTENCES_EMBEDDED);
  if (!vector || tried.length < 2) return scored;
  const vectors = await embedBeside(
    asking,
    vector,
    tried.map(({ sentence }) => sentence.text),
  );
  if (!vectors) return scored;
  const cosines = vectors.map((other) => dot(vector.vector, other));
  const [least, most] = [Math.min(...cosines), Math.max(...cosines)];
  return tried
    .map((each, at) => ({
      ...each,
      score: each.score + (MEANING_WEIGHT * ((cosines[at] ?? 0) - least)) / (most - least || 1),
    }))
    .sort((a, b) => b.score - a.score);
}

/** "What is the status of…?" is answered by the document's metadata, which is in none of its sentences. */
function labelsAskedFor({ queries }: Plan, best: SourcePassage | undefined): Line[] {
  if (!best) return [];
  const wording = Wording.of(queries[0]?.text ?? "");
  const asked = new Set(terms(wording.text, wording.language));
  const isAsked = (key: string): boolean =>
    (key === "author" && wording.find("author").some(({ start, end }) => end - start > 2)) ||
    (key === "tags" && wording.has("tags")) ||
    terms(key.replaceAll("_", " "), wording.language).some((term) => asked.has(term));
  const facts = [...Map.groupBy(best.labels, ({ key }) => key)]
    .filter(([key]) => isAsked(key))
    .map(([key, labels]) => `${key}: ${labels.map(({ value }) => value).join(", ")}`);
  if (best.date && wording.has("date") && wording.has("document", "genre")) facts.push(`dated ${spellDate(best.date)}`);
  return facts.length > 0 ? [{ passage: 0, text: `${best.title} (${facts.join("; ")})` }] : [];
}

/** A whole text's sentences that meet the topic, or else those that say most of it. */
export function excerptsOfWhole(plan: Plan, { passages }: WholeText, keepsNumbers: boolean): Draft {
  const words = plan.topic.map((word) => ({ word, weight: 1 }));
  const scored = words.length > 0 ? scoreSentences(plan, words, passages, passages.length) : [];
  const excerpts: Excerpt[] =
    (scored[0]?.match ?? 0) > 0 ? inReadingOrder(plan, chooseExcerpts(scored)) : keySentences(passages);
  const facts = passages.every(({ documentId }) => documentId === passages[0]?.documentId)
    ? labelsAskedFor(plan, passages[0])
    : [];
  const lines = [...facts, ...excerpts];
  if (keepsNumbers) return quote("excerpts", lines, passages);
  // Only the passages that are quoted are worth listing.
  const quoted = [...new Set(lines.map(({ passage }) => passage ?? 0))];
  return quote(
    "excerpts",
    lines.map((line) => ({ ...line, passage: quoted.indexOf(line.passage ?? 0) })),
    quoted.flatMap((at) => passages[at] ?? []),
  );
}
