import { newStemmer, type Stemmer } from "snowball-stemmers";
import type { Language } from "./stop-words.ts";

const stemmers = new Map<string, Stemmer>();

function snowball(algorithm: string, word: string): string {
  const stemmer = stemmers.get(algorithm) ?? newStemmer(algorithm);
  stemmers.set(algorithm, stemmer);
  return stemmer.stem(word);
}

const WITHOUT_SNOWBALL = new Set<Language>(["polish", "indonesian", "vietnamese"]);

/** Snowball takes some 20 µs a word, and most words repeat. */
const cache = new Map<string, string>();
const CACHED_STEMS = 50_000;

/** The stem of a folded word. `language` matters only for the Latin script; any other script names its own stemmer. */
export function stem(word: string, language: Language): string {
  if (word.length < 4) return word;
  const key = `${language} ${word}`;
  let found = cache.get(key);
  if (found === undefined) {
    if (cache.size >= CACHED_STEMS) cache.clear();
    found = stemByScript(word, language);
    cache.set(key, found);
  }
  return found;
}

function stemByScript(word: string, language: Language): string {
  if (/^[a-z]+$/.test(word)) return WITHOUT_SNOWBALL.has(language) ? word.slice(0, 6) : snowball(language, word);
  if (/^\p{sc=Cyrillic}+$/u.test(word)) return snowball("russian", word);
  if (/^\p{sc=Arabic}+$/u.test(word)) return snowball("arabic", word);
  return word;
}
