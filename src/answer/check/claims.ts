import { type Span, splitAfter } from "../../text/cuts.ts";
import { splitSentences } from "../../text/sentences.ts";
import { findCode, findMarkers, type Marker, withoutMarkers } from "../markers.ts";

/** A sentence of an answer. Its span takes in its markers. */
export interface Claim extends Span {
  text: string;
  sources: number[];
  /** False for a heading, a question or a lead-in, which are checked only when they carry a marker. */
  asserts: boolean;
}

const LINE_PREFIX = /^[ \t]*(?:>[ \t]*)*(?:[-*+•][ \t]+|\d{1,3}[.)][ \t]+)?/gm;
const TABLE_HEADER = /^.*\|.*\n[ \t|:]*-[-\t |:]*$/gm;
const NOT_A_STATEMENT = /^#|[:：?？؟][*_]*$|^\*\*[^*]*\*\*$/;
/** Such as "Sources:", before a row of markers. */
const BARE_LABEL = /^\S+[:：][*_]*[\s,.]*$/;

/** The sentences of a Markdown answer outside its code blocks, each with the sources that it cites. */
export function findClaims(answer: string): Claim[] {
  const markers = findMarkers(answer);
  const blocks = findCode(answer).filter((code) => code.fenced);
  const blankOut = (text: string): string => text.replace(/[^\n]/g, " ");
  const prose = [...markers, ...blocks]
    .reduce(
      (text, { start, end }) => text.slice(0, start) + blankOut(text.slice(start, end)) + text.slice(end),
      answer.replace(TABLE_HEADER, blankOut).replace(LINE_PREFIX, blankOut),
    )
    // A full stop that a marker had followed or preceded must still end its sentence.
    .replace(/(?<=\S)( +)([.!?])(?=\s|$)/g, "$2$1");

  const claims = sentencesByLine(prose).map((span): Claim => ({ ...span, text: "", sources: [], asserts: true }));
  for (const marker of markers) {
    const claim = ownerOf(marker, claims, answer);
    if (!claim || blocks.some((block) => claim.end <= block.start && block.end <= marker.start)) continue;
    if (!claim.sources.includes(marker.source)) claim.sources.push(marker.source);
    claim.start = Math.min(claim.start, marker.start);
    claim.end = Math.max(claim.end, marker.end + (/^[.!?]/.test(answer.charAt(marker.end)) ? 1 : 0));
  }
  return claims.map((claim) => {
    const text = withoutMarkers(answer.slice(claim.start, claim.end)).trim();
    return { ...claim, text, asserts: !NOT_A_STATEMENT.test(text) };
  });
}

/** A model doesn't wrap its lines, so a line's end is always a sentence's end. */
function sentencesByLine(prose: string): Span[] {
  return splitAfter(prose, { start: 0, end: prose.length }, /\n/g)
    .flatMap((line) =>
      splitSentences(prose.slice(line.start, line.end)).map(({ start, end }) => ({
        start: line.start + start,
        end: line.start + end,
      })),
    )
    .filter(({ start, end }) => /[\p{L}\p{N}]/u.test(prose.slice(start, end)))
    .filter(({ start, end }) => !BARE_LABEL.test(prose.slice(start, end)));
}

/** A marker belongs to the sentence that it is in or follows, unless it opens the line of another. */
function ownerOf(marker: Marker, claims: Claim[], answer: string): Claim | undefined {
  const previous = claims.findLast((claim) => claim.start <= marker.start);
  const next = claims.find((claim) => claim.start > marker.start);
  const onOneLine = (from: number, to: number): boolean => !answer.slice(from, to).includes("\n");
  if (previous && onOneLine(previous.end, marker.start)) return previous;
  return next && onOneLine(marker.end, next.start) ? next : previous;
}
