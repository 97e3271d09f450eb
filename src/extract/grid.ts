import type { Content } from "./sections.ts";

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
  const counts = rows.map(filledCount).sort((a, b) => a - b);
  const usual = counts[Math.floor(counts.length * 0.75)] ?? 0;
  const top = rows.findIndex((row) => filledCount(row) > usual / 2 || namesWidestColumn(row, rows));
  const first = rows[top];
  if (!first) return [];
  const isHeader = first.filter((cell) => isFigure(cell) && !isYear(cell)).length < filledCount(first) / 3;
  return [
    ...rows.slice(0, top).map((row): Content => ({ kind: "paragraph", text: row.filter(Boolean).join(" ") })),
    { kind: "table", columns: isHeader ? first : [] },
    ...rows.slice(isHeader ? top + 1 : top).map((cells): Content => ({ kind: "row", cells })),
  ];
}

/** A header may leave cells empty, but unlike a title it reaches the table's right edge. */
function namesWidestColumn(row: string[], rows: string[][]): boolean {
  const width = (cells: string[]): number => cells.findLastIndex((cell) => cell.trim());
  return rows.every((other) => width(other) <= width(row));
}
