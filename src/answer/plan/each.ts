import type { Plan, Scope } from "../../api/plan.ts";
import type { Span } from "../../text/cuts.ts";
import { stem } from "../../text/stem.ts";
import { inOrder, scopeOf } from "../scope.ts";
import { tokensOf } from "../words/tokens.ts";
import type { Kind } from "../words/vocabulary.ts";
import type { Wording } from "../words/wording.ts";
import type { Mentions } from "./mentions.ts";
import { ASKING } from "./names.ts";
import { documentBound } from "./table/bounds.ts";
import { TableQuestion } from "./table/question.ts";

/** In the order in which they are tried: "most recent" is not "most". */
const OPERATIONS = ["mean", "latest", "earliest", "greatest", "least", "sum", "compare"] as const;
const NO_TERMS: Kind[] = [...ASKING, ...OPERATIONS, "list", "document", "doing", "paying", "versions", "tags"];
const MOST_TERMS = 10;

/**
 * The plan for a question that seems to range over many documents: "all", "which files", "latest", "in total", "compare".
 * Such words are common, so it stands only if gathering finds documents of one kind that they could range over.
 */
export function planEach(plan: Plan, typed: Wording, mentions: Mentions, isSelected: boolean): Plan | null {
  const { files, names, period, place, conditions } = mentions;
  if (place || plan.read === "library" || plan.missing.length > 0) return null;
  const each: Plan = { ...plan, read: "each", exclusive: true, ambiguous: [] };

  const named = [...files, ...(typed.has("compare") ? names.filter(({ form }) => form !== "words") : [])];
  const sides = inOrder([...new Set(named.flatMap(({ entries }) => entries))]);
  if (named.length > 1 && sides.length > 1 && (typed.has("compare") || plan.read === "best"))
    return {
      ...each,
      wants: "compare",
      scope: scopeOf(sides),
      topic: typed.without(...named).topic(...NO_TERMS, "genre"),
    };
  if (files.length > 0 || plan.wants === "summary") return null;

  const unscoped = typed.without(...(period?.parts ?? []), ...(conditions.isExplicit ? conditions.spans : []));
  const bounded = /\d/.test(unscoped.text) ? documentBound(new TableQuestion(unscoped.text)) : null;
  const rest = unscoped.without(bounded ?? undefined);
  const wants =
    period && period.parts.length > 1 && !typed.has("between", "sum", "mean") ? "compare" : operationOf(rest);
  const topic = rest.topic(...NO_TERMS).slice(0, MOST_TERMS);
  const scope: Scope = {
    ...(conditions.isExplicit && conditions.scope),
    ...(period && { dated: { from: period.from, to: period.to } }),
    ...(period && wants === "compare" && { periods: period.parts.map(({ from, to }) => ({ from, to })) }),
  };
  // "Add these up" and "my latest note" need no terms.
  const isOfAll =
    wants === "latest" || wants === "earliest"
      ? rest.has("document")
      : isSelected && (wants === "sum" || wants === "mean" || wants === "compare");
  return wants && (topic.length > 0 || isOfAll) ? { ...each, wants, topic, scope, bound: bounded?.bound } : null;
}

function operationOf(wording: Wording): Plan["wants"] | null {
  const [lists] = wording.find("list");
  const [counts] = wording.find("count").filter((count) => !wording.only(count).has("framing"));
  const isOfFiles = (asks: Span | undefined): boolean => {
    const [next] = asks ? tokensOf(wording.without("all").text.slice(asks.end)) : [];
    return Boolean(asks && next && wording.find("document").some(({ start }) => start === asks.end + next.start));
  };
  if ((isOfFiles(lists) || isOfFiles(counts)) && !wording.has("latest", "earliest")) return "mentions";

  // "Last" and "first" are also a verb and a rank, so they count only before what they describe.
  const describes = (word: Span): boolean => {
    const after = wording.only({ start: word.end, end: word.end + 24 });
    return after.has("document") || after.topic().length > 0;
  };
  const operation = OPERATIONS.find((kind) =>
    wording
      .find(kind)
      .some((word) => (kind !== "latest" && kind !== "earliest") || word.end - word.start > 5 || describes(word)),
  );
  if (operation) return operation;
  if (wording.has("versions")) return "compare";
  if (counts && isPluralAfter(wording, counts)) return "count";
  if (wording.has("paying") && wording.has("asksAmount") && wording.has("past", "all")) return "sum";
  return wording.has("all") || (lists && isPluralAfter(wording, lists)) ? "list" : null;
}

/** "Which invoices" and "how many water bills", but not "which film". A plural has an ending that its stem lacks. */
function isPluralAfter(wording: Wording, asks: Span): boolean {
  const next = tokensOf(wording.text.slice(asks.end)).slice(0, 3);
  const topic = wording.topic();
  return next.some(
    ({ folded }) => topic.includes(folded) && /(?:s|en)$/.test(folded) && stem(folded, wording.language) !== folded,
  );
}
