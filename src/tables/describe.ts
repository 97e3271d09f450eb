import type { RowFilter } from "../api/table.ts";
import type { Operation } from "./compute.ts";
import { formatFigure } from "./decimal.ts";
import { readFigure } from "./figures.ts";
import type { Table } from "./table.ts";

type SpellPeriod = (period: { from: string; to: string }) => string;

const TESTS = {
  is: "is",
  isNot: "is not",
  has: "contains",
  lacks: "doesn't contain",
  over: "is over",
  atLeast: "is at least",
  under: "is under",
  atMost: "is at most",
  equals: "is",
};
const VALUES_SAID = 4;

export const counted = (amount: number, noun: string): string =>
  `${amount.toLocaleString("en")} ${noun}${amount === 1 ? "" : "s"}`;

/** As in "Region is North and Amount is over 1,500". */
export const describeFilters = (table: Table, filters: RowFilter[], spell: SpellPeriod): string =>
  filters.map((filter) => `${filter.column} ${describeTest(table, filter, spell)}`).join(" and ");

function describeTest(table: Table, filter: RowFilter, spell: SpellPeriod): string {
  if (filter.test === "dated") {
    const period = spell(filter);
    if (period.startsWith("before")) return `is ${period}`;
    return `is ${filter.from === filter.to ? "on" : period.includes(" to ") ? "from" : "in"} ${period}`;
  }
  if ("figure" in filter) {
    const figure = table.column(filter.column)?.kind === "figure" && readFigure(filter.figure);
    return `${TESTS[filter.test]} ${figure ? formatFigure(figure) : filter.figure}`;
  }
  const { test, values } = filter;
  const said = values.slice(0, VALUES_SAID).map((value) => (test === "has" || test === "lacks" ? `“${value}”` : value));
  return `${TESTS[test]} ${said.join(" or ")}${values.length > said.length ? " or the like" : ""}`;
}

/** As in "sum of Amount". */
export function describeMeasure({ operation, column }: Operation): string {
  if (operation === "count") return "number of rows";
  if (operation === "distinct") return `number of different values of ${column}`;
  if (operation === "least" || operation === "greatest") return `${operation} ${column}`;
  return `${operation === "summary" ? "sum" : operation} of ${column}`;
}

export const describeGrouping = ({ column, by }: NonNullable<Operation["groupBy"]>): string =>
  by === "value" ? column : `${by} of ${column}`;

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
