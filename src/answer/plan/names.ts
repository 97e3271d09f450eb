import type { Entry } from "../../store/finding/catalog.ts";
import { contains, overlaps, type Span } from "../../text/cuts.ts";
import { stem } from "../../text/stem.ts";
import { isStopWord } from "../../text/stop-words.ts";
import { displayTitle } from "../../text/title.ts";
import { words as indexedWords } from "../../text/words.ts";
import { runAt, type Token, tokensOf } from "../words/tokens.ts";
import type { Kind } from "../words/vocabulary.ts";
import type { Wording } from "../words/wording.ts";

/** Words of a question, and the documents that they may stand for. */
export interface Name extends Span {
  entries: Entry[];
  /** With its ending; a whole name or title; some words of one beside a word such as "paper"; or just some words. */
  form: "file" | "whole" | "described" | "words";
}

/** Bounds the work that a word repeated a thousand times can cause. */
const MOST_REPEATS = 2;
const EXTENSION = /\.[a-z\d]{1,5}$/i;
export const FILE_TYPES = "pdf docx doc xlsx xls pptx ppt odt ods odp md txt csv html htm epub eml msg rtf xlsb".split(
  " ",
);
const FILE_NAME = new RegExp(String.raw`(?<!\S)[("“']?(\S*[\p{L}\p{N})]\.(?:${FILE_TYPES.join("|")}))\b`, "giu");
/** Phrases that ask for something, and so are no part of a name. */
export const ASKING: Kind[] = ["manner", "summarise", "contents", "task", "citing", "all", "count", "page", "library"];

const wordsOf = (text: string): string[] => tokensOf(text).map(({ folded }) => folded);
const aliasesOf = ({ metadata }: Entry): string[] =>
  [metadata.aliases, metadata.alias].flat().filter((alias) => typeof alias === "string");

/** The file names, titles and aliases that stand whole in a question. One that is part of a longer one doesn't count. */
export function wholeNames(wording: Wording, candidates: Entry[]): Name[] {
  const tokens = tokensOf(wording.text);
  const found = candidates.flatMap((entry) => {
    const file = displayTitle(null, entry.path);
    const spellings = [entry.path, file].flatMap((path) => [path, path.replace(EXTENSION, "")]);
    return [...new Set([...spellings, entry.title ?? "", ...aliasesOf(entry)])].flatMap((spelling) => {
      const words = wordsOf(spelling);
      const form = EXTENSION.test(spelling) && entry.path.endsWith(spelling) ? ("file" as const) : ("whole" as const);
      return tokens
        .flatMap((_, at) => runAt(tokens, at, words) ?? [])
        .slice(0, MOST_REPEATS)
        .map((span) => ({ ...span, entry, form }));
    });
  });
  const standing = found
    .filter((name) => standsAlone(wording.text, name))
    // "Summarise this document" names neither document.pdf nor summary.txt.
    .filter((name) => name.form === "file" || isTelling(wording.only(name)))
    .filter((name, _, all) => !all.some((other) => contains(other, name) && !contains(name, other)));
  return [...Map.groupBy(standing, ({ start }) => start).values()].map((same) => ({
    start: same[0]?.start ?? 0,
    end: same[0]?.end ?? 0,
    entries: [...new Set(same.map(({ entry }) => entry))],
    form: same.some(({ form }) => form === "file") ? "file" : "whole",
  }));
}

const isTelling = (name: Wording): boolean => name.topic(...ASKING, "document").length > 0;

/** "report.pdf" is not named by "old-report.pdf", nor "report" by "report.docx". */
const standsAlone = (text: string, { start, end }: Span): boolean =>
  !/\w[-_/.]$/.test(text.slice(0, start)) && !/^[-_/.]\w/.test(text.slice(end));

/** What is written as a file's name, whether or not there is such a file. */
export const fileNames = ({ text }: Wording): Span[] =>
  Array.from(text.matchAll(FILE_NAME), ({ 0: all, 1: name = "", index }) => ({
    start: index + all.length - name.length,
    end: index + all.length,
  }));

interface Word extends Token {
  term: string;
  /** A `noun` such as "paper" may be in a name without being in the document's labels. */
  role: "topic" | "noun" | "joining" | "asking";
}

/** The run of words that best fits some documents' labels, as "Ostrander's paper" and "the boiler manual" do. */
export function partialName(wording: Wording, candidates: Entry[]): Name | null {
  const words = classify(wording);
  const runs = candidates.flatMap((entry) => {
    const labels = [entry.path, entry.title, entry.author, ...aliasesOf(entry)].join(" ");
    const terms = new Set([...wordsOf(labels), ...indexedWords(labels)].map((word) => stem(word, wording.language)));
    return runsOf(words, terms).map((run) => ({ ...run, entry }));
  });
  const most = Math.max(...runs.map(({ score }) => score));
  const [best, ...equal] = runs.filter(({ score }) => score === most);
  if (!best) return null;
  const entries = [best, ...equal.filter((run) => overlaps(run, best))].map(({ entry }) => entry);
  return {
    start: best.start,
    end: best.end,
    entries: [...new Set(entries)],
    form: best.hasNoun ? "described" : "words",
  };
}

function classify(wording: Wording): Word[] {
  const [nouns, asking] = [wording.find("genre", "document"), wording.find(...ASKING, "padding", "framing")];
  return tokensOf(wording.text).map((token) => {
    const isIn = (phrases: Span[]): boolean => phrases.some((phrase) => contains(phrase, token));
    const word = { ...token, term: stem(token.folded, wording.language) };
    if (isIn(nouns)) return { ...word, role: "noun" };
    if (token.folded === "s" || isStopWord(token.folded, wording.language)) return { ...word, role: "joining" };
    return { ...word, role: isIn(asking) ? "asking" : "topic" };
  });
}

function runsOf(words: Word[], terms: Set<string>): (Span & { score: number; hasNoun: boolean })[] {
  const runs: Word[][] = [[]];
  for (const word of words.filter(({ role }) => role !== "joining")) {
    if (word.role === "noun" || (word.role === "topic" && terms.has(word.term))) runs.at(-1)?.push(word);
    else runs.push([]);
  }
  return runs.flatMap((run) => {
    const matched = run.filter(({ term }) => terms.has(term));
    const hasNoun = run.some(({ role }) => role === "noun");
    const score = matched.reduce((sum, { role }) => sum + (role === "topic" ? 2 : 1), hasNoun ? 0.5 : 0);
    return matched.length > 0 ? { start: run[0]?.start ?? 0, end: run.at(-1)?.end ?? 0, score, hasNoun } : [];
  });
}

/** "The Zorblatt report", if nothing is called so. */
export function unknownName(wording: Wording): Span | null {
  const words = classify(wording).filter(({ folded }) => folded !== "s");
  const [genres, indefinites] = [wording.find("genre"), wording.find("indefinite")];
  const isIn = (phrases: Span[], word?: Word): boolean => phrases.some((phrase) => word && contains(phrase, word));
  const articleOf = (at: number): Word | undefined => words.slice(0, at).findLast(({ role }) => role === "joining");
  const at = words.findIndex(
    (word, at) => words[at - 1]?.role === "topic" && isIn(genres, word) && !isIn(indefinites, articleOf(at)),
  );
  return at < 0 ? null : { start: words[at - 1]?.start ?? 0, end: words[at]?.end ?? 0 };
}
