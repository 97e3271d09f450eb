import type { Citation } from "../../api/chat.ts";
import type { Passage } from "../../api/search.ts";
import { fold } from "../lib/format.ts";

/** A passage in three parts. The outer two tell apart the places where the same words occur. */
export interface Quote {
  lead: string;
  quote: string;
  rest: string;
}

/** A stretch of one of a page's text items. */
export interface Highlight {
  item: number;
  start: number;
  end: number;
}

/** A shorter run of letters is likely to match by chance. */
const SHORTEST_RUN = 5;
/** A run that is shorter than this counts only near the longest, in letters. */
const SURE_RUN = 24;
const NEAR = 200;
/** With less of the quote found, a highlight would mislead. */
const ENOUGH = 0.5;

/** Without a citation, the whole passage is the quote. */
export function splitAtQuote({
  passage,
  citation,
}: {
  passage?: Pick<Passage, "text" | "start">;
  citation?: Citation;
}): Quote {
  const { text = "", start = 0 } = passage ?? {};
  const [from, to] = citation?.quote ? [citation.quoteStart - start, citation.quoteEnd - start] : [0, text.length];
  return { lead: text.slice(0, from), quote: text.slice(from, to), rest: text.slice(to) };
}

/**
 * Finds a quote among a PDF page's text items. Extraction has joined hyphenated words, spelled out ligatures and put
 * columns, cells and right-to-left lines in reading order, so only letters and digits are compared, a run at a time.
 */
export function findQuote(items: string[], { lead, quote, rest }: Quote): Highlight[] {
  const letters = items.flatMap((text, item) => lettersOf(text).map((letter) => ({ ...letter, item })));
  const page = letters.map(({ unit }) => unit).join("");
  const [before = "", wanted = "", after = ""] = [lead, quote, rest].map(skeleton);
  const runs = matchRuns(page, before + wanted + after, before.length, before.length + wanted.length);
  const sure = runs.filter(({ length }) => length >= Math.min(SURE_RUN, Math.max(...runs.map((run) => run.length))));
  const kept = runs.filter(({ at }) => sure.some((run) => at > run.at - NEAR && at < run.at + run.length + NEAR));
  if (kept.reduce((sum, { length }) => sum + length, 0) < wanted.length * ENOUGH) return [];

  const byItem = Map.groupBy(
    kept.flatMap(({ at, length }) => letters.slice(at, at + length)),
    ({ item }) => item,
  );
  return Array.from(byItem, ([item, found]) => {
    const end = Math.max(...found.map((letter) => letter.end));
    const punctuation = /^[\p{P}\p{M}]*/u.exec(items[item]?.slice(end) ?? "")?.[0] ?? "";
    return { item, start: Math.min(...found.map((letter) => letter.start)), end: end + punctuation.length };
  });
}

/** Covers `text` from `from` to `to` with the longest runs that the page has. */
function matchRuns(page: string, text: string, from: number, to: number): { at: number; length: number }[] {
  const runs: { at: number; length: number }[] = [];
  for (let start = from; start < to; ) {
    const seed = text.slice(start, Math.min(to, start + SHORTEST_RUN));
    let best = { at: -1, length: 0, fit: 0 };
    for (let at = page.indexOf(seed); at >= 0; at = page.indexOf(seed, at + 1)) {
      const ahead = agreement(page, at, text, start, 1);
      const length = Math.min(ahead, to - start);
      const fit = ahead + agreement(page, at - 1, text, start - 1, -1);
      if (length > best.length || (length === best.length && fit > best.fit)) best = { at, length, fit };
    }
    const isRun = best.length >= Math.min(SHORTEST_RUN, to - from);
    if (isRun) runs.push(best);
    start += isRun ? best.length : 1;
  }
  return runs;
}

/** For how many steps in one direction two texts are the same. */
function agreement(one: string, oneAt: number, other: string, otherAt: number, step: 1 | -1): number {
  let length = 0;
  while (one[oneAt + length * step] !== undefined && one[oneAt + length * step] === other[otherAt + length * step])
    length++;
  return length;
}

function lettersOf(text: string): { unit: string; start: number; end: number }[] {
  return [...text.matchAll(/[\p{L}\p{N}]/gu)].flatMap(({ 0: letter, index: start }) =>
    fold(letter)
      .split("")
      .map((unit) => ({ unit, start, end: start + letter.length })),
  );
}

const skeleton = (text: string): string =>
  lettersOf(text)
    .map(({ unit }) => unit)
    .join("");
