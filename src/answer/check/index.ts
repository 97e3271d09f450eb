import type { ChatReply } from "../../api/chat.ts";
import type { Plan } from "../../api/plan.ts";
import { isSupported } from "../../api/verdicts.ts";
import type { Asking } from "../asking.ts";
import { type Evidence, isHeldBack } from "../gather/evidence.ts";
import { readPassage } from "../passages/reading.ts";
import { type Draft, refusal } from "../write/draft.ts";
import type { Ground } from "./finding.ts";
import { comesFrom } from "./grounding.ts";
import { judgeFor } from "./judge/index.ts";
import { FIRM_NO, type Reviewed, review } from "./judge/review.ts";
import { examineAnswer, toCitations, verdictOf } from "./statements.ts";

/** A draft as it may be shown. */
export type Checked = Draft & Pick<ChatReply, "mode" | "uncited">;

/** Holds each statement of a model's draft against the passages, and has the last word on refusing. */
export async function check(asking: Asking, plan: Plan, evidence: Evidence, draft: Draft): Promise<Checked> {
  if (draft.by !== "model") return { ...draft, mode: draft.by === "refusal" ? "no_answer" : "excerpts", uncited: [] };
  const grounds = draft.sources.map(
    (passage, at): Ground => ({ ...readPassage(passage), source: at + 1, computed: passage.computed }),
  );
  const examined = examineAnswer(draft.text, grounds, asking.request.query);
  const ask = await judgeFor(asking);
  const statements = ask ? await review(examined.statements, ask) : examined.statements;
  const declined = examined.declined && !statements.some((statement) => isSupported(verdictOf(statement)));
  const isReleased = async (): Promise<boolean> =>
    judgesWord(statements) ?? comesFrom(asking, evidence, draft.text, grounds);
  if (isHeldBack(asking, evidence) && (declined || !(await isReleased()))) {
    const { by, text } = refusal(draft.sources);
    return { ...draft, by, text, reasoning: "", closing: undefined, mode: "no_answer", uncited: [] };
  }
  const { citations, uncited } = toCitations(statements);
  // A model that finds nothing to summarise has still been shown the documents.
  const mode = declined && plan.wants !== "summary" ? "no_answer" : "generated";
  return { ...draft, citations: declined ? [] : citations, uncited, mode };
}

/** Whether a held reply comes from the passages, or null if neither a sum nor the judge is sure. */
function judgesWord(statements: Reviewed[]): boolean | null {
  const isBacked = ({ findings }: Reviewed): boolean =>
    findings.some(({ verdict, rule }) => verdict === "confirmed" && ["judge", "recomputed", "computed"].includes(rule));
  if (statements.some(isBacked)) return true;
  return statements.length > 0 && statements.every(({ belief = 1 }) => belief < FIRM_NO) ? false : null;
}
