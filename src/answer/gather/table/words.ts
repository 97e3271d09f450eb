import type { TableQuery } from "../../../api/table.ts";
import { BLANK_LABEL, type Group, measureOf, type Outcome } from "../../../tables/compute.ts";
import { compare, divide, type Figure, formatFigure } from "../../../tables/decimal.ts";
import { capitalised, counted, describeFilters, describeGrouping, describeMeasure } from "../../../tables/describe.ts";
import type { Table } from "../../../tables/table.ts";
import type { Measure, Tally } from "../../../tables/tally.ts";
import { spellDate, spellPeriod } from "../../calendar.ts";

/** A query that has been carried out. */
export interface Worked {
  name: string;
  table: Table;
  query: TableQuery;
  outcome: Outcome;
}

const GROUPS_SAID = 24;
const ROWS_SAID = 5;
const LONGEST = { cell: 60, cells: 8 };

const shown = (figure: Figure | null): string => (figure ? formatFigure(figure) : "none");
const short = (cell: string): string =>
  cell.length > LONGEST.cell ? `${cell.slice(0, LONGEST.cell).toWellFormed()}…` : cell;

export const labelOf = ({ groupBy }: TableQuery, { label }: Group): string =>
  groupBy?.by === "month" && label !== BLANK_LABEL ? spellDate(label) : label;

export const figureOf = ({ query, outcome }: Worked, tally: Tally, measure = measureOf(query)): string =>
  shown(tally.get(measure, outcome.unit));

const whereOf = ({ table, query }: Worked): string =>
  query.filters.length > 0 ? ` where ${describeFilters(table, query.filters, spellPeriod)}` : "";

export function operationInWords(worked: Worked): string {
  const { groupBy, top, operation, column } = worked.query;
  const measure =
    operation === "summary" && !groupBy
      ? `count, sum, mean, least and greatest of ${column}`
      : describeMeasure(worked.query);
  const ranking = top ? `, the ${top.count > 1 ? `${top.count} ` : ""}${top.end}${groupBy ? " first" : ""}` : "";
  return `${capitalised(measure)}${groupBy ? ` by ${describeGrouping(groupBy)}` : ""}${whereOf(worked)}${ranking}`;
}

/** The result by itself, and the sentences that give it. The figure asked for comes first. */
export function resultInWords(worked: Worked): { result: string; text: string } {
  const { name, query, outcome } = worked;
  const { tally, allRows, groups } = outcome;
  const where = whereOf(worked);
  const from = where
    ? `${tally.rows.toLocaleString("en")} of the ${counted(allRows, "row")} of ${name}`
    : `all ${counted(allRows, "row")} of ${name}`;
  if (tally.rows === 0)
    return {
      result: "0 rows",
      text: `There are 0 rows${where}, among the ${allRows.toLocaleString("en")} of ${name}.`,
    };
  if (query.operation === "distinct") {
    const values = groups.filter(({ label }) => label !== BLANK_LABEL);
    const result = values.length.toLocaleString("en");
    const listed = values.length <= GROUPS_SAID ? `: ${values.map(({ label }) => short(label)).join(", ")}` : "";
    return {
      result,
      text: `There are ${counted(values.length, "different value")} of ${query.column}${where}, in ${from}${listed}.`,
    };
  }
  if (query.groupBy) return groupsInWords(worked, describeGrouping(query.groupBy), where, from);
  if (query.operation === "count") {
    const result = tally.rows.toLocaleString("en");
    const among = where ? `${where}, among the ${allRows.toLocaleString("en")} of ${name}` : ` in ${name}`;
    const listed =
      where && tally.rows <= ROWS_SAID
        ? ` ${outcome.first.map((cells) => `${rowInWords(worked, cells)}.`).join(" ")}`
        : "";
    const share = where && ` (${((100 * tally.rows) / allRows).toFixed(1)}%)`;
    return {
      result,
      text: `There ${tally.rows === 1 ? "is" : "are"} ${counted(tally.rows, "row")}${among}${share}.${listed}`,
    };
  }
  if (tally.figures === 0)
    return { result: "none", text: `No figure of ${query.column} can be read${where}, in ${from}.` };
  if (query.top) {
    const leaders = outcome.leaders.slice(0, query.top.count);
    const listed = leaders.map(({ figure, cells }) => `${shown(figure)} (${rowInWords(worked, cells, query.column)})`);
    return {
      result: leaders.map(({ figure }) => shown(figure)).join("; "),
      text: `The ${leaders.length} ${query.top.end} by ${query.column}${where} are ${listed.join("; ")}. That is from ${from}.`,
    };
  }
  const result = hasSeveralUnits(outcome) ? byUnit(worked) : figureOf(worked, tally);
  const [leader, next] = outcome.leaders;
  const tie = leader && next && compare(leader.figure, next.figure) === 0 ? ", and in at least one other row" : "";
  const row = leader ? ` (${rowInWords(worked, leader.cells, query.column)})${tie}` : "";
  return {
    result,
    text: `The ${describeMeasure(query)}${where} is ${result}${row}. That is from ${from}${besides(worked)}.`,
  };
}

export const hasSeveralUnits = ({ byUnit }: Outcome): boolean => [...byUnit.keys()].filter(Boolean).length > 1;

/** Pounds and euros don't add up. */
const byUnit = ({ query, outcome }: Worked): string =>
  [...outcome.byUnit].map(([unit, tally]) => shown(tally.get(measureOf(query), unit))).join(" and ");

/** The rows' other figures, which answer the question if its operation was misread. */
function besides(worked: Worked): string {
  const { query, outcome } = worked;
  if (outcome.tally.figures < 2 || hasSeveralUnits(outcome)) return "";
  const others = (["sum", "mean", "least", "greatest"] satisfies Measure[]).filter(
    (measure) => measure !== measureOf(query),
  );
  return ` (${others.map((measure) => `${measure} ${figureOf(worked, outcome.tally, measure)}`).join(", ")})`;
}

function groupsInWords(worked: Worked, by: string, where: string, from: string): { result: string; text: string } {
  const { query, outcome } = worked;
  const { groups, tally } = outcome;
  const entry = (group: Group): string => `${short(labelOf(query, group))}: ${figureOf(worked, group.tally)}`;
  const measure = describeMeasure(query);
  const [first, second] = groups;
  if (query.top?.count === 1 && first) {
    const isTie = second && figureOf(worked, second.tally) === figureOf(worked, first.tally);
    const next = second ? ` ${isTie ? "Level with it is" : "Next is"} ${entry(second)}.` : "";
    const lead = `By ${by}, ${short(labelOf(query, first))} has the ${query.top.end} ${measure}${where}: ${figureOf(worked, first.tally)}.`;
    return { result: entry(first), text: `${lead}${next} That is from ${from}.` };
  }
  const said = groups
    .slice(0, query.top?.count ?? GROUPS_SAID)
    .map(entry)
    .join("; ");
  const rest = query.top ? 0 : groups.length - GROUPS_SAID;
  const list = `${said}${rest > 0 ? `; and ${rest.toLocaleString("en")} more` : ""}`;
  const overall = hasSeveralUnits(outcome) ? "" : `, where the ${measure} is ${figureOf(worked, tally)}`;
  const ranking = query.top ? `, the ${query.top.end} first` : "";
  return {
    result: list,
    text: `${perPeriod(worked)}The ${measure} by ${by}${where}${ranking}: ${list}. That is from ${from}${overall}.`,
  };
}

/** "The average per month" may mean that of the months' sums. */
function perPeriod({ table, query, outcome }: Worked): string {
  const { operation, groupBy, column } = query;
  const total = outcome.tally.get("sum", outcome.unit);
  const periods = outcome.groups.filter(({ label }) => label !== BLANK_LABEL).length;
  const isOfTime = groupBy && table.column(groupBy.column)?.kind === "date";
  if (operation !== "mean" || !isOfTime || !total || periods < outcome.groups.length || hasSeveralUnits(outcome))
    return "";
  const unit = groupBy.by === "value" ? "day" : groupBy.by;
  return `The sum of ${column} averages ${shown(divide(total, periods))} a ${unit}, over ${counted(periods, unit)} with rows. `;
}

function rowInWords({ table }: Worked, cells: string[], without?: string): string {
  return table.columns
    .filter(({ name, at }) => cells[at] && name !== without)
    .slice(0, LONGEST.cells)
    .map(({ name, at }) => `${name}: ${short(cells[at] ?? "")}`)
    .join(", ");
}

/** What didn't go into the result. */
export function omissions({ table, query, outcome }: Worked): string[] {
  const { blank, unreadable, undecided } = outcome;
  const were = (count: number): string => (count === 1 ? "was" : "were");
  const cells = [
    unreadable.count > 0 &&
      `${counted(unreadable.count, "cell")} that couldn't be read (${unreadable.examples.map((cell) => `“${short(cell)}”`).join(", ")})`,
    blank > 0 && counted(blank, "blank cell"),
  ].filter(Boolean);
  const totals = table.totals.size;
  return [
    cells.length > 0 && `In ${query.column}, ${cells.join(" and ")} ${were(blank + unreadable.count)} left out.`,
    undecided > 0 &&
      `${counted(undecided, "row")} ${were(undecided)} left out because the date or figure to filter by couldn't be read.`,
    totals > 0 && `${counted(totals, "totals row")} ${were(totals)} not counted.`,
  ].flatMap((sentence) => sentence || []);
}
