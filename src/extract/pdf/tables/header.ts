import { centreOf, type Extent, extentOf } from "../../measure/geometry.ts";
import { type Cell, isAmount, isMeasure, isPlaceholder } from "../layout/cells.ts";
import type { Line } from "../layout/lines.ts";
import { coverage, type Rules, rulesBetween } from "../layout/rules.ts";
import { columnOf, nearestColumn } from "./columns.ts";

export const MAX_HEADER_LINES = 10;
/** A longer line of a cell is a sentence. */
const LONGEST_NAME_LINE = 100;

/** The lines from `start` up to `end` name the columns. Those before them are a title. */
export interface Header {
  start: number;
  end: number;
  isGuessed: boolean;
}

const NONE: Header = { start: 0, end: 0, isGuessed: false };

/** One of a table's first lines, as it stands to the columns and the rules. */
interface TopLine extends Line {
  hasLabel: boolean;
  /** Its cells to the right of the labels. */
  values: Cell[];
  /** Whether a rule as wide as the table runs over it, and whether any does. */
  isRuledOver: boolean;
  isUnderRule: boolean;
  /** Whether most columns have something over them by the time it comes. */
  isUnderNames: boolean;
}

/** Finds the header of a table that white space sets out. */
export function findHeader(lines: Line[], columns: Extent[], rules: Rules): Header {
  const top = describe(lines.slice(0, MAX_HEADER_LINES + 2), columns, rules);
  const figures = top.findIndex((line, at) => isData(line, top[at - 1]));
  const end = ruledEnd(top, figures) ?? unruledEnd(top, figures, columns.length);
  if (end === undefined) return byType(top);
  const start = top.findLastIndex((_, at) => at === 0 || (at < end && followsTitle(top, at, columns)));
  const names = top.slice(start, end).flatMap(({ values }) => values);
  if (names.some(({ text }) => text.length > LONGEST_NAME_LINE)) return NONE;
  // A lone cell over words is the first line of one that wraps.
  const overWords = (name: Cell) =>
    top[end]?.values.some((cell) => !isAmount(cell) && Math.abs(cell.left - name.left) < 1);
  if (columns.length > 2 && !top[end]?.isUnderNames && !top[0]?.hasLabel && names.every(overWords)) return NONE;
  return { start, end, isGuessed: figures < 0 && top[end + 1]?.isRuledOver === true && !standsOut(top.slice(start)) };
}

function describe(lines: Line[], columns: Extent[], rules: Rules): TopLine[] {
  const named = new Set<number>();
  return lines.map((line, at) => {
    const values = line.cells.filter((cell) => columnOf(cell, columns) > 0);
    const over = rulesBetween(rules, lines[at - 1], line);
    const isUnderNames = named.size > 0.6 * (columns.length - 1);
    for (const cell of values) named.add(nearestColumn(cell, columns));
    return {
      ...line,
      hasLabel: values.length < line.cells.length,
      values,
      isRuledOver: coverage(over, extentOf(columns)) > 0.8 && coverage(over, columns[0] as Extent) > 0.5,
      isUnderRule: over.length > 0,
      isUnderNames,
    };
  });
}

function isData({ values, hasLabel, isUnderNames }: TopLine, above: TopLine | undefined): boolean {
  const isLabelled = hasLabel || above?.values.length === 0;
  return (
    values.some(isMeasure) || (isLabelled && (values.some(isAmount) || (isUnderNames && values.some(isPlaceholder))))
  );
}

/** `figures` is the first line that looks like data, or -1. */
function ruledEnd(top: TopLine[], figures: number): number | undefined {
  const rule = top.findIndex(({ isRuledOver, isUnderNames }) => isRuledOver && isUnderNames);
  if (rule < 0) return undefined;
  if (figures >= 0 && figures < rule) {
    // Ages, grades and rates name columns too, and are plainer than the figures under them.
    const numbered = top.slice(0, rule).filter(({ values }) => values.some(isAmount));
    const arePlain = numbered.every(({ values }) =>
      values.filter(isAmount).every(({ text }) => /^\d{1,3}(?:\.\d)?%?$/.test(text)),
    );
    return arePlain && numbered.length === 1 && rule <= figures + 2 && top[rule + 1]?.isRuledOver === false
      ? rule
      : undefined;
  }
  // Units, or a heading for all the figures, may stand under the rule.
  let end = rule;
  while (end < figures && !top[end]?.hasLabel) end++;
  const hasSecondRule = figures === end + 1 && top[figures]?.isRuledOver && !top[figures + 1]?.isRuledOver;
  return hasSecondRule && top[end]?.values.length ? figures : end;
}

/** With no rule, the header is what stands over the first figures, unless rows of words come between. */
function unruledEnd(top: TopLine[], figures: number, columns: number): number | undefined {
  if (figures < 0) return undefined;
  const above = top.slice(0, figures);
  const [first, second, third] = above.filter(
    ({ cells, text }) => cells.length >= columns && !/^[\p{Ll}(]/u.test(text),
  );
  if (third || (first && second && second.y - first.y > 1.5 * first.size)) return undefined;
  const next = first && top[top.indexOf(first) + 1];
  if (first && next?.hasLabel && /^\p{Lu}/u.test(next.text) && next.cells.length < columns) return top.indexOf(next);
  return above.findLastIndex(({ values }) => values.length > 0) + 1;
}

/** A title is centred on the whole table, where a group's name is on its columns. Or a rule or a gap sets it off. */
function followsTitle(top: TopLine[], at: number, columns: Extent[]): boolean {
  const [above, line] = [top[at - 1], top[at]] as [TopLine, TopLine];
  if (above.cells.length > 2) return false;
  const offCentre = (over: Extent) => Math.abs(centreOf(above) - centreOf(over));
  const isCentred =
    above.cells.length === 1 &&
    offCentre(extentOf(columns)) < Math.min(2 * line.size, offCentre(extentOf(columns.slice(1))) / 2);
  const earlier = top.slice(0, at);
  if (line.isRuledOver) {
    return !earlier.some(({ isRuledOver }) => isRuledOver) && (isCentred || (above.hasLabel && !line.isUnderNames));
  }
  if (line.isUnderRule) return false;
  if (isCentred && line.cells.every((cell) => offCentre(cell) > line.size)) return true;
  return line.y - above.y > 1.8 * line.size && earlier.some(({ hasLabel }) => hasLabel) && !line.isUnderNames;
}

function standsOut([first, ...rest]: Line[]): boolean {
  return first?.font !== undefined && rest.slice(0, 3).every((row) => row.font !== first.font);
}

function byType(lines: Line[]): Header {
  const [first, second] = lines;
  if (!first || !second || first.cells.length < second.cells.length || first.cells.some(isAmount)) return NONE;
  if (standsOut(lines)) return { start: 0, end: 1, isGuessed: false };
  const isTerse = first.cells.length > 2 && first.cells.every(({ text }) => text.length < 30 && !/\d|:$/.test(text));
  return isTerse ? { start: 0, end: 1, isGuessed: true } : NONE;
}
