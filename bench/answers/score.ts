import { type Statement, verdictOf } from "../../src/answer/check/statements.ts";
import type { Verdict } from "../../src/api/chat.ts";
import { overlaps, type Span, splitAfter } from "../../src/text/cuts.ts";
import { splitSentences } from "../../src/text/sentences.ts";
import type { Case } from "./sets.ts";

/** A sentence or an answer, with its label and the weakest verdict in it. Null if it was taken to state nothing. */
export interface Scored {
  text: string;
  isTrue: boolean;
  verdict: Verdict | null;
  rule?: string;
}

const SHORTEST_SENTENCE = 4;
const WEAKEST_FIRST = ["contradicted", "doubtful", "matched", "confirmed"];

export function scoreSpan({ answer, unsupported }: Case, statements: Statement[], span: Span): Scored {
  const [weakest] = statements
    .filter(({ claim }) => overlaps(claim, span))
    .sort((a, b) => WEAKEST_FIRST.indexOf(verdictOf(a)) - WEAKEST_FIRST.indexOf(verdictOf(b)));
  const verdict = weakest ? verdictOf(weakest) : null;
  return {
    text: answer.slice(span.start, span.end),
    isTrue: !unsupported.some(([start, end]) => overlaps({ start, end }, span)),
    verdict,
    rule: weakest?.findings.find((finding) => finding.verdict === verdict)?.rule,
  };
}

export const sentencesOf = (answer: string): Span[] =>
  splitAfter(answer, { start: 0, end: answer.length }, /\n/g)
    .flatMap((line) =>
      splitSentences(answer.slice(line.start, line.end)).map(({ start, end }) => ({
        start: line.start + start,
        end: line.start + end,
      })),
    )
    .filter(({ start, end }) => answer.slice(start, end).split(/\s+/).length >= SHORTEST_SENTENCE);

export const isDoubted = ({ verdict }: Scored): boolean => verdict === "doubtful" || verdict === "contradicted";

export function printScores(title: string, scored: Scored[]): void {
  console.log(
    `\n${title.padEnd(44)}${["doubted", "contradicted", "ticked"].map((name) => name.padStart(14)).join("")}`,
  );
  for (const isTrue of [true, false]) {
    const own = scored.filter((each) => each.isTrue === isTrue);
    const counts = [
      own.filter(isDoubted),
      ...["contradicted", "confirmed"].map((verdict) => own.filter((each) => each.verdict === verdict)),
    ];
    const shares = counts.map(({ length }) => `${((100 * length) / own.length).toFixed(1)}% (${length})`.padStart(14));
    console.log(`  ${own.length} ${isTrue}`.padEnd(44) + shares.join(""));
  }
}

/** How often each rule's verdict agrees with the label. */
export function printRules(scored: Scored[]): void {
  const byRule = Map.groupBy(
    scored.filter(({ rule }) => rule),
    ({ verdict, rule }) => `${verdict}: ${rule}`,
  );
  console.log("\nRight, by rule");
  for (const [rule, own] of [...byRule].sort(([a], [b]) => a.localeCompare(b))) {
    const right = own.filter((each) => each.isTrue !== isDoubted(each)).length;
    console.log(`  ${rule.padEnd(42)}${right} of ${own.length}`);
  }
}
