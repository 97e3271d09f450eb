import { type Extent, extentOf, overlap } from "../../measure/geometry.ts";
import { least, most } from "../../measure/lists.ts";
import type { JoinLines } from "../layout/line-breaks.ts";
import type { TaggedTable } from "../structure.ts";
import { findColumns, nearestColumn } from "./columns.ts";
import { compact, type FoundGrid, filledCells, type Grid, type GridCell, gridCell, isTable } from "./grid.ts";
import { linesOf, type Mark, type MarksByTag } from "./marks.ts";

const MAX_COLUMNS = 100;

interface StatedCell extends GridCell, Extent {
  marks: Mark[];
  rowSpan: number;
  columnSpan: number;
}

/** The table as the file states it, unless that is at odds with the page or it only lays the page out. */
export function readTagged(table: TaggedTable, marksByTag: MarksByTag, join: JoinLines): FoundGrid | undefined {
  const rows = table.map((row) =>
    row.map(({ tags, ...stated }): StatedCell => {
      const marks = tags.flatMap((tag) => marksByTag.get(tag) ?? []);
      return { ...gridCell(linesOf(marks), join), ...stated, ...extentOf(marks.map(({ run }) => run)), marks };
    }),
  );
  const placed = bySpans(rows) ?? byPlace(rows);
  const found = placed && compact(placed);
  return found && isTable(found.grid) ? found : undefined;
}

function bySpans(rows: StatedCell[][]): FoundGrid | undefined {
  const whole: StatedCell[][] = rows.map(() => []);
  for (const [at, row] of rows.entries()) {
    let column = 0;
    for (const cell of row) {
      while (whole[at]?.[column]) column++;
      if (column + cell.columnSpan > MAX_COLUMNS) return undefined;
      for (const covered of whole.slice(at, at + cell.rowSpan)) {
        for (let offset = 0; offset < cell.columnSpan; offset++) covered[column + offset] = cell;
      }
      column += cell.columnSpan;
    }
  }
  const grid = whole.filter((row) => row.some(({ text }) => text));
  const width = most(grid, ({ length }) => length);
  if (grid.length === 0 || grid.some((row) => row.filter(Boolean).length < width)) return undefined;

  // Rows that each lack one empty cell, a debit or a credit, are of equal length all the same.
  const isFull = grid.flat().every(({ text, columnSpan }) => text && columnSpan === 1);
  if (isFull && findColumns(grid.map((cells) => ({ cells }))).length > width) return undefined;

  const extents: Extent[] = [];
  let reached = Number.NEGATIVE_INFINITY;
  for (let column = 0; column < width; column++) {
    const cellsApartFrom = (...sides: number[]) =>
      grid.flatMap((row) => (sides.some((side) => row[column + side] === row[column]) ? [] : (row[column] ?? [])));
    const marksOf = (cells: StatedCell[]) => cells.flatMap(({ marks }) => marks);
    if (least(marksOf(cellsApartFrom(-1)), ({ x }) => x) <= reached) return undefined;
    reached = Math.max(
      reached,
      most(marksOf(cellsApartFrom(1)), ({ x }) => x),
    );
    extents.push(extentOf(cellsApartFrom(-1, 1)));
  }
  return { grid, extents };
}

/** Many programs leave out empty cells. The tags still give the rows and their cells, and the page the columns. */
function byPlace(rows: StatedCell[][]): FoundGrid | undefined {
  const filled = rows.map((row) => row.filter(({ text }) => text)).filter(({ length }) => length > 0);
  const extents = findColumns(filled.map((cells) => ({ cells })));
  const isPlain = (cell: StatedCell) =>
    cell.rowSpan * cell.columnSpan === 1 && extents.filter((column) => overlap(column, cell) > 0).length === 1;
  const fits = (row: StatedCell[]) => row.length === 1 || row.every(isPlain);
  if (!filled.every(fits) || (filled[0]?.length ?? 0) < extents.length - 1 || extents.length > MAX_COLUMNS)
    return undefined;
  const grid: Grid = filled.map((row) =>
    extents.map((_, at) => row.find((cell) => nearestColumn(cell, extents) === at) ?? { text: "", lines: [] }),
  );
  return grid.every((row, at) => filledCells(row).length === filled[at]?.length) ? { grid, extents } : undefined;
}
