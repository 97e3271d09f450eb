import { type Column, describeColumns, isPlaceholder } from "./columns.ts";
import type { DayOrder } from "./days.ts";
import { readFigure } from "./figures.ts";
import { type Grid, linesOf, rowOf } from "./grids.ts";
import { findTotals } from "./totals.ts";

/** What keeps a question within a Worker's 128 MB. Characters are those of the whole document. */
export const LIMITS = { characters: 16_000_000, rows: 500_000, groups: 100_000 };

const SAMPLE = { rows: 600, cells: 12_000 };

/** A grid with typed columns. */
export class Table {
  readonly grid: Grid;
  readonly columns: Column[];
  /** How to read 04/05/2026 in a column that doesn't show it. */
  readonly usualOrder: DayOrder;
  #totals: Set<number> | undefined;

  constructor(grid: Grid, usualOrder: DayOrder = "dayFirst") {
    this.grid = grid;
    this.usualOrder = usualOrder;
    this.columns = describeColumns(grid.header, sampleOf(grid));
  }

  column(name: string | undefined): Column | undefined {
    return this.columns.find((column) => column.name === name);
  }

  orderOf({ order }: Column): DayOrder {
    return order === "either" ? this.usualOrder : order;
  }

  /** The places of the rows that only sum up others. */
  get totals(): Set<number> {
    this.#totals ??= findTotals(() => this.#allRows(), this.columns);
    return this.#totals;
  }

  /** Every row but the totals. A row's empty cells at the end are missing. */
  *rows(): Generator<string[]> {
    const { totals, grid } = this;
    let place = -1;
    for (const line of linesOf(grid)) {
      if (totals.has(++place)) continue;
      const cells = rowOf(grid, line);
      if (place > 0 || !holdsUnits(cells, this.columns)) yield cells;
    }
  }

  *#allRows(): Generator<string[]> {
    for (const line of linesOf(this.grid)) yield rowOf(this.grid, line);
  }
}

/** A second line of the header, such as "kg" and "EUR". */
function holdsUnits(cells: string[], columns: Column[]): boolean {
  const underFigures = columns.filter(({ kind }) => kind === "figure").map(({ at }) => cells[at] ?? "");
  const isUnit = (cell: string): boolean =>
    !isPlaceholder(cell) && readFigure(`1 ${cell.replace(/[()[\]]/g, "")}`) !== null;
  const isNamed = columns.some(({ kind, at }) => kind === "text" && /^[^([]/.test(cells[at] ?? ""));
  return !isNamed && !/\d/.test(cells.join("")) && underFigures.some(isUnit);
}

/** Rows from all over the table, at uneven steps so that a pattern in it can't hide values. */
function sampleOf(grid: Grid): string[][] {
  const wanted = Math.min(SAMPLE.rows, SAMPLE.cells / Math.max(1, grid.header.length));
  const step = Math.max(1, grid.lines / wanted);
  const sample: string[][] = [];
  let [place, next] = [0, 0];
  for (const line of linesOf(grid)) {
    if (place++ < next) continue;
    sample.push(rowOf(grid, line));
    next = Math.floor((sample.length + ((sample.length * Math.SQRT2) % 1)) * step);
  }
  return sample;
}
