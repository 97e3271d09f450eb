import { fold } from "../../text/fold.ts";
import { stem } from "../../text/stem.ts";
import { isStopWord, type Language } from "../../text/stop-words.ts";
import { words } from "../../text/words.ts";

/** A word as written, in its place. Search terms won't do for names and negation: they lose case and small words. */
export interface Token {
  text: string;
  folded: string;
  stem: string;
  /** Neither a stop word nor a number. */
  isContent: boolean;
  /** The first word of a sentence, a quotation or a table's cell, where a capital says nothing. */
  opens: boolean;
  /** Punctuation comes before it. */
  opensClause: boolean;
}

const UNSPACED = String.raw`\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;
const BY_CHARACTER = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}`;
const LETTER = String.raw`[[\p{L}\p{M}\p{N}]--[${UNSPACED}${BY_CHARACTER}]]`;
const TOKEN = new RegExp(
  String.raw`([${UNSPACED}]+)|[${BY_CHARACTER}]|(?:\p{Lu}\.){2,}|${LETTER}+(?:['’][st](?!\p{L}))?`,
  "gv",
);

export function tokenize(text: string, language: Language): Token[] {
  const tokens: Token[] = [];
  let end = 0;
  for (const { 0: run, 1: unspaced, index } of text.matchAll(TOKEN)) {
    let gap = end === 0 ? "." : text.slice(end, index);
    end = index + run.length;
    for (const word of unspaced ? words(run) : [run.replace(/\.|['’]s$/g, "")]) {
      const folded = fold(word);
      tokens.push({
        text: word,
        folded,
        stem: stem(folded, language),
        isContent: !isStopWord(folded, language) && !/^\d|n't$/.test(folded),
        opens: /[.!?:|"“„«]/.test(gap),
        opensClause: /[.!?:|,;()—。，；：、（）،]/.test(gap),
      });
      gap = "";
    }
  }
  return tokens;
}

export const standsAt = (tokens: Token[], run: Token[], at: number): boolean =>
  run.every(({ stem }, i) => tokens[at + i]?.stem === stem);

export const hasRun = (tokens: Token[], run: Token[]): boolean => tokens.some((_, at) => standsAt(tokens, run, at));
