import type { ChatReply, Citation, Verdict } from "./chat.ts";

// What the page, the commands and the text-only clients all make of a reply's citations. It imports no schema, so that
// the page doesn't bundle Zod.

export const isSupported = (verdict: Verdict): boolean => verdict === "confirmed" || verdict === "matched";

/** Of a statement with several sources. One that backs it is enough, and a contradiction says more than a doubt. */
export const strongestOf = (verdicts: Verdict[]): Verdict =>
  (["confirmed", "matched", "contradicted"] as const).find((verdict) => verdicts.includes(verdict)) ?? "doubtful";

/** A citation from before there were verdicts had only its words compared. */
export const withVerdict = (citation: Omit<Citation, "verdict"> & { verdict?: Verdict }): Citation => ({
  ...citation,
  verdict: citation.verdict ?? (citation.supported ? "matched" : "doubtful"),
});

export type Checks = Pick<ChatReply, "citations" | "uncited">;

export interface Judged {
  start: number;
  end: number;
  verdict: Verdict;
  /** The one that decided. A statement without a source has none. */
  citation?: Citation;
}

/** Each statement of an answer once, in order. */
export function statementsOf({ citations, uncited }: Checks): Judged[] {
  const cited = [...Map.groupBy(citations, ({ claimStart }) => claimStart)].map(([start, own]): Judged => {
    const verdict = strongestOf(own.map((citation) => citation.verdict));
    const citation = own.find((each) => each.verdict === verdict);
    return { start, end: citation?.claimEnd ?? start, verdict, citation };
  });
  return [...cited, ...uncited.map((span): Judged => ({ ...span, verdict: "doubtful" }))].sort(
    (a, b) => a.start - b.start,
  );
}

/** What can be said of a model's whole answer, which is no more than of its weakest statement. */
export function summaryOf(checks: Checks): { verdict: Verdict; text: string } {
  const verdicts = statementsOf(checks).map(({ verdict }) => verdict);
  const count = (verdict: Verdict): number => verdicts.filter((each) => each === verdict).length;
  const statements = (verdict: Verdict): string => `${count(verdict)} statement${count(verdict) === 1 ? "" : "s"}`;
  if (count("contradicted") > 0) {
    const besides = count("doubtful") > 0 ? `, ${count("doubtful")} more to check` : "";
    return { verdict: "contradicted", text: `${statements("contradicted")} contradicted by the sources${besides}` };
  }
  if (count("doubtful") > 0) return { verdict: "doubtful", text: `${statements("doubtful")} to check` };
  // A few words, such as "Nothing happened", are no statement to the check, and may still be the whole answer.
  if (verdicts.length === 0) return { verdict: "doubtful", text: "Cites no source, and wasn't checked" };
  if (count("matched") === 0) return { verdict: "confirmed", text: "Confirmed by its sources" };
  const text =
    count("confirmed") > 0
      ? `${count("confirmed")} of ${verdicts.length} statements confirmed; the rest match in wording only`
      : "Matches its sources' wording; the meaning wasn't checked";
  return { verdict: "matched", text };
}

/** One citation's verdict, as a sentence or two. */
export const inWords = ({ verdict, problem }: Citation, isComputed = false): string =>
  ({
    confirmed: isComputed ? "Confirmed: this was computed from the rows." : "Confirmed: the source says this.",
    matched: "Matched: the source has these words and figures, but the meaning wasn't checked.",
    doubtful: `Doubtful. ${problem ?? ""}`,
    contradicted: `Contradicted. ${problem ?? ""}`,
  })[verdict].trim();
