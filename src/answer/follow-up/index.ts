import type { FoundPassage } from "../../search/types.ts";
import { fold } from "../../text/fold.ts";
import { termWeights, totalWeight, type WeightedWord } from "../../text/terms.ts";
import type { Asking } from "../asking.ts";
import { type Reading, readPassage } from "../check/reading.ts";
import { DEFAULT_PASSAGES, type LookedUp, lookUp } from "../look-up.ts";
import { withoutMarkers } from "../markers.ts";
import { withoutRepeats } from "../passages.ts";
import { type Cues, cuesOf, isTopical, namesIn, subjectOf, withoutNames } from "./cues.ts";
import { restate } from "./restate.ts";

const TRIAL = { k: 20, rewrite: false, rerank: false };
/** A passage is on the subject if it has this much of what the fullest one has of it. */
const ON_SUBJECT = 0.6;
/** What the subject's words together count for in choosing excerpts, beside the new question's own. */
const SUBJECT_WEIGHT = 0.25;
const NAMES_FROM_ANSWER = 3;

interface Rated {
  passage: FoundPassage;
  /** Its share of the new question's words, and how near it is to the subject, both from 0 to 1. */
  answers: number;
  onSubject: number;
}

/**
 * Searches for a question in the light of the conversation. The wording only hints at a follow-up. The collection
 * decides: the question is one if passages about the earlier subject meet it about as well as any others do.
 */
export async function lookUpInContext(asking: Asking): Promise<LookedUp> {
  const { request, history, model, options } = asking;
  const earlier = subjectOf(history.messages);
  if (!earlier) return lookUp(asking, request.query);

  const cues = cuesOf(request.query);
  const restated = model && (cues.points || cues.continues) ? await restate(asking, model) : null;
  const byModel = restated ? await lookUp(asking, restated) : null;
  if (byModel?.covered) return byModel;

  // "What about the Pro plan?" asks the earlier question again of something else.
  const swapsName = cues.continues && cues.names.length > 0 && cues.size <= cues.names.length + 1;
  const subject = swapsName ? withoutNames(earlier) : [earlier, ...namesAnswered(asking, cues)].join(" ");
  const [alone, linked] = await Promise.all([
    lookUp(asking, request.query),
    lookUp(asking, `${subject} ${request.query}`, TRIAL),
  ]);
  const subjectWords = linked.words.filter(({ word }) => !alone.words.some((own) => own.word === word));
  const rated = rate(withoutRepeats([...linked.passages, ...alone.passages]), alone.words, subjectWords, {
    documentIds: swapsName ? [] : history.documentIds,
    names: namesIn(subject).map(fold),
  });
  if (!followsUp(cues, alone, rated, swapsName)) return alone;
  // A plain follow-up may use other words than the passage does, so it is covered if its subject is.
  const isPlain = cues.points || cues.continues;
  const covered = alone.covered || (isPlain && (linked.covered || (await lookUp(asking, subject, TRIAL)).covered));
  if (options.rewrite || options.rerank) return { ...(await lookUp(asking, linked.query)), covered };

  const worth = ({ passage, answers, onSubject }: Rated): number => {
    const rankAlone = alone.passages.findIndex(({ chunkId }) => chunkId === passage.chunkId);
    return onSubject * (0.25 + answers + (rankAlone < 0 ? 0 : 0.25 / (rankAlone + 1)));
  };
  return {
    ...linked,
    passages: rated
      .toSorted((a, b) => worth(b) - worth(a))
      .slice(0, request.k ?? DEFAULT_PASSAGES)
      .map(({ passage }) => passage),

    covered,
    words: [
      ...alone.words,
      ...scaled(subjectWords, (swapsName ? 1 / SUBJECT_WEIGHT : SUBJECT_WEIGHT) * (totalWeight(alone.words) || 1)),
    ],
  };
}

const scaled = (words: WeightedWord[], total: number): WeightedWord[] =>
  words.map(({ word, weight }) => ({ word, weight: (weight * total) / totalWeight(words) }));

/** "Where was she born?" may be about someone whom only the last answer named. */
function namesAnswered({ history }: Asking, cues: Cues): string[] {
  const last = history.messages.at(-1);
  if (!cues.points || last?.role !== "assistant") return [];
  const [opening = ""] = last.content.split(/\[\d|\n/, 1);
  return [...new Set(namesIn(withoutMarkers(opening)))].slice(0, NAMES_FROM_ANSWER);
}

function rate(
  passages: FoundPassage[],
  ownWords: WeightedWord[],
  subjectWords: WeightedWord[],
  earlier: { documentIds: string[]; names: string[] },
): Rated[] {
  const stressed = subjectWords.map(({ word, weight }) => ({
    word,
    weight: weight * (earlier.names.includes(word) ? 3 : 1),
  }));
  const shares = passages.map((passage) => {
    const reading = readPassage(passage);
    return { passage, answers: shareOf(ownWords, reading), subject: shareOf(stressed, reading) };
  });
  const fullest = Math.max(...shares.map(({ subject }) => subject)) || 1;
  return shares.map(({ passage, answers, subject }) => {
    // A document names its subject once, and then says "it".
    const siblings = shares.filter((other) => other.passage.documentId === passage.documentId);
    const ofDocument = Math.max(...siblings.map((other) => other.subject)) / fullest;
    const wasCited = earlier.documentIds[0] === passage.documentId ? 0.1 : 0;
    return { passage, answers, onSubject: Math.min(1, 0.7 * ofDocument + (0.3 * subject) / fullest + wasCited) };
  });
}

function shareOf(words: WeightedWord[], { terms, language }: Reading): number {
  let [found, total] = [0, 0];
  for (const [term, weight] of termWeights(
    words.filter(({ word }) => isTopical(word)),
    language,
  )) {
    total += weight;
    if (terms.has(term)) found += weight;
  }
  return found / (total || 1);
}

function followsUp(cues: Cues, alone: LookedUp, rated: Rated[], swapsName: boolean): boolean {
  const onSubject = rated.filter((entry) => entry.onSubject >= ON_SUBJECT);
  const here = Math.max(0, ...onSubject.map(({ answers }) => answers));
  const anywhere = Math.max(0, ...rated.map(({ answers }) => answers));
  if (swapsName) return anywhere >= 0.5;
  if (cues.points && cues.size <= 2 && (cues.names.length === 0 || !alone.covered)) return true;
  if (cues.continues && cues.size <= 1 && here >= anywhere) return true;
  if (cues.points || cues.continues) return here >= Math.max(0.3, anywhere * 0.75);
  // With no hint in the wording, the subject only breaks a tie.
  const isThereAlready = onSubject.some(({ passage }) => passage.chunkId === alone.passages[0]?.chunkId);
  return !isThereAlready && cues.names.length === 0 && here >= Math.max(0.4, anywhere);
}
