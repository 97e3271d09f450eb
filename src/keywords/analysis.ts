import { languageOfWords } from "../text/language.ts";
import { stem } from "../text/stem.ts";
import { isStopWord, LANGUAGES, type Language } from "../text/stop-words.ts";
import { words } from "../text/words.ts";
import type { KeywordEntry } from "./types.ts";

export interface AnalysedChunk {
  language: Language;
  /** One for each occurrence of a term. */
  keys: number[];
  /** In terms, without stop words. */
  length: number;
}

const CAMEL_CASE = /\b[A-Za-z][a-z]{2,40}(?:[A-Z][a-z]{2,40}){1,8}\b/g;
const ROOM_FOR_LANGUAGES = 32;

/** A chunk's terms: those of its text, heading, title and path. `expected` is its language if it shows no other. */
export function analyse({ path, title, heading, text }: KeywordEntry, expected: Language): AnalysedChunk {
  const name = path.replace(/\.[a-z\d]{1,5}$/i, "").replaceAll("/", " ");
  const whole = [name, title, heading, text].join("\n");
  const humps = (whole.match(CAMEL_CASE) ?? []).join(" ").replace(/[A-Z]/g, " $&");
  const all = words(`${whole}\n${humps}`);
  const language = languageOfWords(all, expected);
  const keys: number[] = [];
  const stopWords = new Set<string>();
  for (const word of all) {
    if (isStopWord(word, language)) stopWords.add(word);
    else keys.push(termKey(word, language));
  }
  const length = keys.length;
  // Kept once each, for the question that has no other words.
  for (const word of stopWords) keys.push(termKey(word, language));
  return { language, keys, length };
}

/**
 * A 48-bit hash of a word's stem, followed by the language that stemmed it. A question's word is looked up under every
 * language of the collection, so it meets each chunk on that chunk's own terms, and no detection has to be right.
 * Equal stems sort side by side, and so cost one read.
 */
export function termKey(word: string, language: Language): number {
  const term = stem(word, language);
  let low = 0x811c9dc5;
  let high = 0x9e3779b9;
  for (let at = 0; at < term.length; at++) {
    const code = term.charCodeAt(at);
    low = Math.imul(low ^ code, 0x01000193);
    high = Math.imul((high ^ (high >>> 15)) + code, 0x85ebca6b);
  }
  return ((high >>> 16) * 2 ** 32 + (low >>> 0)) * ROOM_FOR_LANGUAGES + LANGUAGES.indexOf(language);
}
