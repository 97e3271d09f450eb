import type { Content } from "../sections.ts";
import { flatten, hasText, lengthOf, textsOf } from "./contents.ts";
import { GRID_SAMPLE_ROWS } from "./first-rows.ts";
import { Grid } from "./grid.ts";

/** As in HTML, a row leaves out the places that a merged cell covers. */
export interface Cell {
  contents: Content[];
  columnSpan?: number | undefined;
  rowSpan?: number | undefined;
  /** Word doesn't count the rows of a merged cell: it marks each further one. */
  continuesAbove?: boolean;
}

/** Empty or covered places in a row keep their columns, up to this many at a stretch. */
export const WIDEST_GAP = 256;
const WIDEST_ROW = 16_384;
/** A merged cell up to this long is a label, which is repeated so that each row makes sense alone. */
export const LONGEST_LABEL = 200;
/** A cell this long with a structure of its own is a column of the page. */
const LONGEST_DATA_CELL = 1000;

/** A table of any length, a row at a time. One that only lays out a page gives its cells' contents in order. */
export class Table {
  readonly #grid = new Grid();
  #sample: Cell[][] = [];
  #use: "data" | "layout" | undefined;
  /** For each column, the cell that was last placed in it. */
  readonly #above: { label: string; lastRow: number }[] = [];
  #row = 0;
  /** Where the names in the header begin. */
  readonly #namedColumns = new Set<number>();

  add(cells: Cell[]): Content[] {
    if (this.#use === "layout") return cells.flatMap((cell) => cell.contents);
    if (this.#use === "data") return this.#grid.add(this.#place(cells));
    return this.#sample.push(cells) < GRID_SAMPLE_ROWS ? [] : this.#decide();
  }

  end(): Content[] {
    return [...this.#decide(), ...this.#grid.end()];
  }

  #decide(): Content[] {
    this.#use ??= isLayout(this.#sample) ? "layout" : "data";
    return this.#sample.splice(0).flatMap((cells) => this.add(cells));
  }

  #place(cells: Cell[]): string[] {
    const row: string[] = [];
    const index = this.#row++;
    const texts = cells.map((cell) => flatten(cell.contents));
    const isHeader = this.#namedColumns.size === 0 && texts.filter(Boolean).length > 1;
    const fillFromAbove = (): void => {
      for (let over = this.#above[row.length]; over && over.lastRow >= index; over = this.#above[row.length]) {
        row.push(over.label);
      }
    };
    for (const [at, cell] of cells.entries()) {
      fillFromAbove();
      const text = texts[at] || (cell.continuesAbove && this.#above[row.length]?.label) || "";
      const label = text.length <= LONGEST_LABEL ? text : "";
      const lastRow = index + (cell.rowSpan ?? 1) - 1;
      const span = row.length < WIDEST_ROW ? Math.min(Math.max(cell.columnSpan ?? 1, 1), WIDEST_GAP) : 1;
      const start = row.length;
      if (isHeader && text) this.#namedColumns.add(start);
      for (let column = start; column < start + span; column++) {
        // A value holds for each named column that it covers. A row's own name, as in "Total", does not.
        const isShown = column === start || isHeader || (start > 0 && this.#namedColumns.has(column));
        this.#above[column] = { label: isShown ? label : "", lastRow };
        row.push(column === start ? text : isShown ? label : "");
      }
    }
    if (!texts.some(Boolean)) return [];
    fillFromAbove();
    return row;
  }
}

export function wholeTable(rows: Cell[][]): Content[] {
  const table = new Table();
  return [...rows.flatMap((cells) => table.add(cells)), ...table.end()];
}

function isLayout(rows: Cell[][]): boolean {
  const filled = rows.map((cells) => cells.map(({ contents }) => contents.filter(hasText)).filter((c) => c.length > 0));
  if (filled.every((cells) => cells.length <= 1)) return true;
  const isStructured = (contents: Content[]): boolean =>
    contents.length > 1 && contents.some(({ kind }) => kind !== "paragraph" && kind !== "list");
  const isPageColumn = (contents: Content[]): boolean =>
    rows.length === 1
      ? contents.length > 1
      : isStructured(contents) && lengthOf(contents.flatMap(textsOf)) > LONGEST_DATA_CELL;
  return filled.some((cells) => cells.some(isPageColumn));
}
