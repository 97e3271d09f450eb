import { centreOf, type Extent, overlap } from "../../measure/geometry.ts";
import type { PageContent } from "./grid.ts";

/** The table that a page ends with, which the next page may go on with. */
export interface OpenTable {
  columns: string[];
  extents: Extent[];
  rows: string[][];
}

/** What may stand between a table's parts: a caption that says "continued", or a note. */
const MOST_TEXT_BETWEEN = 200;

/** The place of the table that a page starts with, if that has no sure header of its own. */
export function headlessTableAt(contents: PageContent[]): number | undefined {
  const at = contents.findIndex(({ kind }) => kind === "table");
  const table = contents[at];
  if (table?.kind !== "table" || !table.extents || !isLittleText(contents.slice(0, at))) return undefined;
  return table.columns.length === 0 || table.isHeaderGuessed ? at : undefined;
}

export function openTableOf(contents: PageContent[]): OpenTable | undefined {
  const at = contents.findLastIndex(({ kind }) => kind === "table");
  const table = contents[at];
  if (table?.kind !== "table" || !table.extents || table.columns.length === 0) return undefined;
  return isLittleText(contents.slice(at))
    ? { columns: table.columns, extents: table.extents, rows: rowsAfter(at, contents) }
    : undefined;
}

function rowsAfter(at: number, contents: PageContent[]): string[][] {
  const end = contents.findIndex(({ kind }, index) => index > at && kind !== "row");
  return contents.slice(at + 1, end < 0 ? undefined : end).map((row) => (row.kind === "row" ? row.cells : []));
}

function isLittleText(contents: PageContent[]): boolean {
  const text = contents.map((content) => ("text" in content ? content.text : "")).join("");
  return text.length <= MOST_TEXT_BETWEEN;
}

/** Gives a table the header that it had on the page before, if its columns stand where they stood there. */
export function withHeaderOf(open: OpenTable | undefined, contents: PageContent[]): PageContent[] {
  const at = headlessTableAt(contents);
  const table = contents[at ?? -1];
  const places = open && table?.extents && placesOf(table.extents, open.extents);
  if (at === undefined || table?.kind !== "table" || !places) return contents;
  if (contents.slice(0, at).some(({ kind }) => kind === "heading") && table.columns.length > 0) return contents;
  const spread = (cells: string[]): string[] => open.columns.map((_, column) => cells[places.indexOf(column)] ?? "");
  const guessed = spread(table.columns);
  // What was taken for a header is a row, unless it repeats the names.
  const isRepeat =
    guessed.filter((name, column) => name && open.columns[column]?.endsWith(name)).length > places.length / 2;
  const own = rowsAfter(at, contents);
  const rows = [...(isRepeat || table.columns.length === 0 ? [] : [guessed]), ...own.map(spread)];
  const changesKind = (_: string, column: number) =>
    Math.abs(digitShare(rows, column) - digitShare(open.rows, column)) > 0.6;
  if (open.columns.some(changesKind)) return contents;
  const header: PageContent = { kind: "table", columns: open.columns, extents: open.extents };
  return contents.toSpliced(at, own.length + 1, header, ...rows.map((cells): PageContent => ({ kind: "row", cells })));
}

/** How many of a column's filled cells have a digit. NaN if none is filled. */
function digitShare(rows: string[][], column: number): number {
  const cells = rows.map((row) => row[column] ?? "").filter((cell) => /[\p{L}\d]/u.test(cell));
  return cells.filter((cell) => /\d/.test(cell)).length / cells.length;
}

/** Which of the earlier columns each one is. A column may be empty on this page, and facing pages differ in margin. */
function placesOf(columns: Extent[], earlier: Extent[]): number[] | undefined {
  const margin = columns.length === earlier.length ? (earlier[0]?.left ?? 0) - (columns[0]?.left ?? 0) : 0;
  for (const shift of [0, margin]) {
    const places = columns.map(({ left, right }) => {
      const moved = { left: left + shift, right: right + shift };
      const holds = (outer: Extent, inner: Extent) =>
        overlap(outer, { left: centreOf(inner), right: centreOf(inner) }) >= 0;
      const under = earlier.filter((column) => holds(column, moved) || holds(moved, column));
      return under.length === 1 ? earlier.indexOf(under[0] as Extent) : -1;
    });
    const isInOrder = places.every((place, at) => place > (places[at - 1] ?? -1));
    if (isInOrder && places.length >= 0.7 * earlier.length) return places;
  }
  return undefined;
}
