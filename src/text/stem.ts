import { newStemmer, type Stemmer } from "snowball-stemmers";
import { fold } from "./fold.ts";
import type { Language } from "./stop-words.ts";

/** Snowball takes some 20 µs a word, and most words repeat. */
const caches = new Map<Language, Map<string, string>>();
const CACHED_STEMS = 60_000;
let cached = 0;

/** The stem of a folded word. `language` matters only for the Latin script; any other script names its own stemmer. */
export function stem(word: string, language: Language): string {
  if (word.length < 3 || word.charCodeAt(0) <= 0x39) return word;
  const known = caches.get(language)?.get(word);
  if (known !== undefined) return known;
  if (++cached % CACHED_STEMS === 0) caches.clear();
  // A copy, because a word cut from a text would keep that whole text in memory.
  const own = [...word].join("");
  const found = stemByScript(own, language);
  caches.set(language, (caches.get(language) ?? new Map<string, string>()).set(own, found));
  return found;
}

/** The start of a stem, which it shares with what stemmers leave apart: derived words, compounds and irregular forms. */
export function familyOf(term: string): string {
  if (/\d/.test(term)) return term;
  return term.slice(0, /^\p{sc=Arabic}/u.test(term) ? 3 : 5);
}

function stemByScript(word: string, language: Language): string {
  if (/^[a-z]+$/.test(word)) return stemLatin(word, language);
  if (/^\p{sc=Cyrillic}+$/u.test(word)) return snowball("russian", word);
  if (/^\p{sc=Arabic}+$/u.test(word)) return stemArabic(word);
  if (/^\p{sc=Greek}+$/u.test(word)) return word.replace(/(?<=...)[αεηιουω]+[σν]?$/, "");
  if (/^\p{sc=Devanagari}+$/u.test(word)) return word.replace(/(?<=..)(?:िय)?[ा-ौएओ]+[ँं]?$/, "");
  return word;
}

/** Snowball knows these endings only with their accents, which folding has removed so that a question may omit them. */
const ACCENTED_ENDINGS: Partial<Record<Language, [RegExp, string][]>> = {
  spanish: [
    [/(?<=[au])cion$/, "ciones"],

    [/ia(?=[ns]?$)/, "ía"],
    [/ios?$/, "ió"],
  ],
  portuguese: [
    [/c(?:ao|oes)$/, "ção"],
    [/oes$/, "ao"],
  ],
  french: [
    [/ee(?=s?$)/, "ée"],
    [/ite(?=s?$)/, "ité"],
    [/iere(?=s?$)/, "ière"],
  ],
};

function stemLatin(word: string, language: Language): string {
  if (word.length < 4 || language === "vietnamese") return word;
  if (language === "polish")
    return word.replace(/(?<=...)(?:ach|ami|ego|emu|owi|[iy]ch|[iy]mi?|ow|om|i?em|ej|[aeiouy]+)$/, "");
  if (language === "indonesian") return word.replace(/(?<=...)(?:nya|kan|lah|an)$/, "");
  const restored = (ACCENTED_ENDINGS[language] ?? []).reduce((text, rule) => text.replace(...rule), word);
  return fold(snowball(language, restored));
}

/** Light stemming, which only takes off the article, "and" and common endings, finds more than Snowball's does. */
function stemArabic(word: string): string {
  let stem = word.replace(/^و(?=...)/, "").replace(/^(?:[وبكف]?ال|لل)(?=..)/, "");
  for (const ending of ["ها", "ان", "ات", "ون", "ين", "يه", "ه", "ي"]) {
    if (stem.endsWith(ending) && stem.length - ending.length >= 2) stem = stem.slice(0, -ending.length);
  }
  return stem;
}

const stemmers = new Map<string, Stemmer>();

function snowball(algorithm: string, word: string): string {
  const stemmer = stemmers.get(algorithm) ?? newStemmer(algorithm);
  stemmers.set(algorithm, stemmer);
  return stemmer.stem(word);
}
