import { languageOfWords } from "./language.ts";
import { stem } from "./stem.ts";
import { isStopWord, type Language } from "./stop-words.ts";
import { words } from "./words.ts";

export type { Language };

/** The language of a text's Latin-script words. A text that gives no sign of one gets `expected`. */
export const languageOf = (text: string, expected?: Language): Language => languageOfWords(words(text), expected);

/**
 * The stems of a text's words, in order, without stop words. Two texts' terms compare only under one `language`, so
 * detect it in the longer text and pass it for both.
 */
export function terms(text: string, language: Language): string[] {
  return words(text)
    .filter((word) => !isStopWord(word, language))
    .map((word) => stem(word, language));
}

/** A folded word of a question, and how rare it is in the collection. */
export interface WeightedWord {
  word: string;
  weight: number;
}

export const totalWeight = (words: WeightedWord[]): number => words.reduce((sum, { weight }) => sum + weight, 0);

/** A question's weights, keyed as `terms(text, language)` spells them. */
export function termWeights(question: WeightedWord[], language: Language): Map<string, number> {
  return new Map(question.map(({ word, weight }) => [stem(word, language), weight]));
}
