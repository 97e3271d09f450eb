import { isYear } from "../../flow/first-rows.ts";
import { areAligned, type Extent, extentOf, overlap, widthOf } from "../../measure/geometry.ts";
import { least, most } from "../../measure/lists.ts";
import { type Cell, isAmount, isPlaceholder } from "../layout/cells.ts";
import { interlocks, type Line } from "../layout/lines.ts";
import { coverage, type Rules, rulesBetween } from "../layout/rules.ts";
import { MAX_HEADER_LINES } from "./header.ts";

export interface Stretch {
  isTable: boolean;
  lines: Line[];
}

/** How many rows back a table shows where its columns are. */
const RECENT_ROWS = 12;
const MOST_LINES_BETWEEN_ROWS = 4;

/** Parts a region's lines into tables and the text between them. */
export function findTables(lines: Line[], rules: Rules): Stretch[] {
  const stretches: Stretch[] = [];
  let done = 0;
  for (let first = 0; first < lines.length; first++) {
    const end = isRow(lines, first) ? tableEnd(lines, first, rules) : first;
    if (end === first) continue;
    let start = first;
    while (start > done && headsTable(lines[start - 1] as Line, lines[start] as Line, lines[first] as Line)) start--;
    start = Math.min(start, ruledStart(lines, done, start, extentOf(lines.slice(first, end)), rules));
    stretches.push({ isTable: false, lines: lines.slice(done, start) });
    stretches.push({ isTable: true, lines: lines.slice(start, end) });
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
  if (cells.slice(1).filter((cell) => isAmount(cell) || isYear(cell.text)).length >= cells.length / 2) return true;
  return widest > (gaps.length > 1 && widest - least(gaps, Number) < 0.1 ? 3 : 1.5);
}

/** Where the table that starts at `first` ends, or `first` if that row stands alone. */
function tableEnd(lines: Line[], first: number, rules: Rules): number {
  let last = lines[first] as Line;
  let extent = extentOf([last]);
  const rows = [last];
  let end = first + 1;
  for (let index = end; index < lines.length; index++) {
    const [above, line] = [lines[index - 1], lines[index]] as [Line, Line];
    const isWalled = areWalledAlike(last, line, rules);
    if (!isWalled && (index - end >= MOST_LINES_BETWEEN_ROWS || line.y - above.y > 4 * line.size)) break;
    if (isRow(lines, index)) {
      if (isNote(line, last) || (!isWalled && startsAnother(lines, index, rows))) break;
      [last, extent, end] = [line, extentOf([extent, line]), index + 1];
      rows.push(line);
    } else if (
      end === index &&
      (interlocks(line, above) || isDrawnWithin(line, above, last) || isWrapped(line, above, last))
    )
      end++;
    else if (!isWalled && isProse(line, last, extent)) break;
  }
  return rows.length > 1 ? end : first;
}

/** Whether a line that is no row is too wide or too large to be a label, or a part of a wrapped cell. */
function isProse(line: Line, row: Line, table: Extent): boolean {
  if (row.cells.slice(1).some(({ left }) => Math.abs(left - line.left) < line.size / 4)) return false;
  return widthOf(line) > 0.75 * widthOf(extentOf([table, line])) || line.size > 1.2 * row.size;
}

/** A footnote's mark stands apart like a label, but its text runs on under the figures. */
function isNote({ cells: [mark, note, more] }: Line, row: Line): boolean {
  if (!mark || !note || more || mark.text.length > 3) return false;
  return row.cells.filter((cell) => isAmount(cell) && overlap(cell, note) > 0).length > 1;
}

/** Whether an upright rule that parts a row's cells runs on to a later line. */
function areWalledAlike(row: Line, line: Line, { down }: Rules): boolean {
  return down.some(
    ({ at, from, to }) =>
      at > Math.min(row.left, line.left) && at < row.right && from < row.y && to > line.y - line.size / 2,
  );
}

/** A header starts under a rule that is as wide as the table, if only short lines come between. */
function ruledStart(lines: Line[], earliest: number, start: number, table: Extent, rules: Rules): number {
  let found = start;
  for (let at = start - 1; at >= Math.max(earliest, start - MAX_HEADER_LINES); at--) {
    const [line, below] = [lines[at], lines[at + 1]] as [Line, Line];
    const isRuled = (upper: Line | undefined, lower: Line) => coverage(rulesBetween(rules, upper, lower), table) > 0.9;
    const isShort = line.cells.every((cell) => widthOf(cell) < 0.6 * widthOf(table));
    if (!isShort || below.y - line.y > 3 * line.size || (isRuled(line, below) && line.cells.length < 2)) break;
    if (isRuled(lines[at - 1], line)) found = at;
  }
  return found;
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
  const isLess = line.cells.length < row.cells.length || line.left > row.left + line.size / 2;
  return line.y - above.y < 1.5 * line.size && isLess && line.cells.every(continues);
}

/** A header's upper lines stand over the columns of figures, clear of the labels. */
function headsTable(line: Line, below: Line, firstRow: Line): boolean {
  if (interlocks(below, line)) return true;
  const [label, second] = firstRow.cells as [Cell, Cell];
  const clear = line.left > Math.min(label.right, second.left - 2 * line.size) - line.size;
  return (
    clear && line.left > label.left - line.size && below.y - line.y < 2 * line.size && line.size < 1.2 * firstRow.size
  );
}

/** Tables that follow each other closely are told apart by the second one's header, or by its other columns. */
function startsAnother(lines: Line[], at: number, rows: Line[]): boolean {
  const [above, line, last] = [lines[at - 1], lines[at], rows.at(-1)] as [Line, Line, Line];
  const pitch = last.y - (rows.at(-2)?.y ?? last.y - line.size);
  if (line.y - last.y < Math.max(1.5 * line.size, Math.min(1.3 * pitch, 3 * line.size))) return false;
  const recent = rows.slice(-RECENT_ROWS);
  const values = line.cells.slice(1);
  const known = recent.flatMap(({ cells }) => cells.slice(1));
  const inColumns = values.filter((cell) => known.some((other) => areAligned(cell, other, line.size)));
  const followsText = above !== last && above.left < extentOf(recent).left + line.size;
  if (followsText && recent.length > 2 && values.length > 1 && inColumns.length < values.length / 2) return true;

  const amounts = known.filter(isAmount);
  if (amounts.length === 0 || hasAmounts(line) || values.some(isPlaceholder)) return false;
  const overAmounts = values.filter((cell) => amounts.some((amount) => overlap(cell, amount) > -line.size));
  const isNames =
    overAmounts.length >= Math.min(2, amounts.length / recent.filter(hasAmounts).length) ||
    values.some(({ text }) => isYear(text)) ||
    line.left > extentOf(recent).left + 10 * line.size;
  return isNames && lines.slice(at + 1, at + MAX_HEADER_LINES).some(hasAmounts);
}

const hasAmounts = (line: Line): boolean => line.cells.slice(1).some(isAmount);
