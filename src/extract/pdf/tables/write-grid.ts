import { LONGEST_LABEL } from "../../flow/table.ts";
import type { Extent } from "../../measure/geometry.ts";
import { commonest, groupWhile } from "../../measure/lists.ts";
import type { Content } from "../../sections.ts";
import { isAmount, isMeasure, isPlaceholder } from "../layout/cells.ts";
import { fontOf } from "../layout/lines.ts";
import { type FoundGrid, filledCells, type Grid, type GridCell, type PageContent } from "./grid.ts";

const MAX_HEADER_ROWS = 6;
/** Anything longer is a value or a sentence. */
const LONGEST_COLUMN_NAME = 200;

const hasAmounts = (row: GridCell[] = []): boolean => row.some((cell) => cell !== row[0] && isAmount(cell));
/** One cell across the whole table. */
const isBanner = (row: GridCell[] = []): boolean => row[0] !== undefined && row[0] === row.at(-1);
/** An invoice has its addresses in wide boxes over its items. They name no column. */
const isBoxes = (row: GridCell[]): boolean =>
  new Set(row).size < row.length && filledCells(row).every(({ text }) => /: \S/.test(text));

/** One frame may hold several tables, each with a title over it and notes under it. */
export function writeGrid({ grid, extents }: FoundGrid): PageContent[] {
  const prose = (row: GridCell[]) => filledCells(row).map(({ text }): Content => ({ kind: "paragraph", text }));
  return groupWhile([...grid.keys()], (at) => !startsTable(grid, at)).flatMap((indexes) => {
    const rows = indexes.map((at) => grid[at] as GridCell[]);
    const start = rows.findIndex((row) => !isBanner(row) && !isBoxes(row));
    const end = rows.findLastIndex((row) => !isBanner(row)) + 1;
    if (start < 0) return rows.flatMap(prose);
    return [
      ...rows.slice(0, start).flatMap(prose),
      ...writeTable(rows.slice(start, end), extents),
      ...rows.slice(end).flatMap(prose),
    ];
  });
}

function startsTable(grid: Grid, at: number): boolean {
  const next = grid[at + 1] ?? [];
  const isNames = filledCells(next).length > 0.6 * next.length && !next.some(isPlaceholder) && !hasAmounts(next);
  return isBanner(grid[at]) && isNames && hasAmounts(grid[at - 1]) && hasAmounts(grid[at + 2]);
}

function writeTable(grid: Grid, extents: Extent[]): PageContent[] {
  let depth = 1;
  while (depth < Math.min(MAX_HEADER_ROWS, grid.length - 1) && continuesHeader(grid, depth)) depth++;
  const evidence = evidenceOfHeader(grid.slice(0, depth), grid.slice(depth));
  const header = grid.slice(0, evidence ? depth : 0);
  const nameOf = (column: number) => filledCells(header.map((row) => row[column] as GridCell)).map(({ text }) => text);
  const columns = evidence ? extents.map((_, column) => nameOf(column).join(" ")) : [];

  const rows = grid.slice(header.length).map((row, at): Content => {
    const cells = row.map((cell, column) => {
      const start = row.indexOf(cell);
      if (column === start && cell !== grid[header.length + at - 1]?.[column]) return cell.text;
      // A value holds for each named column that it covers. A row's own name, as in "Total", does not.
      const holds = column === start || (start > 0 && columns[column] && columns[column] !== columns[column - 1]);
      return holds && cell.text.length <= LONGEST_LABEL ? cell.text : "";
    });
    return { kind: "row", cells };
  });
  return [{ kind: "table", columns, extents, isHeaderGuessed: evidence === "weak" }, ...rows];
}

const isStated = (row: GridCell[]): boolean => filledCells(row).every(({ isHeader }) => isHeader);

/** A row belongs to the header if it parts a group into columns, or if it has no label and no figures, as units don't. */
function continuesHeader(grid: Grid, at: number): boolean {
  const [above, row] = [grid[at - 1], grid[at]] as [GridCell[], GridCell[]];
  if (isBanner(row) || row.some(isMeasure) || row.some(isPlaceholder)) return false;
  if (isStated(above) && isStated(row) && filledCells(row).length > 1) return true;
  const partsGroup = above.some(
    (cell, column) => column > 0 && cell.text && cell === above[column + 1] && row[column] !== row[column + 1],
  );
  const hasOwnLabel = row[0]?.text && row[0] !== above[0];
  if (hasAmounts(row)) return partsGroup && (!hasOwnLabel || countsUp(row));
  const figuresFollow = !hasAmounts(above) && grid.slice(at + 1, at + MAX_HEADER_ROWS).some(hasAmounts);
  if (partsGroup) return !hasOwnLabel || figuresFollow || !above[0]?.text || above[0] === above[1];
  if (row.filter((cell, column) => cell === above[column]).length > row.length / 2) return true;
  const fillsGaps = !above[0]?.text && above.filter(({ text }) => !text).length > 1;
  return figuresFollow && filledCells(row.slice(1)).length > 0 && (!hasOwnLabel || fillsGaps);
}

/** Columns may be numbered: 1, 2, 3. */
function countsUp(row: GridCell[]): boolean {
  const numbers = row.filter(isAmount).map(({ text }) => Number(text));
  return numbers.length > 2 && numbers.every((number, at) => number === (numbers[0] as number) + at);
}

/** Weak evidence gives way to the header that the table had on the page before. */
function evidenceOfHeader(header: Grid, rest: Grid): "strong" | "weak" | undefined {
  const first = header[0] as GridCell[];
  const body = rest.filter((row) => !isBanner(row));
  if (header.flat().some(({ text }) => text.length > LONGEST_COLUMN_NAME)) return undefined;
  const usualFont = (rows: Grid) =>
    commonest(
      rows.flatMap((row) => row.slice(1).flatMap(({ lines }) => lines)),
      fontOf,
    );
  const standsOut = usualFont(header) !== usualFont(body.slice(0, 8)) && !first.some(isMeasure);
  const hasCorner = !first[0]?.text && body.every(([label]) => label?.text);
  if (isStated(first) || standsOut || hasCorner || header.length > 1) return "strong";
  if (hasAmounts(first)) return countsUp(first) && !body.some(countsUp) ? "weak" : undefined;
  if (first.length > 2 && body.slice(0, 3).some(hasAmounts)) return "strong";
  if (first.some(({ text }) => text.endsWith(":"))) return undefined;
  // Two columns are as often labels and their values.
  const namesFigures =
    /^(?:\D|\b(?:19|20)\d\d\b)*$/.test(first[1]?.text ?? "") && body.filter(hasAmounts).length > body.length / 2;
  return first.length > 2 || namesFigures ? "weak" : undefined;
}
