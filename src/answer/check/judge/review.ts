import { isSupported } from "../../../api/verdicts.ts";
import type { Finding } from "../finding.ts";
import { topicOf } from "../remarks.ts";
import { type Statement, verdictOf } from "../statements.ts";
import { excerptFor } from "./excerpt.ts";
import { denialOf } from "./question.ts";

/** How likely the judge holds it that a passage says what a claim does. Null when it has nothing more to say. */
export type Ask = (passage: string, claim: string) => Promise<number | null>;

/** An unsure judge and the overlap of words err in different places, so both are weighed. A firm answer stands alone. */
const JUDGES_WEIGHT = 0.4;
const CONFIRMS_FROM = 0.67;
const DOUBTS_BELOW = 0.48;
const FIRM_YES = 0.8;
export const FIRM_NO = 0.1;
/** A passage that shares fewer of a claim's words is about something else, and says no opposite. */
const SAME_SUBJECT = 0.4;

export interface Reviewed extends Statement {
  /** Absent if the judge wasn't asked. */
  belief?: number;
}

/** Has the judge look at what code couldn't settle, until it stops answering. Code's verdict stands for the rest. */
export async function review(statements: Statement[], ask: Ask): Promise<Reviewed[]> {
  const reviewed: Reviewed[] = [...statements];
  const overlapOf = ({ findings }: Statement): number => Math.max(...findings.map(({ overlap }) => overlap));
  // Time may run out, so the likeliest to be wrong go first.
  for (const statement of statements.filter(isUnsettled).sort((a, b) => overlapOf(a) - overlapOf(b))) {
    const { claim, near, findings } = statement;
    const passage = excerptFor(claim, near);
    const said = `${claim.context} ${claim.substance}`.trim();
    const belief = await ask(passage, said);
    if (belief === null) break;
    const deciding = findings.filter(({ verdict }) => verdict === verdictOf(statement));
    // A small judge leans to yes, so only a firm one takes back a doubt.
    const mayDecide = deciding.every(({ verdict, isOpen }) => isSupported(verdict) || (isOpen && belief > FIRM_YES));
    const score = JUDGES_WEIGHT * belief + (1 - JUDGES_WEIGHT) * overlapOf(statement);
    const denial = belief < FIRM_NO && overlapOf(statement) >= SAME_SUBJECT ? await ask(passage, denialOf(said)) : 0;
    const change = (denial ?? 0) > FIRM_YES ? CONTRADICTED : mayDecide ? byScore(belief, score) : null;
    const revised = findings.map((finding) => (deciding.includes(finding) ? { ...finding, ...change } : finding));
    reviewed[statements.indexOf(statement)] = { ...statement, findings: revised, belief };
    if (denial === null) break;
  }
  return reviewed;
}

/** A figure or a command that the passage lacks stays lacking, whatever a model says. */
function isUnsettled(statement: Statement): boolean {
  // A bare "Yes" or "£120" says nothing that the judge could hold against a passage.
  if (topicOf(statement.claim.substance, "english").size === 0) return false;
  if (statement.claim.code || ["confirmed", "contradicted"].includes(verdictOf(statement))) return false;
  return statement.findings.some(
    ({ verdict, isOpen, rule }) => verdict === "matched" || isOpen || rule.endsWith("copy"),
  );
}

const CONTRADICTED: Finding = { verdict: "contradicted", rule: "judge", problem: "The passage says the opposite." };

function byScore(belief: number, score: number): Finding {
  if (belief > FIRM_YES || (belief > 0.55 && score >= CONFIRMS_FROM))
    return { verdict: "confirmed", rule: "judge", problem: null };
  if (belief < FIRM_NO || score < DOUBTS_BELOW)
    return { verdict: "doubtful", rule: "judge", problem: "The passage doesn't seem to say this." };
  return { verdict: "matched", rule: "judge", problem: null };
}
