import type { Plan } from "../../api/plan.ts";
import { isRestrictive } from "../../store/finding/filter.ts";
import { languageOf } from "../../text/terms.ts";
import type { Asking } from "../asking.ts";
import { daysIn } from "../calendar.ts";
import { readDescribed, type SourcePassage, withoutRepeats } from "../passages/index.ts";
import { describeScope, entriesIn, isNarrowed } from "../scope.ts";
import { Wording } from "../words/wording.ts";
import { mentioning } from "./dates.ts";
import { type Findings, reaches, type Strength, strongest, withRemarks } from "./evidence.ts";
import { isSpread, searchOnward } from "./hops.ts";
import type { LookUp } from "./look-up.ts";
import { openingsOf, withDefinition } from "./openings.ts";
import { withVariety } from "./variety.ts";

const OPENINGS_READ = 3;
const LAST_SOURCES = 3;
/** A scope of up to so many days is put first even if it lacks the question's words, as a diary may. */
const FEW_DAYS = 7;

/** The passages that best meet a plan's queries. */
export async function gatherBest(asking: Asking, plan: Plan, lookUp: LookUp): Promise<Findings> {
  let found = isNarrowed(plan.scope) ? await inScope(asking, plan, lookUp) : await lookUp(plan.queries);
  if (plan.wants === "definition") found = await withDefinition(asking, plan, found);
  if (plan.follows === "answer") found = await withLastSources(asking, found);
  const { request, model, options, audience } = asking;
  if (
    model &&
    audience === "member" &&
    found.strength !== "strong" &&
    plan.follows === "nothing" &&
    !isNarrowed(plan.scope)
  )
    found = await withVariety(asking, found);
  if (audience === "member" && request.k === undefined && !plan.exclusive && isSpread(plan, found))
    found = await searchOnward(asking, plan, found, lookUp);
  // Keywords alone may find nothing at all.
  if (found.passages.length === 0 && ((model && isRestrictive(request.filter)) || !options.refuse))
    found = { ...found, passages: await openingsOf(asking, await entriesIn(asking, {}, OPENINGS_READ)) };
  return found.passages.length > 0
    ? { ...found, strength: strongest(found.strength, leastStrength(asking, plan, found)) }
    : found;
}

/** Words can't show that these questions miss the documents. */
function leastStrength({ request, history }: Asking, plan: Plan, found: Findings): Strength {
  if (plan.follows === "subject" && plan.topic.length <= 1) return "weak";
  const isForeign =
    languageOf(request.query, found.language) !== found.language || /[^\p{sc=Latin}\P{L}]/u.test(request.query);
  return isForeign || history.messages.length > 0 || isRestrictive(request.filter) ? "faint" : "none";
}

/** The scope may be wrong, so the rest is searched too unless the scope alone does well. */
async function inScope(asking: Asking, plan: Plan, lookUp: LookUp): Promise<Findings> {
  const { scope, queries, exclusive } = plan;
  const entries = await entriesIn(asking, scope);
  // The words that name a document are in all of its passages, so the question as typed says least here.
  const bare = exclusive && queries.length > 1 ? queries.slice(1) : queries;
  const inside = entries.length > 0 ? await lookUp(bare, entries) : null;
  const name = describeScope(scope);
  const kept = inside && withRemarks(inside, { notes: [`Searched only ${name}.`] });
  // A document says what it is, and who wrote it, at its start.
  const opening = entries.length === 1 ? await openingsOf(asking, entries, 1) : [];
  const withOpening = (passages: SourcePassage[]): SourcePassage[] =>
    withoutRepeats([...passages.slice(0, 3), ...opening, ...passages]);
  if (exclusive && kept && plan.topic.length === 0)
    return {
      ...kept,
      strength: "weak",
      passages: withoutRepeats([...(await openingsOf(asking, entries.slice(0, OPENINGS_READ))), ...kept.passages]),
    };
  if (exclusive && kept && reaches(kept.strength, "weak")) return { ...kept, passages: withOpening(kept.passages) };

  const wide = await lookUp(queries);
  const mentions = scope.dated ? await mentioning(scope.dated, lookUp) : [];
  if (!inside || !kept) {
    const strength = mentions.length > 0 ? strongest(wide.strength, "weak") : wide.strength;
    const found = { ...wide, strength, passages: withoutRepeats([...mentions, ...wide.passages]) };
    return exclusive ? withRemarks(found, { warnings: [`There are none of ${name}, so all were searched.`] }) : found;
  }

  const own =
    inside.passages.length > 0 ? withOpening(inside.passages) : await openingsOf(asking, entries.slice(0, FEW_DAYS));
  const isRecent = scope.dated !== undefined && daysIn(scope.dated) <= FEW_DAYS;
  if (exclusive) {
    const rest = await lookUp(bare);
    // What is left of an instruction, unlike of a question, mostly says how to write.
    const isQuestion = /[?？؟]/.test(asking.request.query) || Wording.of(asking.request.query).opensWith("asking");
    if (!reaches(rest.strength, isQuestion ? "weak" : "strong"))
      return { ...kept, passages: own, strength: isRecent ? "weak" : "faint" };
    const passages = withoutRepeats([...rest.passages.slice(0, 3), ...own.slice(0, 3), ...rest.passages]);
    return withRemarks(
      { ...rest, passages },
      { warnings: [`Little was found in ${name}, so all documents were searched.`] },
    );
  }
  const strength = isRecent ? strongest(inside.strength, "weak") : inside.strength;
  const leads = reaches(strength, "weak") && reaches(strength, wide.strength);
  const [first, second] = leads ? [own, wide.passages] : [wide.passages, own];
  return {
    ...wide,
    strength: strongest(strength, wide.strength),
    passages: withoutRepeats([...first.slice(0, 4), ...mentions, ...second.slice(0, 3), ...first, ...second]),
    notes: [...wide.notes, ...(leads ? [`Looked first in ${name}.`] : [])],
  };
}

/** A joined passage is known by its first chunk, and the search brings the others again. */
async function withLastSources(asking: Asking, found: Findings): Promise<Findings> {
  const { cited } = asking.history;
  const kept = await readDescribed(
    asking,
    cited.slice(0, LAST_SOURCES).map(({ id }) => Number(id)),
  );
  const isFound = ({ chunkId }: SourcePassage): boolean =>
    found.passages.slice(0, 5).some((other) => other.chunkId === chunkId);
  const strength = kept.length > 0 ? strongest(found.strength, "weak") : found.strength;
  return {
    ...found,
    strength,
    passages: withoutRepeats([...kept.filter((passage) => !isFound(passage)), ...found.passages]),
  };
}
