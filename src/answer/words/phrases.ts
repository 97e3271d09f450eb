import type { Span } from "../../text/cuts.ts";
import { stopWordLanguages } from "../../text/stop-words.ts";
import { type Language, languageOf } from "../../text/terms.ts";
import { english } from "./english.ts";
import { french } from "./french.ts";
import { german } from "./german.ts";
import { BY_SCRIPT, SHORT_VOCABULARIES } from "./others.ts";
import { spanish } from "./spanish.ts";
import { runAt, type Token, tokensOf } from "./tokens.ts";
import type { Kind, Vocabulary } from "./vocabulary.ts";

export interface Phrase extends Span {
  kind: Kind;
  vocabulary: Vocabulary;
  /** Its place in its list, from 1, which for `numbers` is its value. */
  position: number;
}

interface Listed extends Omit<Phrase, keyof Span> {
  words: string[];
  anyEnding: boolean;
}

const LATIN: Partial<Record<Language, Vocabulary>> = { english, german, spanish, french, ...SHORT_VOCABULARIES };
const byInitial = new Map<Vocabulary, Map<string, Listed[]>>();

/** The vocabulary of a text's own language, if it has one. */
export function vocabularyOf(text: string): Vocabulary | undefined {
  const foreignLetters = text.match(/[\p{L}--\p{sc=Latin}]/gv)?.length ?? 0;
  const isLatin = foreignLetters * 4 < (text.match(/\p{L}/gu)?.length ?? 1);
  return isLatin ? LATIN[languageOf(text)] : BY_SCRIPT.find(([script]) => script.test(text))?.[1];
}

/** Every listed phrase in a text, in order. Phrases may overlap, and one may be of several kinds. */
export function findPhrases(text: string): Phrase[] {
  const tokens = tokensOf(text);
  const indexes = vocabulariesFor(text, tokens).map(indexOf);
  return tokens.flatMap(({ folded }, at) =>
    indexes
      .flatMap((index) => index.get(folded.charAt(0)) ?? [])
      .flatMap(({ words, anyEnding, ...phrase }) => {
        const span = runAt(tokens, at, words, anyEnding);
        return span ? { ...phrase, ...span } : [];
      }),
  );
}

/** Stop words tell the language. A message with too few to tell, such as "danke", is held against several. */
function vocabulariesFor(text: string, tokens: Token[]): Vocabulary[] {
  const votes = tokens
    .filter(({ folded }) => folded.length > 1)
    .flatMap(({ folded }) => stopWordLanguages(folded) ?? []);
  const language = languageOf(text);
  const isClear = votes.filter((vote) => vote === language).length >= (language === "english" ? 1 : 2);
  const latin = isClear ? [LATIN[language] ?? english] : Object.values(LATIN);
  return [...latin, ...BY_SCRIPT.filter(([script]) => script.test(text)).map(([, vocabulary]) => vocabulary)];
}

function indexOf(vocabulary: Vocabulary): Map<string, Listed[]> {
  const index = byInitial.get(vocabulary) ?? Map.groupBy(listed(vocabulary), ({ words }) => words[0]?.charAt(0) ?? "");
  byInitial.set(vocabulary, index);
  return index;
}

const listed = (vocabulary: Vocabulary): Listed[] =>
  Object.entries(vocabulary.phrases).flatMap(([kind, list]) =>
    list.split(",").flatMap((spellings, at) =>
      spellings.split("/").map((phrase) => ({
        kind: kind as Kind,
        vocabulary,
        position: at + 1,
        words: tokensOf(phrase).map(({ folded }) => folded),
        anyEnding: phrase.endsWith("*"),
      })),
    ),
  );
