import { fold } from "./fold.ts";

const CJK = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}ー`;
const BY_DICTIONARY = String.raw`\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;
const SPACED = String.raw`[[\p{L}\p{N}\p{M}]--[${CJK}${BY_DICTIONARY}]]`;

const RUN = new RegExp(
  `([${CJK}]+)|([${BY_DICTIONARY}]+)|${SPACED}+(?:(?:[\\-_.,:\\/'&@]|__)${SPACED}+)*(?:\\+\\+|#)?`,
  "gv",
);
const ASCII_RUN = /[a-z\d]+(?:(?:[-_.,:/'&@]|__)[a-z\d]+)*(?:\+\+|#)?/g;

const NUMBER = /^\d+(?:[.,]\d+)*$/;
const GROUPED_NUMBER = /^([1-9]\d{0,2}(?:([.,])\d{3})(?:\2\d{3})*)(?:[.,](\d+))?$/;
/** Longer runs are hashes or encoded data, whose start identifies them well enough. */
const LONGEST_WORD = 64;

export const IS_CJK = new RegExp(`^[${CJK}]+$`, "u");

let segmenter: Intl.Segmenter | undefined;

/**
 * A text's folded words, in order. An identifier comes whole and in parts, a number only whole, and Chinese, Japanese
 * and Korean as characters and overlapping pairs, which need no dictionary and survive attached particles.
 */
export function words(text: string): string[] {
  const folded = fold(text);
  const found: string[] = [];
  if (!/[^\0-\x7f\p{P}\p{S}\p{Z}]/u.test(folded)) {
    for (const run of folded.match(ASCII_RUN) ?? []) addSpaced(run, found);
    return found;
  }
  for (const [run, cjk, unspaced] of folded.matchAll(RUN)) {
    if (cjk) addCharacterPairs(run, found);
    else if (unspaced) found.push(...dictionaryWords(run));
    else addSpaced(run, found);
  }
  return found;
}

function addSpaced(run: string, found: string[]): void {
  if (/^[a-z]{1,64}$/.test(run)) {
    found.push(run);
    return;
  }
  // A comma belongs to a word only inside a number.
  for (const token of run.split(/(?<!\d),|,(?!\d)/)) {
    if (NUMBER.test(token)) found.push(...numbers(token));
    else addCompound(token.replace(/'s$|n't$/, ""), found);
  }
}

function addCompound(token: string, found: string[]): void {
  const parts = token.match(/\d+(?:[.,]\d+)+|[\p{L}\p{N}\p{M}]+(?:\+\+|#)?/gu) ?? [];
  const isIdentifier = /[\d_.&@]/.test(token);
  if (parts.length > 1 && isIdentifier) found.push(parts.join("").slice(0, LONGEST_WORD));
  for (const part of parts) {
    if (NUMBER.test(part)) found.push(...numbers(part));
    else found.push(part.slice(0, LONGEST_WORD), ...(/^(\p{L}{2,})(\d{2,})$/u.exec(part)?.slice(1) ?? []));
  }
}

/** `1,234.5`, `1.234,5` and `1234.5` are one number; `3,4,5` is three, as in a row of CSV. */
function numbers(token: string): string[] {
  const [, whole, , fraction] = GROUPED_NUMBER.exec(token) ?? [];
  if (whole) return [whole.replace(/\D/g, "") + (fraction ? `.${fraction}` : "")];
  return (/^\d+,\d+$/.test(token) ? [token.replace(",", ".")] : token.split(",")).map((n) => n.slice(0, LONGEST_WORD));
}

function addCharacterPairs(run: string, found: string[]): void {
  let previous = "";
  for (const character of run) {
    if (previous) found.push(previous + character);
    found.push(character);
    previous = character;
  }
}

/** The words of an unspaced text, as the runtime's dictionaries find them. */
export function dictionaryWords(text: string): string[] {
  segmenter ??= new Intl.Segmenter("und", { granularity: "word" });
  return Array.from(segmenter.segment(text)).flatMap(({ segment, isWordLike }) => (isWordLike ? segment : []));
}
