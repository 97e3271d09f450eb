import type { Content } from "../sections.ts";

/** How many filled rows `openGrid` wants to see. */
export const GRID_SAMPLE_ROWS = 30;

const filledCount = (row: string[]): number => row.filter((cell) => cell.trim()).length;
export const isFigure = (cell: string): boolean => /\d/.test(cell) && !/\p{L}/u.test(cell);
export const isYear = (cell: string): boolean => /^\s*(?:19|20)\d\d(?:[-/]\d\d)?\s*$/.test(cell);

/**
 * Reads the first rows of a sheet or CSV file: titles and notes above the table become paragraphs, and the first
 * full row names the columns unless it holds figures. Later rows are plain `row`s.
 */
export function openGrid(firstRows: string[][]): Content[] {
  const rows = firstRows.filter((row) => filledCount(row) > 0);
  const top = findTop(rows);
  const first = rows[top];
  if (!first) return [];
  const isHeader = holdsNames(first);
  return [
    ...rows.slice(0, top).map((row): Content => ({ kind: "paragraph", text: row.filter(Boolean).join(" ") })),
    { kind: "table", columns: isHeader ? first : [] },
    ...rows.slice(isHeader ? top + 1 : top).map((cells): Content => ({ kind: "row", cells })),
  ];
}

/** The index of the table's first row. */
function findTop(rows: string[][]): number {
  const counts = rows.map(filledCount).sort((a, b) => a - b);
  const usual = counts[Math.floor(counts.length * 0.75)] ?? 0;
  const widest = Math.max(...rows.map(widthOf));
  // A header may leave cells empty, but unlike a title it then reaches the table's right edge.
  const top = rows.findIndex((row) => filledCount(row) > usual / 2 || widthOf(row) === widest);
  // "Account, 1234" can fill most of a narrow table's row. The first full row is the header if only it has no figures.
  const full = rows.findIndex((row) => filledCount(row) >= usual);
  const below = rows.slice(full + 1);
  const standsOut = !rows[full]?.some(isFigure) && below.length > 0 && below.every((row) => row.some(isFigure));
  return standsOut ? full : top;
}

function holdsNames(row: string[]): boolean {
  return row.filter((cell) => isFigure(cell) && !isYear(cell)).length < filledCount(row) / 3;
}

function widthOf(row: string[]): number {
  return row.findLastIndex((cell) => cell.trim());
}
