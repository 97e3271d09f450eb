import type { Plan } from "../api/plan.ts";
import type { Asking, Stage } from "./asking.ts";
import { check } from "./check/index.ts";
import { gatherEach } from "./gather/each/index.ts";
import { type Evidence, type Findings, isHeldBack } from "./gather/evidence.ts";
import { gather } from "./gather/index.ts";
import { type LookUp, lookUpFor } from "./gather/look-up.ts";
import { research } from "./gather/research.ts";
import { planByModel } from "./plan/model.ts";
import { partsOf } from "./plan/queries.ts";
import { type Planned, planByRules } from "./plan/rules.ts";
import { planTable } from "./plan/table/index.ts";
import type { Outcome } from "./reply.ts";
import { Wording } from "./words/wording.ts";
import { write } from "./write/index.ts";
import { chatPlainly } from "./write/plain.ts";

/** Plan, gather, write, check. */
export async function* runStages(asking: Asking): Stage<Outcome> {
  const { request, model, options } = asking;
  if (request.plain && model) {
    const draft = yield* chatPlainly(asking, model);
    return { checked: { ...draft, mode: "generated", uncited: [] }, timings: { searchMs: 0 } };
  }
  const startedAt = Date.now();
  const planned = await planByRules(asking);
  const plannedAt = Date.now();
  const lookUp = lookUpFor(asking);
  const { plan, evidence: found } = await settle(asking, planned, lookUp);
  const evidence =
    model && options.research && found.kind === "findings" ? yield* research(asking, model, found, lookUp) : found;
  const timings = { planMs: plannedAt - startedAt, searchMs: Date.now() - plannedAt };

  const writing = write(asking, plan, evidence);
  const draft = yield* isHeldBack(asking, evidence) ? unspoken(writing) : writing;
  const checked = await check(asking, plan, evidence, draft);
  return { plan, evidence, checked, timings };
}

/** Gathers by the first plan, and then by a better one if there is any: a table's, each document's, or the model's. */
async function settle(
  asking: Asking,
  { plan, each }: Planned,
  lookUp: LookUp,
): Promise<{ plan: Plan; evidence: Evidence }> {
  const evidence = await gather(asking, plan, lookUp);
  const computing = asking.audience === "member" ? await planTable(asking, plan, evidence) : null;
  if (computing) return { plan: computing, evidence: await gather(asking, computing, lookUp) };
  const survey = each && (await gatherEach(asking, each, evidence));
  if (survey) return { plan: each, evidence: survey };

  const better =
    asking.model && leavesDoubt(asking, plan, evidence) && (await planByModel(asking, asking.model, plan, evidence));
  if (!better) return { plan, evidence };
  if (better.read !== "each") return { plan: better, evidence: await gather(asking, better, lookUp) };
  const surveyed = await gatherEach(asking, better, evidence);
  const searching: Plan = { ...plan, by: "model", queries: better.queries };
  return surveyed
    ? { plan: better, evidence: surveyed }
    : { plan: searching, evidence: await gather(asking, searching, lookUp) };
}

/** A plain question with good evidence costs no model call before the one that answers. */
function leavesDoubt({ audience, request }: Asking, plan: Plan, evidence: Evidence): evidence is Findings {
  if (audience === "visitor" || evidence.kind !== "findings" || plan.follows === "answer") return false;
  return evidence.strength !== "strong" || plan.follows === "subject" || partsOf(Wording.of(request.query)).length > 1;
}

/** Passes on a stage's sources and steps, and none of its words. */
async function* unspoken<Value>(stage: Stage<Value>): Stage<Value> {
  for (let next = await stage.next(); ; next = await stage.next()) {
    if (next.done) return next.value;
    if (next.value.type === "sources" || next.value.type === "step") yield next.value;
  }
}
