import { widthOf } from "../../measure/geometry.ts";
import { groupWhile, quantile } from "../../measure/lists.ts";
import { UNSPACED } from "../characters.ts";
import { LIST_ITEM } from "./cells.ts";
import type { JoinLines } from "./line-breaks.ts";
import type { Line } from "./lines.ts";

export interface Paragraph {
  text: string;
  lines: Line[];
}

const SENTENCE_END = /[.!?:。！？؟]["'”’)」』]*$/;
/** Lines narrower than this were broken by their author, even when they are the widest around. */
const NARROWEST_COLUMN_EMS = 11;

/** Joins the lines that only the column's width broke, and keeps the breaks of addresses, verse and code. */
export function paragraphsOf(lines: Line[], region: Line[], join: JoinLines): Paragraph[] {
  const edge = quantile(
    region.map(({ right }) => right),
    0.9,
  );
  const spacings = lines.slice(1).map((line, index) => (line.y - (lines[index] as Line).y) / line.size);
  const spacing = Math.min(Math.max(quantile(spacings, 0.25), 1.15), 2.4);
  const wraps = (above: Line, line: Line) => isFull(above, line, edge) || runsOn(above, line);

  const groups = groupWhile(lines, (line, above, group) => {
    const sizes = line.size / above.size;
    if (sizes > 1.12 || sizes < 0.89) return false;
    const gap = (line.y - above.y) / line.size;
    if (runsOn(above, line) && gap < Math.max(1.7, 1.25 * spacing)) return true;
    if (gap > 1.25 * spacing) return false;
    const ended = SENTENCE_END.test(above.text);
    if (LIST_ITEM.test(line.text) && (ended || !wraps(above, line) || !/^[\d(–[-]/.test(line.text))) return false;
    if (!wraps(above, line)) return !ended && !(above.font && above.font !== line.font && group.length <= 3);
    const hangs = group.length === 1 && LIST_ITEM.test(above.text);
    return !(ended && !hangs && line.left - above.left > 0.7 * line.size);
  });

  return groups.map((group) => {
    const text = group.reduce((joined, line, index) => {
      const above = group[index - 1];
      if (!above) return line.text;
      return wraps(above, line) ? join(joined, line.text) : `${joined}\n${line.text}`;
    }, "");
    return { text, lines: group };
  });
}

/** Whether the next line's first word would not have fitted. */
function isFull(above: Line, line: Line, edge: number): boolean {
  if (widthOf(above) < NARROWEST_COLUMN_EMS * above.size || hasWideGap(above) || hasWideGap(line)) return false;
  const letters = UNSPACED.test(line.text[0] ?? "") ? 1 : `${line.text} `.indexOf(" ");
  return above.right + (widthOf(line) * (letters + 1)) / line.text.length + above.size > edge;
}

function hasWideGap({ cells, size }: Line): boolean {
  return cells.some((cell, index) => cell.left - (cells[index - 1]?.right ?? cell.left) > 4 * size);
}

/** Whether the words show that a sentence goes on, as it does beside a picture or in a narrow box. */
function runsOn(above: Line, line: Line): boolean {
  if (!/^\p{Ll}/u.test(line.text) || LIST_ITEM.test(line.text)) return false;
  if (/\p{L}[-‐\u00ad]$/u.test(above.text)) return true;
  return /[\p{L}\d,]$/u.test(above.text) && above.text.includes(" ") && widthOf(above) > 0.6 * widthOf(line);
}
