import type { Plan } from "../../../api/plan.ts";
import type { Computed } from "../../../api/table.ts";
import { compare, formatFigure, mean, sum } from "../../../tables/decimal.ts";
import type { SourcePassage } from "../../passages/index.ts";
import { listNames } from "../../scope.ts";
import type { Surveyed } from "../evidence.ts";
import { type Quoted, quoteFigures } from "./figures.ts";
import { sliceOf } from "./lines.ts";
import type { Member } from "./series.ts";
import { MOST_NAMED } from "./survey.ts";

/** How each puts its rows in order. */
const DIRECTIONS = { sum: 0, mean: 0, greatest: -1, least: 1 };
type Operation = keyof typeof DIRECTIONS;
/** The share of the documents that must have a figure for it to be what the question is about. */
const WITH_FIGURE = 0.5;

export const isComputed = (wants: Plan["wants"]): wants is Operation => wants in DIRECTIONS;

/** One quoted figure from each document, and the result. Null if too few have such a figure. */
export function surveyFigures(
  wants: Operation,
  topic: string[],
  members: Member[],
  named: Member[],
  isOfOneKind: boolean,
): Surveyed | null {
  const quoted = quoteFigures(topic, members, named);
  const needed = Math.max(Math.min(2, members.length), Math.min(named.length, members.length) * WITH_FIGURE);
  // Bills from several firms look nothing alike.
  const areBills =
    wants === "sum" && quoted.length > 2 && quoted.every(({ figure }) => /\p{Sc}/u.test(figure.unit ?? ""));
  if (quoted.length < needed || !(isOfOneKind || areBills)) return null;
  const passages = computeOver(wants, quoted.toReversed());
  const { operation, result } = passages[0]?.computed ?? {};
  return {
    passages,
    statement: `${operation} is ${result}${DIRECTIONS[wants] ? `, in ${passages[0]?.path}` : ""}.`,
    gaps: gapsIn(members, quoted),
    lines: passages,
  };
}

/** Names the documents that gave no figure, if there are any. */
export function gapsIn(members: Member[], quoted: Quoted[]): string[] {
  const silent = members.filter((member) => !quoted.some((each) => each.member === member)).map(({ entry }) => entry);
  return silent.length > 0 ? [`No such figure was found in ${listNames(silent, MOST_NAMED)}.`] : [];
}

/** In quotation marks, if all the figures have the same one. */
export function sharedLabel(quoted: Quoted[]): string | undefined {
  const [label, ...others] = new Set(quoted.map((each) => each.label));
  return label && others.length === 0 ? `“${label}”` : undefined;
}

/** Each quoted figure as a passage. The first also has the result, and for an extreme it is the one that holds it. */
function computeOver(wants: Operation, quoted: Quoted[]): SourcePassage[] {
  const rows = quoted.toSorted((a, b) => DIRECTIONS[wants] * compare(a.figure, b.figure));
  const figures = rows.map(({ figure }) => figure);
  const result = wants === "sum" ? sum(figures) : wants === "mean" ? mean(figures) : figures[0];
  const computed: Computed = {
    operation: `The ${wants} of ${sharedLabel(rows) ?? "one figure"} in each of ${rows.length} documents`,
    result: result ? formatFigure(result) : "",
    rows: rows.length,
    input: {
      columns: ["Document", "Date", "Quote", "Figure"],
      rows: rows.map(({ passage, sentence, figure }) => [
        passage.path,
        passage.date ?? "",
        sentence.text.slice(0, 200),
        formatFigure(figure),
      ]),
    },
  };
  return rows.map(({ passage, sentence }, at) => ({ ...sliceOf(passage, sentence), ...(at === 0 && { computed }) }));
}
