import { tooLarge } from "../container/faults.ts";
import { GRID_SAMPLE_ROWS, isFigure, isYear, openGrid } from "../grid.ts";
import type { Content } from "../sections.ts";
import { lengthOf } from "./contents.ts";

const LONGEST_ROW = 8_000_000;
const MOST_TITLES = 5;

/**
 * Rows of text, one at a time, as tables with their titles and headers. A sheet often stacks several tables with blank
 * rows between them, and the figures of one must not be filed under the column names of another.
 */
export class Grid {
  /** The first rows of the current table, until they have been given out. */
  #sample: string[][] | undefined = [];
  /** The empty columns to its left. */
  #margin = 0;
  #lastFullRow: string[] = [];
  /** Rows of one cell that follow a blank row. They may be the titles of the next table. */
  #titles: string[][] | undefined;

  add(row: string[]): Content[] {
    if (lengthOf(row) > LONGEST_ROW) throw tooLarge("a single row in it is enormous");
    const filled = row.filter(Boolean).length;
    if (filled === 0) this.#titles ??= [];
    else if (filled === 1 && this.#titles && this.#titles.length < MOST_TITLES) this.#titles.push(row);
    else {
      const ended = this.#titles && startsTable(row, this.#lastFullRow) ? this.#restart() : [];
      if (filled > 1) this.#lastFullRow = row;
      return [...ended, ...this.#releaseTitles(), ...this.#take(row)];
    }
    return [];
  }

  end(): Content[] {
    return [...this.#releaseTitles(), ...this.#open()];
  }

  #restart(): Content[] {
    const ended = this.#open();
    this.#sample = [];
    return ended;
  }

  #releaseTitles(): Content[] {
    const titles = this.#titles ?? [];
    this.#titles = undefined;
    return titles.flatMap((title) => this.#take(title));
  }

  #take(row: string[]): Content[] {
    if (!this.#sample) return [{ kind: "row", cells: this.#withoutMargin(row) }];
    return this.#sample.push(row) < GRID_SAMPLE_ROWS ? [] : this.#open();
  }

  #open(): Content[] {
    const rows = this.#sample ?? [];
    this.#sample = undefined;
    if (rows.length === 0) return [];
    this.#margin = Math.min(...rows.map((row) => row.findIndex(Boolean)));
    return openGrid(rows.map((row) => this.#withoutMargin(row)));
  }

  #withoutMargin(row: string[]): string[] {
    return row.slice(Math.min(this.#margin, row.findIndex(Boolean)));
  }
}

/** A header holds no figures except a run of years. It has words where the row before had a figure, or reaches further. */
function startsTable(row: string[], before: string[]): boolean {
  const figures = row.filter(isFigure);
  if (before.length === 0 || figures.length === 1 || !figures.every(isYear)) return false;
  const replacesFigure = (cell: string, column: number): boolean =>
    /[\p{L}\d]{2}/u.test(cell) && isFigure(before[column] ?? "") && !(isYear(cell) && isYear(before[column] ?? ""));
  return row.some(replacesFigure) || row.findLastIndex(Boolean) > before.findLastIndex(Boolean) + 1;
}
