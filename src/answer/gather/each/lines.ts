import type { Sentence } from "../../../text/reading.ts";
import { stem } from "../../../text/stem.ts";
import { estimateTokens } from "../../../text/tokens.ts";
import type { SourcePassage } from "../../passages/index.ts";
import { readPassage } from "../../passages/reading.ts";
import { headOf, type Member } from "./series.ts";

/** What a sentence is worth for each of the question's words, for differing from the other documents, and for a figure. */
const WORTH = { asked: 1, inHead: 0.3, differing: 0.8, figure: 0.2, opening: 0.3 };

/** Bounds the work for a long document. */
const MOST_LINES = 300;

export interface Line {
  passage: SourcePassage;
  sentence: Sentence;
  worth: number;
}

/** Ranks each document's sentences. What all of them say alike tells least. */
export function rankLines(topic: string[], members: Member[]): Line[][] {
  const keyOf = ({ text }: Sentence): string => text.replace(/\s+/g, " ");
  const holders = new Map<string, Set<Member>>();
  for (const member of members) {
    for (const sentence of member.passages.flatMap((passage) => readPassage(passage).sentences))
      holders.set(keyOf(sentence), (holders.get(keyOf(sentence)) ?? new Set<Member>()).add(member));
  }
  return members.map((member) => {
    const head = headOf(member);
    const lines = member.passages.flatMap((passage, nth) => {
      const { sentences, language } = readPassage(passage);
      const asked = topic.map((word) => stem(word, language));
      return sentences.map((sentence, at) => {
        const hits = asked.filter((term) => sentence.terms.has(term));
        const differs = 1 - ((holders.get(keyOf(sentence))?.size ?? 1) - 1) / Math.max(1, members.length - 1);
        const worth =
          hits.reduce((sum, term) => sum + (head.has(term) ? WORTH.inHead : WORTH.asked), 0) +
          WORTH.differing * differs +
          (/\d/.test(sentence.text) ? WORTH.figure : 0) +
          (nth + at === 0 ? WORTH.opening : 0);
        return { passage, sentence, worth };
      });
    });
    return lines.sort((a, b) => b.worth - a.worth);
  });
}

/** As many of a document's best lines as fit, and at least one. Those of one passage become one slice if they can. */
export function slicesWithin(lines: Line[], tokens: number, mostSlices: number): SourcePassage[] {
  const slices: { passage: SourcePassage; start: number; end: number }[] = [];
  const cost = (all: typeof slices): number =>
    all.reduce((sum, { passage, start, end }) => sum + estimateTokens(passage.text.slice(start, end)), 0);
  for (const { passage, sentence } of lines.slice(0, MOST_LINES)) {
    const own = slices.find((slice) => slice.passage === passage);
    const others = slices.filter((slice) => slice !== own);
    const grown = {
      passage,
      start: Math.min(own?.start ?? sentence.start, sentence.start),
      end: Math.max(own?.end ?? 0, sentence.end),
    };
    if (slices.length > 0 && (cost([...others, grown]) > tokens || others.length >= mostSlices)) continue;
    slices.splice(0, slices.length, ...others, grown);
  }
  return slices
    .sort((a, b) => a.passage.chunkId - b.passage.chunkId)
    .map(({ passage, ...span }) => sliceOf(passage, span));
}

export const sliceOf = (passage: SourcePassage, { start, end }: { start: number; end: number }): SourcePassage => ({
  ...passage,
  text: passage.text.slice(start, end),
  start: passage.start + start,
  end: passage.start + end,
});
