import { cellsOf } from "../../text/cells.ts";
import type { Span } from "../../text/cuts.ts";
import { words } from "../../text/words.ts";

/** A line of a table in a passage. */
export interface Row extends Span {
  text: string;
  cells: string[];
  /** Empty for the header itself, and where there is none. */
  columns: string[];
}

export const isRow = (line: string): boolean => / \| |^\|.*\|/.test(line);

/** A passage doesn't say how its table was written, so any bar parts cells, and only a pair of them is a border. */
export const cellsIn = (row: string): string[] => cellsOf(/^\|.*\|$/.test(row) ? row : `| ${row} |`, true);

export const IS_AMOUNT = /^[^\p{L}]*\d[^\p{L}]*$/u;
export const IS_YEAR = /^(?:19|20)\d\d$/;

export const isAmount = (cell: string): boolean => IS_AMOUNT.test(cell) && !IS_YEAR.test(cell);

/** A passage that begins inside a table has the columns' names at the end of its heading. */
export function rowsIn(text: string, heading: string | null = null): Row[] {
  const above = heading?.split(" > ").at(-1) ?? "";
  let columns: string[] | null = isRow(above) ? cellsIn(above) : null;
  const rows: Row[] = [];
  for (const { 0: line, index: start } of text.matchAll(/^.*$/gm)) {
    if (!isRow(line)) columns = null;
    if (!isRow(line) || !/[\p{L}\p{N}]/u.test(line)) continue;
    const cells = cellsIn(line.trim());
    const isHeader: boolean = columns ? cells.join() === columns.join() : !cells.some(isAmount);
    rows.push({ start, end: start + line.length, text: line, cells, columns: isHeader ? [] : (columns ?? []) });
    columns ??= isHeader ? cells : [];
  }
  return rows;
}

export const rowAt = (rows: Row[], at: number): Row | undefined =>
  rows.find(({ start, end }) => start <= at && at < end);

/** "Flat: B; Rent: 950", since a row's figures mean nothing without their columns. */
export const withColumnNames = ({ cells, columns }: Row): string =>
  cells.flatMap((cell, at) => (cell ? [columns[at] && `${columns[at]}: `, cell].join("") : [])).join("; ");

/** The row that a claim is about. Rows share most of their words, so a whole cell counts by how few of them have it. */
export function rowNamedBy(claim: string, rows: Row[]): Row | undefined {
  const spaced = (text: string): string => ` ${words(text).join(" ")} `;
  const said = spaced(claim);
  const body = rows.some(({ columns }) => columns.length > 0) ? rows.filter(({ columns }) => columns.length > 0) : rows;
  const named = body.map(
    ({ cells }) => new Set(cells.map(spaced).filter((cell) => cell.trim() && said.includes(cell))),
  );
  const scores = named.map((cells) =>
    [...cells].reduce((sum, cell) => sum + 1 / named.filter((other) => other.has(cell)).length, 0),
  );
  const best = Math.max(0, ...scores);
  return best > 0 && scores.indexOf(best) === scores.lastIndexOf(best) ? body[scores.indexOf(best)] : undefined;
}
