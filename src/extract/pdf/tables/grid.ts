import type { Extent } from "../../measure/geometry.ts";
import type { Content } from "../../sections.ts";
import { isAmount } from "../layout/cells.ts";
import type { JoinLines } from "../layout/line-breaks.ts";
import type { Line } from "../layout/lines.ts";

/** What a page holds. A table also says where its columns stand, and how far it can be trusted. */
export type PageContent = Content & {
  extents?: Extent[];
  /** Only its place suggests that the first row names the columns. */
  isHeaderGuessed?: boolean;
  isDoubtful?: boolean;
};

export interface GridCell {
  text: string;
  lines: Line[];
  /** Set where the file itself says so. */
  isHeader?: boolean;
}

/** Rows of equal length. A merged cell is the same object in each place that it covers. */
export type Grid = GridCell[][];

export interface FoundGrid {
  grid: Grid;
  /** Where each column stands. */
  extents: Extent[];
}

const MAX_LINES_IN_CELL = 50;

export function gridCell(lines: Line[], join: JoinLines): GridCell {
  // A table inside a cell reads as in other formats, and two figures must not read as one.
  const isRow = ({ cells }: Line) => lines.length > 1 && cells.length > 1 && cells.slice(1).every(isAmount);
  const texts = lines.map((line, at) => {
    const next = lines[at + 1];
    if (isRow(line)) return `${line.cells.map(({ text }) => text).join(", ")};`;
    return next && isAmount(line) && isAmount(next) && /^\d/.test(next.text) ? `${line.text};` : line.text;
  });
  return { lines, text: texts.reduce((text, next) => join(text, next), texts.shift() ?? "") };
}

export const filledCells = (row: GridCell[]): GridCell[] => [...new Set(row)].filter(({ text }) => text);

/** Leaves out the rows and columns that only make room: those in which no text begins. */
export function compact({ grid, extents }: FoundGrid): FoundGrid {
  const rows = grid.filter((row, at) => row.some((cell, column) => cell.text && cell !== grid[at - 1]?.[column]));
  const isOwn = (row: GridCell[], at: number) => row[at]?.text && row[at] !== row[at - 1] && row[at] !== row[at + 1];
  const kept = extents.map((_, at) => rows.some((row) => isOwn(row, at)));
  for (const row of rows) {
    for (const cell of filledCells(row)) kept[row.indexOf(cell)] ||= !row.some((own, at) => own === cell && kept[at]);
  }
  return { grid: rows.map((row) => row.filter((_, at) => kept[at])), extents: extents.filter((_, at) => kept[at]) };
}

/** Boxes also frame a page's parts. A table has rows to compare, and isn't mostly columns of prose. */
export function isTable(grid: Grid): boolean {
  const rows = grid.map(filledCells).filter((cells) => cells.length > 1);
  // A page may end just after a header.
  const isHeaderAlone = rows.some((row) => row.length > 4 && !row.some(isAmount));
  if ((rows.length < 2 && !isHeaderAlone) || rows.some(hasLooseSign)) return false;
  if (grid.flat().some(({ lines }) => lines.length > MAX_LINES_IN_CELL)) return false;
  const isProse = ({ lines, text }: GridCell) => lines.length >= 6 && text.length > 30 * lines.length;
  const isLong = ({ lines }: GridCell) => lines.length > MAX_LINES_IN_CELL / 2;
  return rows.length > 3 || !rows.some((row) => row.every(isProse) || row.some(isLong));
}

/** Accounts give a currency sign a cell of its own, which only white space joins to its figure. */
const hasLooseSign = (row: GridCell[]): boolean =>
  row.some((cell, at) => isAmount(cell) && /^\p{Sc}$/u.test(row[at - 1]?.text ?? ""));
