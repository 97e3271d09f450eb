import { type Span, splitAfter } from "../../text/cuts.ts";
import { splitSentences } from "../../text/sentences.ts";
import { findCode, findMarkers, type Marker, withoutMarkers } from "../markdown/markers.ts";
import { cellsIn } from "../passages/rows.ts";
import { isCourtesy, substanceOf } from "./remarks.ts";

/** A statement of an answer: a sentence, a table's row or a block of code. Its span takes in its markers. */
export interface Claim extends Span {
  text: string;
  /** What it says, without markup and talk of the sources. A row's cells each come with their column's name. */
  substance: string;
  /** The lead-in of a list's item. */
  context: string;
  code?: string;
  sources: number[];
  /** Those of its lead-in, or of a closing "Source: [1]". */
  inherited: number[];
}

const LINE_PREFIX = /^[ \t]*(?:>[ \t]*)*(?:[-*+•][ \t]+|\d{1,3}[.)][ \t]+)?/gm;
const ITEM = /^[ \t>]*(?:[-*+•]\s|\d{1,3}[.)]\s|\|)/;
const TABLE_HEADER = /^(.*\|.*)\n[ \t|:]*-[-\t |:]*$/gm;
const LEAD_IN = /[:：][*_]*$/;
const HEADING_OR_QUESTION = /^#|[?？؟]["”*_]*$|^\*\*[^*]*\*\*$/;
/** A line of markers, perhaps after a label such as "Sources:". */
const CLOSING = /^[ \t*_(]*(?:\p{L}+[*_]*[:：][*_]*)?(?:[ \t,;]*(?:and )?\[\d+\])+[ \t.*_)]*$/gmu;

/** What a Markdown answer states, each statement with the sources that it cites. */
export function findClaims(answer: string): Claim[] {
  const blocks = findCode(answer).filter((code) => code.fenced);
  const closings = [...answer.matchAll(CLOSING)].map(({ 0: line, index }) => ({
    start: index,
    end: index + line.length,
  }));
  const markers = findMarkers(answer);
  const claims = [...sentencesOf(answer, [...markers, ...blocks, ...closings]), ...blocks]
    .sort((a, b) => a.start - b.start)
    .map(({ start, end }): Claim => {
      const code = blocks.some((block) => block.start === start) ? answer.slice(start, end) : undefined;
      return { start, end, code, text: "", substance: "", context: "", sources: [], inherited: [] };
    });
  for (const marker of markers) {
    const closing = closings.find(({ start, end }) => start <= marker.start && marker.end <= end);
    const from = closings.findLast(({ end }) => end < marker.start)?.end ?? 0;
    const above = closing ? claims.filter(({ start, end }) => from <= start && end <= closing.start) : [];
    for (const claim of above) claim.inherited.push(marker.source);
    const claim = above.length > 0 ? undefined : ownerOf(marker, claims, answer);
    if (!claim) continue;
    if (!claim.sources.includes(marker.source)) claim.sources.push(marker.source);
    claim.start = Math.min(claim.start, marker.start);
    claim.end = Math.max(claim.end, marker.end + (/^[.!?]/.test(answer.charAt(marker.end)) ? 1 : 0));
  }
  return inContext(claims, answer);
}

/** Gives each item its lead-in and each row its header, and leaves out what states nothing. */
function inContext(claims: Claim[], answer: string): Claim[] {
  const headers = [...answer.matchAll(TABLE_HEADER)];
  let leadIn: Claim | undefined;
  return claims.flatMap((bare, at) => {
    const text = withoutMarkers(answer.slice(bare.start, bare.end)).trim();
    const line = answer.slice(answer.lastIndexOf("\n", bare.start) + 1);
    const header = line.trimStart().startsWith("|") && headers.findLast(({ index }) => index < bare.start)?.[1];
    const claim = { ...bare, text, substance: substanceOf(header ? withColumns(text, header) : text) };
    const isIntroduced = claims[at - 1]?.start === leadIn?.start;
    if (!ITEM.test(line) && !isIntroduced) leadIn = undefined;
    if (leadIn) {
      claim.context = leadIn.substance;
      claim.inherited = [...new Set([...leadIn.sources, ...claim.inherited])];
    }
    // A block of code has no place for a marker or a mark, so it is one statement with its lead-in.
    if (claim.code && leadIn && isIntroduced) {
      return { ...claim, start: leadIn.start, sources: [...new Set([...leadIn.sources, ...claim.sources])] };
    }
    if (LEAD_IN.test(text) && (at + 1 < claims.length || claim.sources.length === 0)) {
      leadIn = { ...claim, sources: [...claim.sources, ...(ITEM.test(line) ? (leadIn?.sources ?? []) : [])] };
      return claim.sources.length > 0 && /\d/.test(claim.substance) && !claims[at + 1]?.code ? claim : [];
    }
    const isRemark = HEADING_OR_QUESTION.test(text) || isCourtesy(text);
    return claim.code || claim.sources.length > 0 || !isRemark ? claim : [];
  });
}

function withColumns(row: string, header: string): string {
  const [[label = "", ...cells], [, ...columns]] = [cellsIn(row.trim()), cellsIn(header.trim())];
  return cells.map((cell, at) => `${label} ${columns[at] ?? ""}: ${cell}`).join("; ") || label;
}

/** A model doesn't wrap its lines, so a line's end is always a sentence's end. */
function sentencesOf(answer: string, leftOut: Span[]): Span[] {
  const blankOut = (text: string): string => text.replace(/[^\n]/g, " ");
  const prose = leftOut
    .reduce(
      (text, { start, end }) => text.slice(0, start) + blankOut(text.slice(start, end)) + text.slice(end),
      answer.replace(TABLE_HEADER, blankOut).replace(LINE_PREFIX, blankOut),
    )
    // A full stop that a marker had followed or preceded must still end its sentence.
    .replace(/(?<=\S)( +)([.!?])(?=\s|$)/g, "$2$1");
  return splitAfter(prose, { start: 0, end: prose.length }, /\n/g)
    .flatMap((line) => {
      const text = prose.slice(line.start, line.end);
      const spans = text.trimStart().startsWith("|")
        ? [{ start: 0, end: text.trimEnd().length }]
        : splitSentences(text);
      return spans.map(({ start, end }) => ({ start: line.start + start, end: line.start + end }));
    })
    .filter(({ start, end }) => /[\p{L}\p{N}]/u.test(prose.slice(start, end)));
}

/** A marker belongs to the sentence that it is in or follows, unless it opens the line of another. */
function ownerOf(marker: Marker, claims: Claim[], answer: string): Claim | undefined {
  const previous = claims.findLast((claim) => claim.start <= marker.start);
  const next = claims.find((claim) => claim.start > marker.start);
  const onOneLine = (from: number, to: number): boolean => !answer.slice(from, to).includes("\n");
  if (previous && onOneLine(previous.end, marker.start)) return previous;
  return next && (!previous || onOneLine(marker.end, next.start)) ? next : previous;
}
