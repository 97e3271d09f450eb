import type { Plan } from "../../api/plan.ts";
import { ModelError } from "../../models/errors.ts";
import type { Asking, Stage } from "../asking.ts";
import type { WholeText } from "../gather/evidence.ts";
import type { Draft } from "./draft.ts";
import { writeInStages } from "./in-stages.ts";
import { excerptsOfWhole } from "./unaided.ts";

/** An answer from whole documents or parts of them. A summary ends by saying how much of them was read. */
export async function* writeFromText(asking: Asking, plan: Plan, text: WholeText): Stage<Draft> {
  const { model } = asking;
  const {
    draft: written,
    stages,
    read,
  } = model ? yield* writeInStages(asking, model, plan, text.passages) : { draft: null, stages: 0, read: 0 };
  const hasFailed = written instanceof ModelError;
  const shareRead = written && !hasFailed ? read / text.passages.length : 1;
  const draft = written && !hasFailed ? { ...written, shareRead } : excerptsOfWhole(plan, text, hasFailed);
  const warnings = [...draft.warnings];
  if (hasFailed) warnings.push(`These are excerpts, because no answer could be generated. ${written.message}`);

  const percent = Math.max(1, Math.floor((100 * text.chunks.read * shareRead) / text.chunks.all));
  const amount =
    percent === 100
      ? `all of ${text.name}`
      : `${percent}% of ${text.name}, ${shareRead < 1 ? "which is as far as there was time to read" : "taken evenly from start to end"}`;
  if (plan.wants !== "summary")
    return { ...draft, warnings: percent < 100 ? [...warnings, `This rests on ${amount}.`] : warnings };
  const closing =
    draft.by === "excerpts"
      ? `These are key sentences from ${amount}.`
      : `This summary covers ${amount}${stages > 0 ? `, read in ${stages} stages` : ""}.`;
  return { ...draft, warnings, closing };
}
