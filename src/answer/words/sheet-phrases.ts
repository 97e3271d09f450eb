import type { Span } from "../../text/cuts.ts";
import { isStopWord, type Language } from "../../text/stop-words.ts";
import { english } from "./english.ts";
import { OTHER_SCRIPTS, SHEET_VOCABULARIES, type SheetPhrases } from "./sheet-vocabularies.ts";
import { runAt, tokensOf } from "./tokens.ts";
import type { Wording } from "./wording.ts";

export type SheetKind = keyof SheetPhrases;

export interface SheetPhrase extends Span {
  kind: SheetKind;
}

const GENERAL = ["sum", "mean", "count", "greatest", "least"] as const;

/** English always counts, since a terse "total per month in 2025" can pass for Italian. */
const ENGLISH_OPERATIONS = Object.fromEntries(GENERAL.map((kind) => [kind, english.phrases[kind] ?? ""]));

const BY_INITIAL = Map.groupBy(
  [
    ...Object.entries(SHEET_VOCABULARIES),
    ["english", ENGLISH_OPERATIONS] as const,
    ["english", OTHER_SCRIPTS] as const,
  ].flatMap(([language, vocabulary]) =>
    Object.entries(vocabulary).flatMap(([kind, list]) =>
      list.split(",").map((phrase) => ({
        language,
        kind: kind as SheetKind,
        words: tokensOf(phrase).map(({ folded }) => folded),
        anyEnding: phrase.endsWith("*"),
      })),
    ),
  ),
  ({ words }) => words[0]?.charAt(0),
);

/** The listed phrases in a text, of English and one language, or else of all. */
function findSheetPhrases(text: string, language?: Language): SheetPhrase[] {
  const tokens = tokensOf(text);
  return tokens.flatMap(({ folded }, at) =>
    (BY_INITIAL.get(folded.charAt(0)) ?? []).flatMap(({ kind, words, anyEnding, ...entry }) => {
      const span =
        (!language || entry.language === language || entry.language === "english") &&
        runAt(tokens, at, words, anyEnding);
      return span ? { kind, ...span } : [];
    }),
  );
}

/** Whether a column's or a table's name has a word of these kinds, in any language. */
export const isCalled = (name: string, ...kinds: SheetKind[]): boolean =>
  findSheetPhrases(name.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")).some(({ kind }) => kinds.includes(kind));

/** A text that gives no sign of its language is taken for English, so that needs a function word to be believed. */
export function languageShown({ text, language }: Wording): Language | undefined {
  const signs = tokensOf(text).filter(({ folded }) => folded.length > 1 && isStopWord(folded, language));
  return signs.length >= (language === "english" ? 1 : 2) ? language : undefined;
}

/** A question's phrases from these vocabularies, and its operations from the general ones. */
export function sheetPhrasesOf(wording: Wording): SheetPhrase[] {
  const general = GENERAL.flatMap((kind) => wording.find(kind).map(({ start, end }) => ({ kind, start, end })));
  return [...general, ...findSheetPhrases(wording.text, languageShown(wording))].sort((a, b) => a.start - b.start);
}
