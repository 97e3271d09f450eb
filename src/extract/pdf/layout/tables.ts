import type { Content } from "../../sections.ts";
import {
  centreOf,
  cheapest,
  type Extent,
  extentOf,
  groupWhile,
  least,
  most,
  overlap,
  sum,
  widthOf,
} from "../geometry.ts";
import { type Cell, isAmount } from "./cells.ts";
import { isWrapped } from "./find-tables.ts";
import type { JoinLines } from "./line-breaks.ts";
import { drawnTogether, type Line } from "./lines.ts";

const MAX_HEADER_ROWS = 5;
const MAX_LINES_IN_ROW = 30;
/** Anything longer is a value or a sentence. */
const LONGEST_COLUMN_NAME = 100;
/** Beyond this it is a chart's or a map's labels. */
const MAX_COLUMNS = 40;

/** A table with a row for each of its own rows, however many lines their cells wrap to. */
export function readTable(lines: Line[], join: JoinLines): Content[] {
  const rows = joinWrapped(lines, join);
  const header = rows.slice(0, countHeaderRows(rows));
  const isHeader = header.every(({ cells }) => cells.slice(1).every(({ text }) => text.length <= LONGEST_COLUMN_NAME));
  const headerRows = isHeader ? header.length : 0;
  const body = rows.slice(headerRows);
  const columns = findColumns(body);
  if (!isGrid(body, columns)) {
    const asTheyAre = rows.map(({ cells }): Content => ({ kind: "row", cells: cells.map(({ text }) => text) }));
    return [{ kind: "table", columns: [] }, ...asTheyAre];
  }
  return [
    { kind: "table", columns: headerRows > 0 ? nameColumns(header, columns, join) : [] },
    ...body.map(({ cells }): Content => ({ kind: "row", cells: align(cells, columns) })),
  ];
}

/** Forms and diagrams have cells too, but so scattered that empty cells would only be noise. */
function isGrid(rows: Line[], { length: columns }: Extent[]): boolean {
  const filled = rows.filter(({ cells }) => cells.length > 1);
  const share = sum(filled, ({ cells }) => cells.length) / (filled.length * columns);
  return (
    columns >= 2 && columns <= MAX_COLUMNS && (share > 0.5 || filled.some(({ cells }) => cells.length === columns))
  );
}

function joinWrapped(lines: Line[], join: JoinLines): Line[] {
  // A table is mostly drawn cell by cell, so the lines of one row are those that are drawn in among each other.
  const stretches = drawnTogether(lines, (line) => line.pieces);
  const joined = stretches.flatMap((set) =>
    stretches.length > 1 && isOneRow(set) && isDrawnCellByCell(set) ? [merge(set, join)] : set,
  );
  const rows = groupWhile(joined, (line, above, group) => {
    const labelRunsOn = above.cells.length === 1 && /^\p{Ll}/u.test(line.text) && line.y - above.y < 2 * line.size;
    return (labelRunsOn || isWrapped(line, above, group[0] as Line)) && isOneRow([...group, line]);
  });
  return rows.map((set) => merge(set, join));
}

function stacksOf(lines: Line[]): Cell[][] {
  const cells = lines.flatMap((line) => line.cells);
  const across = cells.toSorted((a, b) => a.left - b.left);
  const place = new Map(cells.map((cell, index) => [cell, index]));
  return groupWhile(across, (cell, _, stack) => overlap(cell, extentOf(stack)) > 0).map((stack) =>
    stack.sort((a, b) => (place.get(a) ?? 0) - (place.get(b) ?? 0)),
  );
}

/** Figures never wrap, and a table that is drawn column by column has as many lines in each. */
function isOneRow(lines: Line[]): boolean {
  if (lines.length > MAX_LINES_IN_ROW) return false;
  if (lines.some((line, at) => at > 0 && topOf(line) - (lines[at - 1] as Line).y > 1.7 * line.size)) return false;
  const stacks = stacksOf(lines);
  if (stacks.length < most(lines, ({ cells }) => cells.length)) return false;
  if (stacks.some((stack) => stack.filter(isAmount).length > 1)) return false;
  return lines.length <= 2 || stacks.some((stack) => stack.length < lines.length);
}

/** The first baseline of a line that may have been merged from several. */
const topOf = ({ pieces }: Line): number => least(pieces, ({ y }) => y);

function isDrawnCellByCell(lines: Line[]): boolean {
  const spans = stacksOf(lines)
    .map((stack) => stack.map(({ order }) => order))
    .sort((a, b) => least(a, Number) - least(b, Number));
  return spans.every((span, at) => least(span, Number) >= most(spans[at - 1] ?? [], Number));
}

function merge(lines: Line[], join: JoinLines): Line {
  const last = lines.at(-1) as Line;
  if (lines.length === 1) return last;
  const cells = stacksOf(lines).map((stack) => ({
    ...extentOf(stack),
    order: least(stack, ({ order }) => order),
    text: stack.map(({ text }) => text).reduce((text, next) => join(text, next)),
  }));
  const text = cells.map((cell) => cell.text).join(" ");
  return { ...last, ...extentOf(cells), cells, text, pieces: lines.flatMap((line) => line.pieces) };
}

function countHeaderRows(rows: Line[]): number {
  const firstFigures = rows.findIndex((row) => row.cells.slice(1).some(isAmount));
  const { left } = extentOf(rows);
  const isLabel = (row: Line) => row.cells.length === 1 && row.left < left + 4 * row.size;
  if (firstFigures >= 0 && firstFigures <= MAX_HEADER_ROWS) {
    // The header ends with the first row that names the labels too, or else with the last that names any column.
    const above = rows.slice(0, firstFigures);
    const named = rows[firstFigures]?.cells.length ?? 0;
    const full = above.findIndex((row, at) => {
      const next = rows[at + 1] as Line;
      const bodyFollows = next.cells.length > 1 && next.left < left + next.size && topOf(next) - row.y > 2 * next.size;
      return row.cells.length >= named || (bodyFollows && row.cells.length >= next.cells.length);
    });
    return (full >= 0 ? full : above.findLastIndex((row) => !isLabel(row))) + 1;
  }
  const [first, second] = rows;
  if (!first || !second || first.cells.length < second.cells.length || first.cells.some(isAmount)) return 0;
  const standsOut = first.font !== undefined && rows.slice(1, 4).every((row) => row.font !== first.font);
  const terse = first.cells.length > 2 && first.cells.every(({ text }) => text.length < 30 && !/\d|:$/.test(text));
  return standsOut || terse ? 1 : 0;
}

/** The fullest rows mark out the columns, so that a cell that spans two doesn't fuse them. */
function findColumns(rows: Line[]): Extent[] {
  const columns: Extent[] = [];
  for (const row of rows.filter(({ cells }) => cells.length > 1).sort((a, b) => b.cells.length - a.cells.length)) {
    for (const cell of row.cells) {
      const [column, another] = columns.filter((known) => overlap(known, cell) > 0);
      if (!column) columns.push(extentOf([cell]));
      else if (!another) Object.assign(column, extentOf([column, cell]));
    }
    if (columns.length > MAX_COLUMNS) break;
  }
  return columns.sort((a, b) => a.left - b.left);
}

function nearestColumn(cell: Cell, columns: Extent[]): number {
  return columns.indexOf(cheapest(columns, (column) => -overlap(column, cell)) as Extent);
}

/** Leaves an empty cell wherever a row skips a column. */
function align(cells: Cell[], columns: Extent[]): string[] {
  const texts: string[] = [];
  for (const cell of cells) {
    const first = columns.findIndex((column) => overlap(column, cell) > 0);
    const index = first >= 0 ? first : nearestColumn(cell, columns);
    while (texts.length < index) texts.push("");
    texts.push(cell.text);
  }
  return texts;
}

/** A column's name is all that stands over it, from the top down. */
function nameColumns(header: Line[], columns: Extent[], join: JoinLines): string[] {
  const names = columns.map(() => "");
  for (const row of header) {
    const spans = row === header.at(-1) ? undefined : centredSpans(row, columns);
    for (const [at, cell] of row.cells.entries()) {
      const under = columns.flatMap((column, index) => (overlap(column, cell) > widthOf(column) / 2 ? [index] : []));
      for (const index of spans?.[at] ??
        (under.length > 1 && cell.text.length < 40 ? under : [nearestColumn(cell, columns)])) {
        names[index] = names[index] ? join(names[index], cell.text) : cell.text;
      }
    }
  }
  return names;
}

/** The columns under each cell, if the row's cells are centred over groups of them, as a year is over its quarters. */
function centredSpans({ cells }: Line, columns: Extent[]): number[][] | undefined {
  const isStub = (cell: Cell) => nearestColumn(cell, columns) === 0;
  const heads = cells.filter((cell) => !isStub(cell));
  const headOf = (column: Extent) => cheapest(heads, (cell) => Math.abs(centreOf(cell) - centreOf(column)));
  const groups = cells.map((cell) =>
    isStub(cell) ? columns.slice(0, 1) : columns.slice(1).filter((column) => headOf(column) === cell),
  );
  const centred = cells.every((cell, at) => {
    const span = extentOf(groups[at] ?? []);
    return isStub(cell) || Math.abs(centreOf(cell) - centreOf(span)) < widthOf(span) / 6;
  });
  return centred ? groups.map((group) => group.map((column) => columns.indexOf(column))) : undefined;
}
