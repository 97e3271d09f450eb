import { type Span, splitAt } from "./cuts.ts";

const CLOSERS = String.raw`["'”’“»«›)\]」』）】》*_]`;
const FOOTNOTE_MARKS = String.raw`(?:\[[^\]\n]{1,40}\]|[⁰¹²³⁴-⁹]){0,9}`;
/** Marks that end a sentence only before white space, marks that end one anywhere, and line ends. */
const POSSIBLE_END = new RegExp(
  String.raw`[.!?…\u037e]${CLOSERS}{0,4}${FOOTNOTE_MARKS}(?=\s)|[。！？｡؟۔।॥։።፧။។]+[”’)」』）】》]{0,4}${FOOTNOTE_MARKS}|\n`,
  "g",
);

const words = (list: string): Set<string> => new Set(list.split(/\s+/));
/** Abbreviations that a name or an example follows, so that a capital after them says nothing. */
const LEADING_ABBREVIATIONS = words(`mr mrs ms mx dr drs prof st mt gen col lt sgt capt gov sen rep rev hon messrs vs cf
  viz approx incl hr fr bzw vgl ggf evtl inkl sog ca mme mlle mm sr sra srta dra dott sig ing ул им проф см рис стр`);
/** Abbreviations that a number follows. */
const COUNTING_ABBREVIATIONS = words(`no nos nr fig figs eq eqs ref refs vol ch chap sec art p pp para tab ver ed al op
  abs abb bd kap pág núm stat pub jan feb mar apr jun jul aug sep sept oct okt nov dec dez est rs`);
/** After initials such as "U.S.", only a word like these shows that a sentence has begun. */
const SENTENCE_OPENER = /^(?:The|This|That|These|There|It|He|She|They|We|In|But|However|If|When|As|Its|Our)\s/;
const GERMAN_AFTER_ORDINAL =
  /^(?:Januar|Februar|März|April|Mai|Juni|Juli|August|September|Oktober|November|Dezember|Jahrhunderts?)\b/;
const GERMAN_BEFORE_ORDINAL = /\b(?:[aiu]m|vom|zu[mr]|de[mnrs]|die|das) \d+$/i;
const ITEM_START = /^[ \t]*(?:[-*+•◦▪‣–]\s|\(?(?:\d{1,3}|[a-z])[.)]\s|#{1,6}\s|\||.* \| |```)/;
/** A line shorter than this was ended on purpose, not wrapped. */
const WRAPPED_LINE_LENGTH = 45;
const CONTEXT = 24;

/** The sentences of a text in any script, trimmed. List items, table rows and headings count as sentences. */
export function splitSentences(text: string): Span[] {
  const ends: number[] = [];
  let lineStart = 0;
  for (const { 0: mark, index } of text.matchAll(POSSIBLE_END)) {
    const end = index + mark.length;
    if (mark === "\n") {
      if (endsAtLineEnd(text.slice(lineStart, index), text.slice(end, end + CONTEXT))) ends.push(end);
      lineStart = end;
    } else if (
      endsAtMark(text.slice(Math.max(lineStart, index - CONTEXT), index), mark, text.slice(end, end + CONTEXT))
    ) {
      ends.push(end);
    }
  }
  return splitAt(text, { start: 0, end: text.length }, ends);
}

function endsAtLineEnd(line: string, after: string): boolean {
  if (/^[ \t]*\n/.test(after) || ITEM_START.test(after)) return true;
  if (line.startsWith("#") || line.includes(" | ") || line.includes("\t")) return true;
  if (/^\s*\p{Ll}/u.test(after) || line.endsWith(",")) return false;
  // Chinese and Japanese lines are full at half the count.
  const width = /[\u3000-\u9fff\uac00-\ud7af]/.test(line) ? line.length * 2.5 : line.length;
  return width < WRAPPED_LINE_LENGTH && !/(?:^| )(?:the|an?|of|and|or|to|in|by|for|with)$/.test(line);
}

function endsAtMark(before: string, mark: string, after: string): boolean {
  if (!/^[.!?…]/.test(mark)) return true;
  // Text that was tokenised or typed in one case sets its full stops apart: "in a slipstream . an experiment".
  if (mark === "." && /[^\s.] $/.test(before) && !after.startsWith(" .")) return true;
  const next = after.trimStart();
  if (/^[\p{Ll}.,;:]/u.test(next) && !/^\p{Ll}+[\p{Lu}\d]/u.test(next))
    return mark === "." && endsInLowerCase(before, next);
  return mark !== "." || !isAbbreviation(before, next);
}

/** In text with no capitals at all, a full stop after a long word is all there is to go by. */
function endsInLowerCase(before: string, next: string): boolean {
  return /\p{Ll}{7}$/u.test(before) && /^\p{Ll}/u.test(next) && !/\p{Lu}/u.test(before + next);
}

function isAbbreviation(before: string, next: string): boolean {
  const word = before.slice(before.search(/[^\s([“"']*$/));
  if (/^\d{1,3}(?:\.\d{1,3})*$/.test(word)) {
    const numbersAnItem = /^[\s#*]*$/.test(before.slice(0, -word.length));
    return numbersAnItem || GERMAN_AFTER_ORDINAL.test(next) || GERMAN_BEFORE_ORDINAL.test(before);
  }
  if (/^(?:\p{L}{1,2}\.)+\p{L}$|^[\p{Lu}\p{Ll}]$/u.test(word)) return !SENTENCE_OPENER.test(next);
  const lowerCase = word.toLowerCase();
  if (LEADING_ABBREVIATIONS.has(lowerCase)) return !SENTENCE_OPENER.test(next);
  if (/^(?:inc|ltd|co|corp|jr|etc)$/.test(lowerCase)) return next.startsWith("(");
  return COUNTING_ABBREVIATIONS.has(lowerCase) && /^[\d([]|^[IVXS]+[\d.,]/.test(next);
}
