import type { ChatReply } from "../api/chat.ts";
import type { Passage } from "../api/search.ts";
import { fold } from "../text/fold.ts";

/** Scripts whose words run on, or take endings without a space: each character is compared as a word. */
const UNSPACED = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]`;
const TOKEN = new RegExp(String.raw`\d+(?:[.,]\d+)*|${UNSPACED}|(?:(?!${UNSPACED})[\p{L}\p{M}])+`, "gu");
const THOUSANDS = /^[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?$/;
const ARTICLES = new Set(["a", "an", "the"]);
/** The words that may come between an answer's own, as in "the 28th of October". */
const SLACK = 2;
/** Passages this close together have only white space between them. */
const LONGEST_GAP = 4;

const tokensOf = (text: string): string[] =>
  (fold(text).match(TOKEN) ?? []).map((token) => (THOUSANDS.test(token) ? token.replaceAll(",", "") : token));

/** Whole words in their order, whatever their case, accents and punctuation. */
export function containsText(text: string, expected: string): boolean {
  const wanted = tokensOf(expected).join(" ");
  return wanted !== "" && ` ${tokensOf(text).join(" ")} `.includes(` ${wanted} `);
}

/** Whether an answer has the expected words close together, in any order: "October 28, 1998" for "28 October 1998". */
export function statesAnswer(answer: string, expected: string): boolean {
  const prose = answer.replace(/\[\d+\]/g, " ");
  if (containsText(prose, expected)) return true;
  const wanted = tokensOf(expected).filter((token) => !ARTICLES.has(token));
  // Single characters in another order are another word.
  if (wanted.length === 0 || new RegExp(UNSPACED, "u").test(expected)) return false;
  const said = tokensOf(prose);
  return said.some((_, start) => {
    const nearby = said.slice(start, start + wanted.length + SLACK);
    return wanted.every((token) => nearby.includes(token));
  });
}

/** Whether the passages hold a text, which may run from one of them into the next. */
export function passagesHold(passages: Pick<Passage, "path" | "start" | "end" | "text">[], expected: string): boolean {
  return [...Map.groupBy(passages, ({ path }) => path).values()].some((own) => {
    const runs: string[] = [];
    let reached = Number.NEGATIVE_INFINITY;
    for (const { start, end, text } of own.toSorted((a, b) => a.start - b.start)) {
      if (start - reached > LONGEST_GAP) runs.push(text);
      else runs.push(runs.pop() + (start > reached ? ` ${text}` : text.slice(reached - start)));
      reached = Math.max(reached, end);
    }
    return runs.some((run) => containsText(run, expected));
  });
}

/** A claim is supported if any of its sources backs it. A statement without a source is a claim too. */
export function countClaims({ citations, uncited }: ChatReply): { claims: number; supported: number } {
  const claims = [...Map.groupBy(citations, ({ claimStart }) => claimStart).values()];
  return {
    claims: claims.length + uncited.length,
    supported: claims.filter((own) => own.some(({ supported }) => supported)).length,
  };
}
