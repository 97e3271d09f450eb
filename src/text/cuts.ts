/** A run of a text, from `start` to `end` in UTF-16 units. */
export interface Span {
  start: number;
  end: number;
}

export const overlaps = (one: Span, other: Span): boolean => one.start < other.end && other.start < one.end;

export const contains = (outer: Span, inner: Span): boolean => outer.start <= inner.start && inner.end <= outer.end;

const OPENING_LENGTH = 24;
const RANKED_LENGTH = 512;
const FULL_STOP = /[\p{Sentence_Terminal}…}\]]["'”’»)」』]*\s*$/u;
const JOINS_PREVIOUS = /[\p{M}\p{Emoji_Modifier}\u1160-\u11ff]|\u200d/uy;
const LONGEST_CLUSTER = 16;

/**
 * How much to prefer a cut just before this span: 1 if the text before it has come to a full stop, as a title or a
 * lead-in hasn't, plus a fraction. The fraction is a hash of the span, so an edit elsewhere can't move the cut. The
 * span's opening decides and the rest breaks ties, so most edits inside it don't either.
 */
export function cutRank(text: string, { start, end }: Span): number {
  const opening = hash(text, start, Math.min(end, start + OPENING_LENGTH));
  const rest = hash(text, start, Math.min(end, start + RANKED_LENGTH));
  const afterStop = FULL_STOP.test(text.slice(Math.max(0, start - 12), start));
  return Number(afterStop) + (opening + rest / 2 ** 24) / 2 ** 24;
}

/** 24 bits of FNV-1a, mixed so that the last character reaches the high bits. */
function hash(text: string, start: number, end: number): number {
  let state = 0x811c9dc5;
  for (let at = start; at < end; at++) state = Math.imul(state ^ text.charCodeAt(at), 0x01000193);
  return Math.imul(state ^ (state >>> 15), 0x85ebca6b) >>> 8;
}

/** The nearest offset at or before `at` that parts neither a surrogate pair nor, within reason, a letter and its marks. */
export function characterStart(text: string, at: number): number {
  const codePointStart = (offset: number): number =>
    (text.codePointAt(offset - 1) ?? 0) > 0xffff ? offset - 1 : offset;
  for (let cut = codePointStart(at); cut > Math.max(0, at - LONGEST_CLUSTER); cut = codePointStart(cut - 1)) {
    JOINS_PREVIOUS.lastIndex = cut;
    if (!JOINS_PREVIOUS.test(text) && text[cut - 1] !== "\u200d") return cut;
  }
  return codePointStart(at);
}

/** The span without white space at either end. A blank span comes back empty. */
export function trimSpan(text: string, { start, end }: Span): Span {
  while (start < end && isSpace(text, start)) start++;
  while (end > start && isSpace(text, end - 1)) end--;
  return { start, end };
}

function isSpace(text: string, at: number): boolean {
  const code = text.charCodeAt(at);
  return (code <= 32 || code >= 160) && /\s/.test(text.charAt(at));
}

/** Cuts a span after each match of a global pattern, and gives the parts that aren't blank, trimmed. */
export function splitAfter(text: string, span: Span, pattern: RegExp): Span[] {
  const ends = Array.from(text.slice(span.start, span.end).matchAll(pattern), (match) => match.index + match[0].length);
  return splitAt(
    text,
    span,
    ends.map((end) => span.start + end),
  );
}

/** Cuts a span at rising offsets, and gives the parts that aren't blank, trimmed. */
export function splitAt(text: string, span: Span, offsets: number[]): Span[] {
  const parts: Span[] = [];
  let start = span.start;
  for (const end of [...offsets, span.end]) {
    const part = trimSpan(text, { start, end });
    if (part.start < part.end) parts.push(part);
    start = end;
  }
  return parts;
}

/** The first index below `length` for which a test holds that, once true, stays true; or else `length`. */
export function firstIndex(length: number, holds: (index: number) => boolean): number {
  let low = 0;
  for (let high = length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
