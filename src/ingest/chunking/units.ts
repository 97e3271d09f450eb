import type { Block } from "../../extract/types.ts";
import { characterStart, cutRank, type Span, splitAfter, splitAt } from "../../text/cuts.ts";
import { splitDefinitions } from "../../text/definitions.ts";
import { splitSentences } from "../../text/sentences.ts";

/** A block or a piece of one. Chunks are runs of units. */
export interface Unit extends Span {
  kind: Block["kind"];
  /** How much to prefer a cut before it. */
  rank: number;
}

type Splitter = (text: string, span: Span) => Span[];

const after =
  (pattern: RegExp): Splitter =>
  (text, span) =>
    splitAfter(text, span, pattern);

const lines = after(/\n/g);
const items = after(/\n(?=[ \t]*(?:[-*+•◦▪]|\w{1,4}[.)])\s)/g);
const cells = after(/ \| /g);
const clauses = after(/[;:,]\s|[；：，、،]/g);
export const words = after(/\s/g);

const sentences: Splitter = (text, { start, end }) =>
  splitSentences(text.slice(start, end)).map((found) => ({ start: start + found.start, end: start + found.end }));

/** For text with no spaces: after any sign, or else in pieces short enough for any chunk. */
const signs = after(/\p{P}(?=[\p{L}\p{N}])/gu);
const FRAGMENT_LENGTH = 24;
const fragments: Splitter = (text, span) => {
  const step = Math.min(FRAGMENT_LENGTH, Math.ceil((span.end - span.start) / 2));
  const offsets: number[] = [];
  for (let at = span.start + step; at < span.end; at += step) {
    offsets.push(Math.max(offsets.at(-1) ?? span.start, characterStart(text, at)));
  }
  return splitAt(text, span, offsets);
};

const WITHIN_SENTENCE = [lines, clauses, words, signs, fragments];
/** From the best places to cut each kind of block to the worst. */
const SPLITTERS: Record<Block["kind"], [Splitter, ...Splitter[]]> = {
  heading: [sentences, ...WITHIN_SENTENCE],
  paragraph: [sentences, ...WITHIN_SENTENCE],
  list: [items, sentences, ...WITHIN_SENTENCE],
  table: [lines, sentences, cells, ...WITHIN_SENTENCE],
  code: [splitDefinitions, lines, sentences, ...WITHIN_SENTENCE],
};

export function toUnit(text: string, span: Span, kind: Block["kind"]): Unit {
  return { start: span.start, end: span.end, kind, rank: cutRank(text, span) };
}

/** A block's sentences, items, rows or definitions: what is cut only when it can't fit in a chunk. */
export function atomsOf(text: string, block: Unit): Unit[] {
  return SPLITTERS[block.kind][0](text, block).map((span) => toUnit(text, span, block.kind));
}

/** The unit's next smaller pieces, or the unit itself when it has none. */
export function piecesOf(text: string, unit: Unit): Unit[] {
  for (const split of SPLITTERS[unit.kind]) {
    const spans = split(text, unit);
    if (spans.length > 1) return spans.map((span) => toUnit(text, span, unit.kind));
  }
  return [unit];
}

/** From the start of one unit to the end of the one before `to`. */
export function spanOf(units: Span[], from = 0, to = units.length): Span {
  return { start: units[from]?.start ?? 0, end: units[to - 1]?.end ?? 0 };
}
