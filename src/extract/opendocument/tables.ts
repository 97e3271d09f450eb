import { attribute, children, descendants, integerAttribute, type XmlElement } from "../container/xml-element.ts";
import { hasText, paragraph } from "../flow/contents.ts";
import type { Findings } from "../flow/findings.ts";
import { type Cell, WIDEST_GAP, wholeTable } from "../flow/table.ts";
import type { Content } from "../sections.ts";

type CellReader = (cell: XmlElement) => Content[];

/** Filling a whole column with one value repeats it a million times in a few bytes. */
const MOST_REPEATS = 1000;
const REPEATS_CUT = `Rows or cells that repeat more than ${MOST_REPEATS} times were read only that often.`;

/** A table inside a cell, frame or slide. Its repeats are cut short, since those of nested tables would multiply. */
export function readTable(table: XmlElement, read: CellReader): Content[] {
  const repeatsOf = (cell: XmlElement): number =>
    descendants(cell, "table").length > 0 ? 1 : repeats(cell, "columns");
  return wholeTable(descendants(table, "table-row").map((row) => cellsOf(row, read, repeatsOf)));
}

/** A row as often as it stands in the sheet. The empty rows that pad a sheet are given once. */
export function repeatedRows(row: XmlElement, read: CellReader, findings: Findings): Cell[][] {
  const noted = (count: number): number => {
    if (count > MOST_REPEATS) findings.warnings.add(REPEATS_CUT);
    return count;
  };
  const cells = cellsOf(row, read, (cell) => noted(repeats(cell, "columns")));
  return new Array(cells.length > 0 ? Math.min(noted(repeats(row, "rows")), MOST_REPEATS) : 1).fill(cells);
}

function cellsOf(row: XmlElement, read: CellReader, repeatsOf: (cell: XmlElement) => number): Cell[] {
  const cells: Cell[] = [];
  let gap = 0;
  for (const element of children(row, "table-cell")) {
    const shown = read(element).filter(hasText);
    const contents = shown.length > 0 ? shown : storedValue(element);
    const columnSpan = integerAttribute(element, "number-columns-spanned");
    const rowSpan = integerAttribute(element, "number-rows-spanned");
    if (contents.length === 0 && (columnSpan ?? 1) === 1 && (rowSpan ?? 1) === 1) {
      gap += repeats(element, "columns");
      continue;
    }
    for (gap = Math.min(gap, WIDEST_GAP); gap > 0; gap--) cells.push({ contents: [] });
    const copies = cells.length < MOST_REPEATS ? Math.min(repeatsOf(element), MOST_REPEATS) : 1;
    for (let copy = 0; copy < copies; copy++) cells.push({ contents, columnSpan, rowSpan });
  }
  return cells;
}

/** An editor saves what a cell shows as its paragraph. A script may save only the value. */
function storedValue(cell: XmlElement): Content[] {
  const type = attribute(cell, "value-type");
  const stored = attribute(cell, "value") ?? attribute(cell, `${type}-value`);
  if (!stored) return [];
  return [paragraph(type === "percentage" ? `${Number((Number(stored) * 100).toPrecision(15))}%` : stored)];
}

function repeats(element: XmlElement, along: "rows" | "columns"): number {
  return Math.max(integerAttribute(element, `number-${along}-repeated`) ?? 1, 1);
}
