import { decodeXml } from "../../container/xml.ts";
import { children, integerAttribute } from "../../container/xml-element.ts";
import { Grid } from "../../flow/grid.ts";
import { LONGEST_LABEL, WIDEST_GAP } from "../../flow/table.ts";
import type { Content } from "../../sections.ts";
import type { Part } from "../package.ts";
import type { CellReader } from "./cells.ts";

const CONTAINERS = [
  "worksheet",
  "sheetData",
  "mergeCells",
  "hyperlinks",
  "dataValidations",
  "extLst",
  "ext",
  "conditionalFormattings",
];
/** Merged ranges are listed after the cells, so finding them takes a pass of its own. Data dumps have none. */
const LARGEST_MERGED_SHEET = 32 * 1024 * 1024;
const MERGED_RANGE = /mergeCell\s+ref=["']([A-Z]{1,3})(\d+):[A-Z]{1,3}(\d+)["']/g;

export async function* readCells(sheet: Part, readCell: CellReader): AsyncGenerator<Content[]> {
  const mergedDownTo = await mergedRanges(sheet);
  const labels = new Map<number, { text: string; lastRow: number }>();
  const grid = new Grid();
  let [row, lastFilledRow] = [0, 0];
  for await (const element of sheet.stream(sheet.name, CONTAINERS)) {
    if (element.name !== "row") continue;
    row = integerAttribute(element, "r") ?? row + 1;
    const filled = new Map<number, string>();
    let column = -1;
    for (const cell of children(element, "c")) {
      column = cell.attributes.r ? columnIndex(cell.attributes.r) : column + 1;
      const text = readCell(cell).trim();
      if (!text) continue;
      filled.set(column, text);
      const lastRow = mergedDownTo.size > 0 && mergedDownTo.get(`${column} ${row}`);
      if (lastRow && text.length <= LONGEST_LABEL) labels.set(column, { text, lastRow });
    }
    if (filled.size === 0) continue;
    if (row > lastFilledRow + 1) yield grid.add([]);
    lastFilledRow = row;
    for (const [at, { text, lastRow }] of labels) {
      if (lastRow < row) labels.delete(at);
      else if (!filled.has(at)) filled.set(at, text);
    }
    yield grid.add(inColumns(filled));
  }
  yield grid.end();
}

function inColumns(filled: Map<number, string>): string[] {
  const cells: string[] = [];
  let previous = -1;
  for (const [column, text] of [...filled].sort(([a], [b]) => a - b)) {
    for (let gap = Math.min(column - previous - 1, WIDEST_GAP); gap > 0; gap--) cells.push("");
    cells.push(text);
    previous = column;
  }
  return cells;
}

/** The last row of each range that covers several, by the column and row of its first cell. */
async function mergedRanges(sheet: Part): Promise<Map<string, number>> {
  const ranges = new Map<string, number>();
  if (sheet.zip.sizeOf(sheet.name) > LARGEST_MERGED_SHEET) return ranges;
  let window = "";
  for await (const text of decodeXml(sheet.zip.stream(sheet.name))) {
    window = window.slice(-100) + text;
    for (const [, column = "", first, last] of window.matchAll(MERGED_RANGE)) {
      if (first !== last) ranges.set(`${columnIndex(column)} ${first}`, Number(last));
    }
  }
  return ranges;
}

/** From 0, of a reference such as `AB12`. */
function columnIndex(reference: string): number {
  let number = 0;
  for (let at = 0; at < 3 && reference.charCodeAt(at) >= 65; at++)
    number = number * 26 + (reference.charCodeAt(at) & 31);
  return number - 1;
}
