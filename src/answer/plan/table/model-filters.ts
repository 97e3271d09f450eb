import type { Period } from "../../../api/plan.ts";
import { RowFilter } from "../../../api/table.ts";
import type { Column } from "../../../tables/columns.ts";
import { readDay } from "../../../tables/days.ts";
import { plain } from "../../../tables/decimal.ts";
import { readFigure } from "../../../tables/figures.ts";
import { testFor } from "../../../tables/filters.ts";
import type { Table } from "../../../tables/table.ts";
import { addDays, FIRST_DAY, periodOf } from "../../calendar.ts";

export const TESTS = ["is", "isNot", "has", "over", "atLeast", "under", "atMost", "from", "to"] as const;

/** A filter as the model writes it. */
interface Written {
  column: string;
  test: (typeof TESTS)[number];
  value: string;
}

const YEAR_OR_MONTH = /^[12]\d{3}(?:-(?:0[1-9]|1[0-2]))?$/;
const LAST_DAY = "2199-12-31";
/** A model may use the words for figures of dates, and the other way round. */
const FOR_FIGURES: Partial<Record<Written["test"], string>> = { is: "equals", from: "atLeast", to: "atMost" };

/** The model's filters joined with the rules', and those that don't fit the table. Null if no row could pass them all. */
export function chooseFilters(
  table: Table,
  written: Written[],
  byRules: RowFilter[],
): { filters: RowFilter[]; dropped: Written[] } | null {
  const stated = written.filter(({ value }) => value.trim());
  const known = stated.map((filter) => knownFilter(table, filter));
  const own = merged(known.flatMap((filter) => filter ?? []));
  if (contradict(own)) return null;
  const isSameTest = (one: RowFilter, other: RowFilter): boolean =>
    JSON.stringify({ ...one, column: "" }) === JSON.stringify({ ...other, column: "" });
  // What the question names word for word stays, whatever the model overlooks.
  const kept = byRules.filter(
    (filter) =>
      filter.test !== "has" && !own.some((other) => other.column === filter.column || isSameTest(other, filter)),
  );
  return {
    filters: [...kept, ...own.map((filter) => inYearOfRules(table, filter, byRules))],
    dropped: stated.filter((_, at) => !known[at]),
  };
}

/** Only a column that the table has, a test that suits it, and a value that some row holds. */
function knownFilter(table: Table, written: Written): RowFilter | undefined {
  const column = table.column(written.column);
  return column && RowFilter.safeParse({ column: column.name, ...testOf(table, column, written) }).data;
}

function testOf(table: Table, column: Column, { test, value }: Written): object | undefined {
  if (column.kind === "date") {
    // `readDay` would take a month for its first day.
    const date = YEAR_OR_MONTH.test(value) ? value : readDay(value, table.orderOf(column));
    return date ? { test: "dated", ...daysFor(test, periodOf(date)) } : undefined;
  }
  if (column.kind === "figure" || column.kind === "year") {
    const figure = readFigure(value, column.mark);
    return figure ? { test: FOR_FIGURES[test] ?? test, figure: plain(figure) } : undefined;
  }
  if (test !== "is" && test !== "isNot" && test !== "has") return undefined;
  const isHeld = (way: "is" | "has"): boolean => hasRows(table, { column: column.name, test: way, values: [value] });
  if (test !== "has" && isHeld("is")) return { test, values: [value] };
  return isHeld("has") ? { test: test === "isNot" ? "lacks" : "has", values: [value] } : undefined;
}

function daysFor(test: Written["test"], { from, to }: Period): Period | undefined {
  if (test === "is") return { from, to };
  if (test === "from" || test === "atLeast") return { from, to: LAST_DAY };
  if (test === "to" || test === "atMost") return { from: FIRST_DAY, to };
  if (test === "over") return { from: addDays(to, 1), to: LAST_DAY };
  return test === "under" ? { from: FIRST_DAY, to: addDays(from, -1) } : undefined;
}

/** Two values of one column are alternatives, and two ends of a period are one period. */
function merged(filters: RowFilter[]): RowFilter[] {
  return [...Map.groupBy(filters, ({ column, test }) => `${test} ${column}`).values()].flatMap((alike): RowFilter[] => {
    const [first] = alike;
    if (first && "values" in first)
      return [{ ...first, values: alike.flatMap((one) => ("values" in one ? one.values : [])) }];
    if (first?.test !== "dated") return alike;
    const periods = alike.filter((one) => one.test === "dated");
    const [starts, ends] = [periods.map(({ from }) => from).sort(), periods.map(({ to }) => to).sort()];
    return [{ ...first, from: starts.at(-1) ?? first.from, to: ends[0] ?? first.to }];
  });
}

/** "2023 or 2025" comes as two filters, but a filter of dates or figures can't hold alternatives. */
function contradict(filters: RowFilter[]): boolean {
  const equalities = filters.flatMap((filter) => (filter.test === "equals" ? filter : []));
  return (
    filters.some((filter) => filter.test === "dated" && filter.from > filter.to) ||
    equalities.some((one) => equalities.some(({ column, figure }) => column === one.column && figure !== one.figure))
  );
}

/** The model takes "in March" for this year's, where the rules have seen which years the table has. */
function inYearOfRules(table: Table, filter: RowFilter, byRules: RowFilter[]): RowFilter {
  const daysOf = (some: RowFilter): string | null =>
    some.test === "dated" ? `${some.column} ${some.from.slice(5)} ${some.to.slice(5)}` : null;
  const days = daysOf(filter);
  const alike = days && byRules.find((other) => daysOf(other) === days);
  return alike && !hasRows(table, filter) ? alike : filter;
}

function hasRows(table: Table, filter: RowFilter): boolean {
  const passes = testFor(table, [filter]);
  return table.rows().some((cells) => passes(cells));
}
