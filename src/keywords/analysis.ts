import { languageOfWords } from "../text/language.ts";
import { isStopWord, type Language } from "../text/stop-words.ts";
import { words } from "../text/words.ts";
import { termKey } from "./term-key.ts";
import type { KeywordEntry } from "./types.ts";

export interface AnalysedChunk {
  language: Language;
  /** One for each occurrence of a term. */
  keys: number[];
  /** In terms, without stop words. */
  length: number;
}

const CAMEL_CASE = /\b[A-Za-z][a-z]{2,40}(?:[A-Z][a-z]{2,40}){1,8}\b/g;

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
