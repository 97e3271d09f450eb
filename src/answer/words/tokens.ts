import type { Span } from "../../text/cuts.ts";
import { fold } from "../../text/fold.ts";

export interface Token extends Span {
  folded: string;
}

const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}`;
/** Scripts without spaces go by character, so that a phrase or a name is found without a dictionary. */
const TOKEN = new RegExp(String.raw`[${UNSPACED}§]|[[\p{L}\p{M}\p{N}]--[${UNSPACED}]]+`, "gv");

export const tokensOf = (text: string): Token[] =>
  Array.from(text.matchAll(TOKEN), ({ 0: word, index }) => ({
    folded: fold(word),
    start: index,
    end: index + word.length,
  }));

/** Where the words stand in a row, if they do so from the token `at` on. */
export function runAt(tokens: Token[], at: number, words: string[], anyEnding = false): Span | null {
  const [first, last] = [tokens[at], tokens[at + words.length - 1]];
  const stands = (word: string, offset: number): boolean => {
    const folded = tokens[at + offset]?.folded ?? "";
    return anyEnding && offset === words.length - 1 ? folded.startsWith(word) : folded === word;
  };
  return first && last && words.every(stands) ? { start: first.start, end: last.end } : null;
}
