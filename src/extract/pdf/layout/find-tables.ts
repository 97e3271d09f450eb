import { extentOf, groupWhile, least, most, overlap, widthOf } from "../geometry.ts";
import { type Cell, isAmount } from "./cells.ts";
import type { Line } from "./lines.ts";

export interface Stretch {
  isTable: boolean;
  lines: Line[];
}

/** Parts a region's lines into tables and the text between them. */
export function findTables(lines: Line[]): Stretch[] {
  const stretches: Stretch[] = [];
  let done = 0;
  for (let first = 0; first < lines.length; first++) {
    const end = isRow(lines, first) ? tableEnd(lines, first) : first;
    if (end === first) continue;
    let start = first;
    while (start > done && headsTable(lines[start - 1] as Line, lines[start] as Line, lines[first] as Line)) start--;
    stretches.push({ isTable: false, lines: lines.slice(done, start) });
    for (const table of splitAtHeaders(lines.slice(start, end))) stretches.push({ isTable: true, lines: table });
    done = end;
    first = end - 1;
  }
  return [...stretches, { isTable: false, lines: lines.slice(done) }].filter((stretch) => stretch.lines.length > 0);
}

/** Whether a line has cells, and not just the wide, even spaces of justified text. */
function isRow(lines: Line[], at: number): boolean {
  const { cells, size } = lines[at] as Line;
  if (cells.length < 2) return false;
  const isAligned = (other?: Line) =>
    other?.cells.length === cells.length &&
    other.cells.every(({ left }, index) => Math.abs(left - (cells[index] as Cell).left) < size / 10);
  if (isAligned(lines[at - 1]) || isAligned(lines[at + 1])) return true;
  const gaps = cells.slice(1).map((cell, index) => -overlap(cell, cells[index] as Cell) / size);
  const widest = most(gaps, Number);
  if (cells.slice(1).filter(isAmount).length >= cells.length / 2) return true;
  return widest > (gaps.length > 1 && widest - least(gaps, Number) < 0.1 ? 3 : 1.5);
}

/** Where the table that starts at `first` ends, or `first` if that row stands alone. */
function tableEnd(lines: Line[], first: number): number {
  let lastRow = lines[first] as Line;
  let extent = extentOf([lastRow]);
  let rows = 1;
  let end = first + 1;
  for (let index = end; index < lines.length && index - end < 4; index++) {
    const [above, line] = lines.slice(index - 1, index + 1) as [Line, Line];
    if (line.y - above.y > 4 * line.size) break;
    if (isRow(lines, index)) {
      [lastRow, extent, end] = [line, extentOf([extent, line]), index + 1];
      rows++;
    } else if (end === index && (isDrawnWithin(line, above, lastRow) || isWrapped(line, above, lastRow))) end++;
    else if (widthOf(line) > 0.75 * widthOf(extent) || line.size > 1.2 * lastRow.size) break;
  }
  return rows > 1 ? end : first;
}

function isDrawnWithin(line: Line, above: Line, row: Line): boolean {
  const earlier = least(line.pieces, ({ order }) => order) < most(row.pieces, ({ order }) => order);
  return earlier && line.y - above.y < 2 * line.size;
}

/** Whether a line holds only the rest of some cells of the row above. */
export function isWrapped(line: Line, above: Line, row: Line): boolean {
  const under = (cell: Cell) => row.cells.filter((other) => overlap(cell, other) > 0);
  const continues = (cell: Cell) => {
    const [over, another] = under(cell);
    if (!over || another || isAmount(over) || isAmount(cell)) return false;
    return over === row.cells[0] ? /^\p{Ll}/u.test(cell.text) : true;
  };
  return line.y - above.y < 1.5 * line.size && line.cells.length < row.cells.length && line.cells.every(continues);
}

/** A header's upper lines stand over the columns of figures, clear of the labels. */
function headsTable(line: Line, below: Line, firstRow: Line): boolean {
  const [label, second] = firstRow.cells as [Cell, Cell];
  const clear = line.left > Math.min(label.right, second.left - 2 * line.size) - line.size;
  return (
    clear && line.left > label.left - line.size && below.y - line.y < 2 * line.size && line.size < 1.2 * firstRow.size
  );
}

/** Tables that follow each other closely are told apart by the second one's header. */
function splitAtHeaders(lines: Line[]): Line[][] {
  const { left } = extentOf(lines);
  const hasAmounts = (line: Line) => line.cells.slice(1).some(isAmount);
  const isHeading = (line: Line | undefined) =>
    line !== undefined && !line.cells.some(isAmount) && (line.cells.length > 2 || line.left > left + 10 * line.size);
  return groupWhile(lines, (line, above) => {
    if (!isHeading(line) || !hasAmounts(above)) return true;
    const gap = (line.y - above.y) / line.size;
    return gap < 1.5 || (gap < 2 && !isHeading(lines[lines.indexOf(line) + 1]));
  });
}
