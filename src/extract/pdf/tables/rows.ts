import { type Extent, extentOf, overlap, widthOf } from "../../measure/geometry.ts";
import { groupWhile, least, most, quantile } from "../../measure/lists.ts";
import { type Cell, isAmount } from "../layout/cells.ts";
import type { JoinLines } from "../layout/line-breaks.ts";
import { drawnTogether, fontOf, type Line } from "../layout/lines.ts";
import { coverage, type Rules, rulesBetween } from "../layout/rules.ts";
import { columnOf } from "./columns.ts";
import { isWrapped } from "./find.ts";

const MAX_LINES_IN_ROW = 30;

/** A table's rows, however many lines their cells wrap to, in the sets that rules part. */
export function rowsOf(lines: Line[], columns: Extent[], rules: Rules, join: JoinLines): Line[][] {
  const extent = extentOf(columns);
  const strips = groupWhile(lines, (line, above) => coverage(rulesBetween(rules, above, line), extent) < 0.8);
  const isRuledByRow = strips.length >= 3 && strips.filter(isOneRow).length > 0.75 * strips.length;
  const valued = lines.filter(({ cells }) => cells.length > 1);
  const pitch = quantile(
    valued.slice(1).map((line, at) => line.y - (valued[at] as Line).y),
    0.25,
  );
  return strips.map((strip) => {
    if (isRuledByRow && isOneRow(strip) && !strip[0]?.text.endsWith(":")) return [merge(strip, join)];
    // A table is mostly drawn cell by cell, so the lines of one row are those that are drawn in among each other.
    const stretches = drawnTogether(strip, (line) => line.pieces);
    const joined = stretches.flatMap((set) =>
      stretches.length > 1 && isOneRow(set) && isDrawnCellByCell(set) ? [merge(set, join)] : set,
    );
    const rows = groupWhile(joined, (line, above, group) => {
      const row = merge(group, join);
      const goesOn = isWrapped(line, above, row) || labelGoesOn(row, line, columns, pitch);
      return goesOn && canBeOneRow([...group, line]);
    });
    return rows.map((set) => merge(set, join));
  });
}

/** A label's further lines may come before its figures, after them or around them. `pitch` is the usual step of a row. */
function labelGoesOn(row: Line, line: Line, columns: Extent[], pitch: number): boolean {
  const labelOf = ({ cells: [first] }: Line) => (first && columnOf(first, columns) === 0 ? first : undefined);
  const [upper, lower] = [labelOf(row), labelOf(line)];
  const step = (topOf(line) - row.y) / line.size;
  // Lines that overlap are cells centred on one row.
  if (step < 0.8) return true;
  if (step > 2 || /:(?: ?\(?\w\)?)?$/.test(upper?.text ?? "")) return false;
  const isTight = step < Math.min(1.35, (0.8 * pitch) / line.size);
  if (!upper || row.cells.length > 1) {
    if (!lower || line.cells.length > 1) return false;
    return isTight || (step < 1.5 && (!upper || /^[\p{Ll}(]/u.test(lower.text)));
  }
  if (!lower) return step < 1.5 && line.cells.some(isAmount);

  // What stands alone over a row is either the start of its label or a heading for the rows that follow.
  const labels = columns[0] as Extent;
  const isUnfinished = /[,&-]$| \p{Ll}{1,3}$/u.test(upper.text) && widthOf(upper) > 0.6 * widthOf(labels);
  if (isUnfinished || /^\p{Ll}/u.test(lower.text)) return true;
  const nextWord = (widthOf(lower) * `${lower.text} `.indexOf(" ")) / lower.text.length;
  const isFull =
    widthOf(upper) > 10 * line.size && upper.right + nextWord > labels.right && upper.right < (columns[1]?.left ?? 0);
  return fontOf(row) === fontOf(line) && (isTight || isFull || lower.text.startsWith("("));
}

function stacksOf(lines: Line[]): Cell[][] {
  const cells = lines.flatMap((line) => line.cells);
  const across = cells.toSorted((a, b) => a.left - b.left);
  const place = new Map(cells.map((cell, index) => [cell, index]));
  return groupWhile(across, (cell, _, stack) => overlap(cell, extentOf(stack)) > 0).map((stack) =>
    stack.sort((a, b) => (place.get(a) ?? 0) - (place.get(b) ?? 0)),
  );
}

/** Figures never wrap, and a wrapped cell keeps to its column. */
function canBeOneRow(lines: Line[]): boolean {
  if (lines.length === 1) return true;
  if (lines.length > MAX_LINES_IN_ROW) return false;
  if (lines.some((line, at) => at > 0 && topOf(line) - (lines[at - 1] as Line).y > 1.7 * line.size)) return false;
  const stacks = stacksOf(lines);
  const isInColumns = stacks.length >= most(lines, ({ cells }) => cells.length);
  return isInColumns && stacks.every((stack) => stack.filter(isAmount).length <= 1);
}

/** Several rows, drawn column by column, have as many lines in each. */
function isOneRow(lines: Line[]): boolean {
  return canBeOneRow(lines) && (lines.length <= 2 || stacksOf(lines).some((stack) => stack.length < lines.length));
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
