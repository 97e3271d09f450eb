import type { Citation } from "../api/chat.ts";
import type { Passage } from "../api/search.ts";
import { termWeights, type WeightedWord } from "../text/terms.ts";
import { type Reading, readPassage, type Sentence } from "./check/reading.ts";
import { disarmMarkers } from "./markers.ts";

export interface Excerpt {
  /** Counts from 1. */
  source: number;
  sentence: Sentence;
}

const PASSAGES_READ = 5;
const MOST_EXCERPTS = 4;
/** No further excerpt is begun after this many characters. */
const ENOUGH_TEXT = 400;
/** An excerpt that scores under this share of the best one is noise. */
const WORTH_SHOWING = 0.4;

/** What a question's word counts for when it is only in the sentence before, or only elsewhere in the passage. */
const IN_PREVIOUS = 0.45;
const IN_PASSAGE = 0.2;
/** What the search's own ranking counts for, which also knows meaning. */
const RANK_WEIGHT = 0.35;
const FIGURE_BONUS = 0.15;
const ASKS_FOR_FIGURE =
  /\b(?:when|how (?:many|much|long|old|far|often)|what (?:year|date|percent)|wann|wie ?(?:viel|lang|alt)|jahr|cu[aá]n[dt]|año|quand|combien)|когда|сколько|году|多少|哪一?年|何时|时候|几|いつ|متى|كم |เมื่อ|กี่|เท่า/i;

/** The sentences of the best passages that most likely hold the answer, the likeliest first. */
export function chooseExcerpts(question: string, words: WeightedWord[], passages: Passage[]): Excerpt[] {
  const wantsFigure = ASKS_FOR_FIGURE.test(question);
  const scored = passages.slice(0, PASSAGES_READ).flatMap((passage, rank) => {
    const reading = readPassage(passage);
    const scores = scoreSentences(reading, termWeights(words, reading.language), wantsFigure);
    return reading.sentences.map((sentence, at) => ({
      source: rank + 1,
      sentence,
      score: (scores[at] ?? 0) + RANK_WEIGHT / (rank + 1),
    }));
  });
  scored.sort((a, b) => b.score - a.score);

  const chosen: Excerpt[] = [];
  let length = 0;
  for (const { score, ...excerpt } of scored) {
    if (chosen.length === MOST_EXCERPTS || length >= ENOUGH_TEXT) break;
    if (score < (scored[0]?.score ?? 0) * WORTH_SHOWING) break;
    // Overlapping chunks and copies of a document repeat sentences.
    if (chosen.some(({ sentence }) => sentence.text.includes(excerpt.sentence.text))) continue;
    chosen.push(excerpt);
    length += excerpt.sentence.text.length;
  }
  return chosen;
}

function scoreSentences({ sentences, terms }: Reading, weights: Map<string, number>, wantsFigure: boolean): number[] {
  const total = [...weights.values()].reduce((sum, weight) => sum + weight, 0) || 1;
  const isEcho = (sentence: Sentence): boolean =>
    /^#|[?？؟]$/.test(sentence.text) || [...sentence.terms].every((term) => weights.has(term));
  return sentences.map((sentence, at) => {
    const previous = sentences[at - 1];
    // A heading, or the question in a list of questions, matches well and answers nothing: what follows it does.
    const inherited = previous && isEcho(previous) ? 1 : IN_PREVIOUS;
    let matched = 0;
    for (const [term, weight] of weights) {
      if (sentence.terms.has(term)) matched += weight;
      else if (previous?.terms.has(term)) matched += weight * inherited;
      else if (terms.has(term)) matched += weight * IN_PASSAGE;
    }
    const hasNewFigure = [...sentence.terms].some((term) => /^\d/.test(term) && !weights.has(term));
    return (matched / total) * (isEcho(sentence) ? 0.3 : 1) + (wantsFigure && hasNewFigure ? FIGURE_BONUS : 0);
  });
}

/** The excerpts as an answer, one to a paragraph. Each is its own quote. */
export function quoteExcerpts(excerpts: Excerpt[], passages: Passage[]): { answer: string; citations: Citation[] } {
  let answer = "";
  const citations = excerpts.map(({ source, sentence }): Citation => {
    const claim = disarmMarkers(sentence.text).replace(/\s+/g, " ");
    const claimStart = answer ? answer.length + 2 : 0;
    answer += `${answer && "\n\n"}${claim} [${source}]`;
    const offset = passages[source - 1]?.start ?? 0;
    return {
      source,
      claim,
      quote: sentence.text,
      supported: true,
      problem: null,
      marked: true,
      claimStart,
      claimEnd: answer.length,
      quoteStart: offset + sentence.start,
      quoteEnd: offset + sentence.end,
    };
  });
  return { answer, citations };
}
