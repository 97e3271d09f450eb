import { tooLarge } from "../container/faults.ts";
import type { Content } from "../sections.ts";
import { lengthOf, paragraph, textsOf } from "./contents.ts";
import { GRID_SAMPLE_ROWS, isFigure, isYear, openGrid } from "./first-rows.ts";

const LONGEST_ROW = 8_000_000;
const MOST_TITLES = 5;
const LONGEST_GROUP = 200;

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
      const ended = this.#titles && isHeaderBeside(row, this.#lastFullRow) ? this.#restart() : [];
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
    return withWholeHeader(openGrid(rows.map((row) => this.#withoutMargin(row))));
  }

  #withoutMargin(row: string[]): string[] {
    return row.slice(Math.min(this.#margin, row.findIndex(Boolean)));
  }
}

/** A header may have two rows, as when "Sales" spans "2023" and "2024". Each column is then named by both. */
function withWholeHeader(contents: Content[]): Content[] {
  const at = contents.findIndex(({ kind }) => kind === "table");
  const [upper = [], lower = [], data = []] = contents.slice(at, at + 3).map(textsOf);
  if (!upper.some(Boolean) || !isHeaderBeside(lower, data) || lower.filter(Boolean).length < 2) return contents;
  const groups = upper.filter(Boolean);
  if (groups.length === 1)
    return contents.toSpliced(at, 2, paragraph(groups.join("")), { kind: "table", columns: lower });
  if (groups.some(({ length }) => length > LONGEST_GROUP)) return contents;

  if (isDateline(upper, lower))
    return contents.toSpliced(at, 2, { kind: "table", columns: lower.with(0, groups.join(", ")) });

  let [group, spans, isNamed] = ["", false, false];
  const columns = Array.from({ length: Math.max(upper.length, lower.length) }, (_, column) => {
    const [above = "", below = ""] = [upper[column], lower[column]];
    spans ||= isNamed && below !== "" && (above === "" || above === group);
    isNamed ||= above !== "";
    // A name with values and no other name under it is that one column's.
    if (above) group = !below && data[column] ? "" : above;
    return below && below !== group ? `${group} ${below}`.trim() : above;
  });
  return spans ? contents.toSpliced(at, 2, { kind: "table", columns }) : contents;
}

/** Statements put a unit at the left above the names, and their period at the right. Both hold for the whole table. */
function isDateline(upper: string[], lower: string[]): boolean {
  const hasYear = (cell: string): boolean => /\b(?:19|20)\d\d\b/.test(cell);
  const names = lower.filter(Boolean);
  const isAtEdges = !lower[0] && !upper.slice(1, -1).some(Boolean) && upper.length === lower.length;
  return isAtEdges && hasYear(upper.at(-1) ?? "") && !names.some(hasYear) && new Set(names).size === names.length;
}

/** A header holds no figures except a run of years, and has a name where `data` has a figure. */
function isHeaderBeside(row: string[], data: string[]): boolean {
  const figures = row.filter(isFigure);
  if (figures.length === 1 || !figures.every(isYear)) return false;
  const replacesFigure = (cell: string, column: number): boolean =>
    /[\p{L}\d]/u.test(cell) && isFigure(data[column] ?? "") && !(isYear(cell) && isYear(data[column] ?? ""));
  return row.some(replacesFigure);
}
