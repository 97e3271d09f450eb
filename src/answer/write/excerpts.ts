import type { Plan } from "../../api/plan.ts";
import { locateDates } from "../../text/dates.ts";
import { fold } from "../../text/fold.ts";
import type { Reading, Sentence } from "../../text/reading.ts";
import { terms, termWeights, type WeightedWord } from "../../text/terms.ts";
import { mentionsDay } from "../gather/dates.ts";
import { definerOf } from "../passages/definitions.ts";
import type { SourcePassage } from "../passages/index.ts";
import { readPassage } from "../passages/reading.ts";
import { Wording } from "../words/wording.ts";

export interface Excerpt {
  /** An index into the passages. */
  passage: number;
  sentence: Sentence;
}

export interface Scored extends Excerpt {
  /** The share of the question's words that it has, more or less directly. */
  match: number;
  score: number;
}

const PASSAGES_READ = 5;
/** No further excerpt is begun after so many, or after so many characters. A weak match is less sure of its sentence. */
const ENOUGH = { usually: { excerpts: 4, characters: 400 }, inDoubt: { excerpts: 8, characters: 500 } };
/** An excerpt that scores under this share of the best one is noise. */
const WORTH_SHOWING = 0.4;
/** One that would stand before its passage's best must be short and reach these shares of it, or it only delays the answer. */
const WORTH_PRECEDING = { score: 0.5, match: 0.35 };

/** What a question's word counts for when it isn't in the sentence itself. A title names the subject of every sentence. */
const CREDIT = { inTitle: 0.8, inPrevious: 0.45, inPassage: 0.2 };
/** What the search's own ranking counts for, which also knows meaning. */
const RANK_WEIGHT = 0.35;
/** For a sentence that has the kind of thing asked for. */
const BONUS = { figure: 0.15, definition: 1, day: 1 };

/** The sentences of the best passages, the likeliest to hold the answer first. */
export function scoreSentences(
  plan: Plan,
  words: WeightedWord[],
  passages: SourcePassage[],
  read = PASSAGES_READ,
): Scored[] {
  const bonusFor = bonusesOf(plan);
  return passages
    .slice(0, read)
    .flatMap((passage, rank) => {
      const reading = readPassage(passage);
      const weights = termWeights(words, reading.language);
      const named = [passage.title, ...passage.labels.map(({ value }) => value)].join(" ");
      const matches = matchSentences(reading, weights, new Set(terms(named, reading.language)));
      return reading.sentences.map((sentence, at) => {
        const match = matches[at] ?? 0;
        return {
          passage: rank,
          sentence,
          match,
          score: match + bonusFor(sentence, weights) + RANK_WEIGHT / (rank + 1),
        };
      });
    })
    .sort((a, b) => b.score - a.score);
}

function bonusesOf({ queries, wants, topic, scope }: Plan): (sentence: Sentence, asked: Map<string, number>) => number {
  const wording = Wording.of(
    (queries.find(({ from, weight }) => from === "conversation" && weight > 1) ?? queries[0])?.text ?? "",
  );
  const defines = definerOf(wants === "definition" ? topic : []);
  const day = scope.dated?.from === scope.dated?.to ? scope.dated?.from : undefined;
  return ({ text, terms }, asked) => {
    const hasNewFigure =
      wording.has("asksDate", "asksAmount") && [...terms].some((term) => /^\d/.test(term) && !asked.has(term));
    const hasDate = hasNewFigure && wording.has("asksDate") && locateDates(fold(text)).length > 0;
    return (
      BONUS.figure * (Number(hasNewFigure) + Number(hasDate) / 2) +
      (defines(text) ? BONUS.definition : 0) +
      (day && mentionsDay(text, day) ? BONUS.day : 0)
    );
  };
}

function matchSentences({ sentences, terms }: Reading, weights: Map<string, number>, title: Set<string>): number[] {
  const total = [...weights.values()].reduce((sum, weight) => sum + weight, 0) || 1;
  const isEcho = (sentence: Sentence): boolean =>
    sentence.isHeading || /[?？؟]$/.test(sentence.text) || [...sentence.terms].every((term) => weights.has(term));
  return sentences.map((sentence, at) => {
    const previous = sentences[at - 1];
    // A heading, or the question in a list of questions, matches well and answers nothing: what follows it does.
    const inherited = previous && isEcho(previous) ? 1 : CREDIT.inPrevious;
    let matched = 0;
    for (const [term, weight] of weights) {
      const around = [
        title.has(term) && CREDIT.inTitle,
        previous?.terms.has(term) && inherited,
        terms.has(term) && CREDIT.inPassage,
      ];
      matched += weight * (sentence.terms.has(term) ? 1 : Math.max(...around.map((credit) => credit || 0)));
    }
    return (matched / total) * (isEcho(sentence) ? 0.3 : 1);
  });
}

/** As many of the likeliest sentences as are worth reading. */
export function chooseExcerpts(scored: Scored[], isInDoubt = false): Scored[] {
  const enough = isInDoubt ? ENOUGH.inDoubt : ENOUGH.usually;
  const chosen: Scored[] = [];
  let length = 0;
  for (const excerpt of scored) {
    const { score, sentence } = excerpt;
    if (chosen.length === enough.excerpts || length >= enough.characters) break;
    if (score < (scored[0]?.score ?? 0) * WORTH_SHOWING) break;
    // Overlapping chunks and copies of a document repeat sentences.
    if (chosen.some((other) => other.sentence.text.includes(sentence.text))) continue;
    if (chosen.length > 0 && (sentence.isHeading || /^\p{L}{1,20}$/u.test(sentence.text))) continue;
    chosen.push(excerpt);
    length += sentence.text.length;
  }
  return chosen;
}

/** Each passage keeps its places in the ranking, and fills them with its sentences in the order they were written. */
export function inReadingOrder({ queries }: Plan, chosen: Scored[]): Excerpt[] {
  const ordered = new Map<number, Scored[]>();
  for (const [passage, own] of Map.groupBy(chosen, ({ passage }) => passage)) {
    const [best] = own as [Scored];
    // In a follow-up, what comes before is likely to be the last answer again.
    let room = queries.some(({ from }) => from === "conversation")
      ? 0
      : ENOUGH.usually.characters - best.sentence.text.length;
    const kept = own.filter(({ sentence, score, match }) => {
      if (sentence.start >= best.sentence.start) return true;
      room -= sentence.text.length;
      return room >= 0 && score >= best.score * WORTH_PRECEDING.score && match >= best.match * WORTH_PRECEDING.match;
    });
    ordered.set(
      passage,
      kept.sort((a, b) => a.sentence.start - b.sentence.start),
    );
  }
  return chosen.flatMap(({ passage }) => ordered.get(passage)?.shift() ?? []);
}
