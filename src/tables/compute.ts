import type { TableQuery } from "../api/table.ts";
import type { Column } from "./columns.ts";
import { readDay } from "./days.ts";
import { compare, type Figure } from "./decimal.ts";
import { readFigure } from "./figures.ts";
import { keyOf, remembering, testFor } from "./filters.ts";
import { LIMITS, type Table } from "./table.ts";
import { type Measure, Tally } from "./tally.ts";

export type Operation = Pick<TableQuery, "operation" | "column" | "filters" | "groupBy" | "top">;

export interface Group {
  label: string;
  tally: Tally;
}

export interface Outcome {
  /** Of the rows that passed the filters. */
  tally: Tally;
  /** How many rows the table has, without its totals. */
  allRows: number;
  /** The figures' unit, unless they have several. */
  unit?: string;
  byUnit: Map<string, Tally>;
  /** Ranked by their results, or in the order of time. For `distinct`, one for each value. */
  groups: Group[];
  /** The rows with the greatest or least figures, if those were asked for. */
  leaders: { figure: Figure; cells: string[] }[];
  /** The first rows that passed. */
  first: string[][];
  /** Among the rows that passed, the cells that gave no figure. */
  blank: number;
  unreadable: { count: number; examples: string[] };
  /** Rows left out because a date or figure that a filter needs couldn't be read. */
  undecided: number;
}

export const BLANK_LABEL = "(blank)";
const ROWS_KEPT = 100;
const EXAMPLES = 3;
const MOST_UNITS = 50;
const CURRENCY_NAME = /^(?:currency|ccy|wahrung|devise|moneda|valuta)$/;

export const measureOf = ({ operation }: Operation): Measure =>
  operation === "summary" ? "sum" : operation === "distinct" ? "count" : operation;

/** Walks every row once. Null if there are more groups than can be held. */
export function compute(table: Table, asked: Operation): Outcome | null {
  const passes = testFor(table, asked.filters);
  const isDistinct = asked.operation === "distinct";
  const column = isDistinct ? undefined : table.column(asked.column);
  const currency = table.columns.find(({ name }) => CURRENCY_NAME.test(keyOf(name)));
  const grouping = isDistinct ? { column: asked.column ?? "", by: "value" as const } : asked.groupBy;
  const labelOf = grouping && labeller(table, grouping);
  const groups = new Map<string, Group>();
  const ranking = grouping ? undefined : rankingOf(asked);
  const tally = (): Tally => new Tally(measureOf(asked));
  const outcome = blankOutcome(tally());
  for (const cells of table.rows()) {
    outcome.allRows++;
    const verdict = passes(cells);
    if (verdict === null) outcome.undecided++;
    if (!verdict) continue;
    const figure = column ? figureIn(cells, column, outcome) : null;
    outcome.tally.add(figure);
    if (outcome.first.length < ROWS_KEPT) outcome.first.push(cells);
    const unit = figure && (figure.unit ?? (currency && cells[currency.at]?.toUpperCase()) ?? "");
    if (unit !== null && outcome.byUnit.size < MOST_UNITS) entryOf(outcome.byUnit, unit, tally).add(figure);
    if (figure && ranking) rank(outcome.leaders, { figure, cells }, ranking);
    if (!labelOf) continue;
    const { key, label } = labelOf(cells);
    entryOf(groups, key, () => ({ label, tally: tally() })).tally.add(figure);
    if (groups.size > LIMITS.groups) return null;
  }
  const units = [...outcome.byUnit.keys()].filter(Boolean);
  const unit = units.length > 1 ? undefined : (units[0] ?? column?.unit);
  return { ...outcome, unit, groups: ordered([...groups.values()], asked) };
}

const blankOutcome = (tally: Tally): Outcome => ({
  tally,
  allRows: 0,
  byUnit: new Map(),
  groups: [],
  leaders: [],
  first: [],
  blank: 0,
  unreadable: { count: 0, examples: [] },
  undecided: 0,
});

function entryOf<Value>(map: Map<string, Value>, key: string, create: () => Value): Value {
  const value = map.get(key) ?? create();
  map.set(key, value);
  return value;
}

function figureIn(cells: string[], { at, mark }: Column, outcome: Outcome): Figure | null {
  const cell = cells[at] ?? "";
  const figure = readFigure(cell, mark);
  const { unreadable } = outcome;
  if (!cell) outcome.blank++;
  else if (!figure) {
    unreadable.count++;
    if (unreadable.examples.length < EXAMPLES && !unreadable.examples.includes(cell)) unreadable.examples.push(cell);
  }
  return figure;
}

type Labelled = { key: string; label: string };

function labeller(
  table: Table,
  { column: name, by }: NonNullable<Operation["groupBy"]>,
): (cells: string[]) => Labelled {
  const column = table.column(name);
  if (!column) throw new RangeError(`The table has no column “${name}”.`);
  const ofCell = remembering((cell): Labelled => {
    const text = by === "value" ? cell : readDay(cell, table.orderOf(column))?.slice(0, by === "year" ? 4 : 7);
    return { key: keyOf(text ?? ""), label: text || BLANK_LABEL };
  });
  return (cells) => ofCell(cells[column.at] ?? "");
}

type Ranking = NonNullable<Operation["top"]>;

/** One more than was asked for is kept, to tell a tie. */
function rankingOf({ operation, top }: Operation): Ranking | undefined {
  const end = top?.end ?? (operation === "greatest" || operation === "least" ? operation : undefined);
  return end && { end, count: (top?.count ?? 1) + 1 };
}

function rank(leaders: Outcome["leaders"], row: Outcome["leaders"][number], { end, count }: Ranking): void {
  const sign = end === "greatest" ? 1 : -1;
  const at = leaders.findLastIndex(({ figure }) => sign * compare(figure, row.figure) >= 0) + 1;
  if (at >= count) return;
  leaders.splice(at, 0, row);
  leaders.splice(count);
}

/** Groups with no result come last. */
function ordered(groups: Group[], asked: Operation): Group[] {
  if (asked.groupBy && asked.groupBy.by !== "value" && !asked.top)
    return groups.sort((a, b) => (a.label < b.label ? -1 : 1));
  const sign = asked.top?.end === "least" ? 1 : -1;
  return groups
    .map((group) => ({ group, result: group.tally.get(measureOf(asked)) }))
    .sort((a, b) => (a.result && b.result ? sign * compare(a.result, b.result) : Number(!a.result) - Number(!b.result)))
    .map(({ group }) => group);
}
