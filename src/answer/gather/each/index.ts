import type { Plan } from "../../../api/plan.ts";
import type { Asking } from "../../asking.ts";
import type { SourcePassage } from "../../passages/index.ts";
import { describeConditions } from "../../scope.ts";
import { type Evidence, NOTHING, type Survey, type Surveyed } from "../evidence.ts";
import { type Bounded, withinBound } from "./bound.ts";
import { findMatching, type Matching } from "./matching.ts";
import { readMembers } from "./members.ts";
import { isSeries, type Member, namedBy } from "./series.ts";
import { SIDES, surveyLines } from "./survey.ts";
import { isComputed, surveyFigures } from "./totals.ts";

/** Code reads a figure from a document far faster than a model reads its lines. */
const MOST_DOCUMENTS = { forModel: 200, forFigures: 500 };
const KEPT_FROM_SEARCH = 2;

/** Each matching document's best lines, or null if the question turns out not to range over documents. */
export async function gatherEach(asking: Asking, planned: Plan, searched: Evidence): Promise<Survey | null> {
  const plan = withCorrections(planned, searched);
  const { wants, topic, scope } = plan;
  const most = Math.min(MOST_DOCUMENTS[isComputed(wants) ? "forFigures" : "forModel"], asking.request.k ?? Infinity);
  const matching = await findMatching(asking, plan, Math.max(most, SIDES));
  if (matching.count < (wants === "mentions" ? 1 : 2)) return null;

  const sought = isComputed(wants) || plan.bound ? [...topic, "total due"] : topic;
  const all = await readMembers(asking, matching.entries, sought.join(" "));
  const members = all.slice(0, most);
  const areChosen = scope.documents !== undefined || wants === "mentions" || topic.length === 0;
  const named = areChosen ? all : namedBy(matching.required, all);
  const isOfOneKind = areChosen || isSeries(named);
  const bounded = plan.bound && isOfOneKind ? withinBound(plan.bound, topic, members, named) : null;
  const found = bounded
    ? await surveyBounded(asking, plan, bounded)
    : await surveyAll(asking, plan, members, named, isOfOneKind);
  if (!found) return null;

  const count = scope.documents ? "" : describe(plan, matching);
  const unused = [...matching.unused, ...(plan.bound && !bounded ? [plan.bound.said] : [])];
  const doubt = unused.length > 0 ? `They weren't chosen by ${quoted(unused)}.` : undefined;
  return {
    ...NOTHING,
    ...found,
    kind: "survey",
    statement: found.statement || count,
    gaps: [...found.gaps, ...(doubt ? [found.statement ? `${count} ${doubt}` : doubt] : [])],
    doubt,
    strength: plan.by === "model" || matching.unused.length > matching.required.length ? "weak" : "strong",
    passages: [...found.passages, ...besides(asking, plan, searched, all)],
    searchQuery: matching.required.join(" ") || null,
    documents: { matched: matching.count, read: members.length },
    notes: count ? [count] : [],
    warnings: searched.kind === "findings" ? searched.warnings : [],
  };
}

async function surveyAll(
  asking: Asking,
  plan: Plan,
  members: Member[],
  named: Member[],
  isOfOneKind: boolean,
): Promise<Surveyed | null> {
  const { wants, topic } = plan;
  const computed = isComputed(wants) ? surveyFigures(wants, topic, members, named, isOfOneKind) : null;
  // Without figures to add up, the model must at least see every document. "The greatest" is then just a word.
  const mayList = isOfOneKind && wants !== "greatest" && wants !== "least";
  return computed ?? (mayList ? surveyLines(asking, plan, members, named) : null);
}

/** The list of the documents within a bound, unless a figure or one of them is wanted. */
async function surveyBounded(asking: Asking, plan: Plan, { members, listing }: Bounded): Promise<Surveyed> {
  const isList = members.length === 0 || ["list", "count", "mentions"].includes(plan.wants);
  const found = isList ? null : await surveyAll(asking, plan, members, members, true);
  return found ? { ...found, gaps: [listing.statement, ...listing.gaps, ...found.gaps] } : listing;
}

function withCorrections(plan: Plan, searched: Evidence): Plan {
  const corrections = searched.kind === "findings" ? searched.corrections : [];
  return { ...plan, topic: plan.topic.map((word) => corrections.find(({ typed }) => typed === word)?.word ?? word) };
}

/** The question may have been misread, so what the plain search found best isn't lost. */
function besides({ model, request }: Asking, { scope }: Plan, searched: Evidence, read: Member[]): SourcePassage[] {
  if (!model || request.k !== undefined || scope.documents || searched.kind !== "findings") return [];
  const best = searched.strength === "none" ? [] : searched.passages.slice(0, KEPT_FROM_SEARCH);
  return best.filter(({ documentId }) => !read.some(({ entry }) => entry.id === documentId));
}

const quoted = (words: string[]): string => new Intl.ListFormat("en-GB").format(words.map((word) => `“${word}”`));

function describe({ scope }: Plan, { count, required }: Matching): string {
  const documents = [count, count === 1 ? "document" : "documents", describeConditions(scope)]
    .filter(Boolean)
    .join(" ");
  return required.length > 0
    ? `${documents} ${count === 1 ? "has" : "have"} ${quoted(required)}.`
    : `There are ${documents}.`;
}
