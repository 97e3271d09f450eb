import type { Plan } from "../../api/plan.ts";
import { isRestrictive } from "../../store/finding/filter.ts";
import { fold } from "../../text/fold.ts";
import type { Asking } from "../asking.ts";
import { entriesIn, listNames } from "../scope.ts";
import { english } from "../words/english.ts";
import { Wording } from "../words/wording.ts";
import { gatherBest } from "./best.ts";
import { type Evidence, type Facts, lack, NOTHING, withRemarks } from "./evidence.ts";
import { gatherFacts } from "./library.ts";
import type { LookUp } from "./look-up.ts";
import { gatherTable } from "./table/index.ts";
import { gatherWhole } from "./whole/index.ts";

/** Carries a plan out. */
export async function gather(asking: Asking, plan: Plan, lookUp: LookUp): Promise<Evidence> {
  if (plan.read === "nothing") {
    // "Hello, rent" may be a question after all.
    const found = plan.topic.length > 0 ? await lookUp(plan.queries) : null;
    return found?.strength === "strong" ? found : smallTalk(asking, plan);
  }
  const evidence =
    plan.missing.length > 0 ? await despiteMissing(asking, plan, lookUp) : await read(asking, plan, lookUp);
  const isEmpty = evidence.passages.length === 0 && (evidence.kind !== "facts" || evidence.lines.length === 0);
  if (isEmpty && (await entriesIn(asking, {}, 1)).length === 0)
    return { ...lack(whyEmpty(asking)), warnings: evidence.warnings };
  const documents = plan.scope.documents ?? [];
  const warnings = plan.ambiguous.map(
    (name) => `“${name}” fits several documents: ${listNames(documents)}. Name or select one.`,
  );
  return withRemarks(evidence, { warnings });
}

function read(asking: Asking, plan: Plan, lookUp: LookUp): Promise<Evidence> {
  if (plan.read === "table") return gatherTable(asking, plan);
  if (plan.read === "library") return gatherFacts(asking, plan);
  return (plan.read === "whole" ? gatherWhole : gatherBest)(asking, plan, lookUp);
}

/** A name that no document has may be something that they speak of, as "setup.md" is in a manual. */
async function despiteMissing(asking: Asking, plan: Plan, lookUp: LookUp): Promise<Evidence> {
  const hasOthers = plan.scope.documents !== undefined;
  const found = await (hasOthers ? read(asking, plan, lookUp) : gatherBest(asking, { ...plan, scope: {} }, lookUp));
  const unknown = plan.missing.filter((name) => !found.passages.some(({ text }) => fold(text).includes(fold(name))));
  if (unknown.length === 0) return found;
  const reason = `No document is named ${unknown.map((name) => `“${name}”`).join(" or ")}.`;
  const needsIt =
    !hasOthers && (plan.read !== "best" || plan.topic.length === 0) && plan.missing.every((name) => name.includes("."));
  return withRemarks(needsIt ? lack(reason) : found, { warnings: [reason] });
}

function smallTalk({ request }: Asking, { wants }: Plan): Facts {
  const kind = wants === "farewell" ? wants : "greeting";
  const vocabulary = Wording.of(request.query).find(kind)[0]?.vocabulary;
  const text = (vocabulary?.replies ?? english.replies)?.[kind] ?? "";
  return { ...NOTHING, kind: "facts", strength: "strong", lines: [{ text }] };
}

const whyEmpty = ({ request, collection }: Asking): string =>
  isRestrictive(request.filter) && collection.id !== null
    ? "No searchable document matches the selection."
    : "This collection has no searchable documents yet. Add some, then ask again.";
