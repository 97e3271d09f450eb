import { type Extent, overlap, widthOf } from "../../measure/geometry.ts";
import { cheapest, most, sum } from "../../measure/lists.ts";
import { isAmount } from "../layout/cells.ts";
import type { JoinLines } from "../layout/line-breaks.ts";
import type { Line } from "../layout/lines.ts";
import { compact, type FoundGrid, filledCells, type Grid, type GridCell, gridCell, isTable } from "./grid.ts";
import { type Lattice, Sets } from "./lattice.ts";
import { linesOf, type Mark } from "./marks.ts";

interface Place {
  row: number;
  column: number;
  marks: Mark[];
}

/**
 * The table that a lattice rules off. There is none if the lattice is a form or a chart, or if it leaves most rows or
 * columns to white space.
 */
export function readRuled(lattice: Lattice, marks: Mark[], join: JoinLines): FoundGrid | undefined {
  const { xs, ys } = lattice;
  const extents = xs.slice(1).map((right, at) => ({ left: xs[at] as number, right }));
  const places = ys.slice(1).map((_, row) => extents.map((_, column): Place => ({ row, column, marks: [] })));
  const indexIn = (stops: number[], value: number) => stops.findLastIndex((stop) => stop <= value);
  for (const mark of marks) places[indexIn(ys, mark.y)]?.[indexIn(xs, mark.x)]?.marks.push(mark);

  const whole: Grid = places.map(() => []);
  let ragged = 0;
  const rooms = roomsOf(lattice, places.flat());
  const alone = rooms.filter((room) => room[0]?.row === room.at(-1)?.row).flat();
  const baselines = Map.groupBy(alone, ({ row }) => row);
  for (const room of rooms.flatMap((room) => byColumn(room, xs)).flatMap((room) => byRow(room, baselines))) {
    const cell = gridCell(linesOf(marksIn(room)), join);
    for (const { row, column } of room) (whole[row] as GridCell[])[column] = cell;
    if (cell.text && !isRectangle(room)) ragged += room.length;
  }
  const { grid, extents: kept } = compact({ grid: whole, extents });
  if (ragged > places.flat().length / 5 || !isTable(grid) || !isRegular(grid) || walledShare(lattice, whole) < 0.7)
    return undefined;
  if (hidesRows(grid) || hidesColumns(grid)) return undefined;
  return { grid: grid.flatMap((row) => unstacked(row, join)), extents: kept };
}

/** Most of a table's rows have the same cells. Each row of a form has its own. */
function isRegular(grid: Grid): boolean {
  const rows = grid.filter((row) => filledCells(row).length > 1);
  const patterns = Map.groupBy(rows, (row) => row.map((cell, at) => Number(cell === row[at - 1])).join(""));
  const usual = cheapest([...patterns], ([pattern, alike]) => pattern.split("1").length / 100 - alike.length);
  const merged = (usual?.[0].split("1").length ?? 1) - 1;
  return usual !== undefined && usual[1].length >= 0.4 * rows.length && merged <= usual[0].length / 3;
}

/** How many of the cells that stand side by side have a rule between them. With stripes, only every other row has. */
function walledShare({ hasLeft }: Lattice, grid: Grid): number {
  const partings = grid.flatMap((row, at) =>
    filledCells(row)
      .slice(1)
      .map((cell) => hasLeft(at, row.indexOf(cell))),
  );
  return partings.filter(Boolean).length / partings.length;
}

const marksIn = (room: Place[]): Mark[] => room.flatMap(({ marks }) => marks);
const countOf = (room: Place[], axis: "row" | "column"): number => new Set(room.map((place) => place[axis])).size;
const isRectangle = (room: Place[]): boolean => room.length === countOf(room, "row") * countOf(room, "column");
const partedBy = (room: Place[], axis: "row" | "column") => [...Map.groupBy(room, (place) => place[axis]).values()];

/** The sets of places that no rule parts. */
function roomsOf({ xs, hasLeft, hasTop }: Lattice, places: Place[]): Place[][] {
  const sets = new Sets();
  for (const [at, { row, column }] of places.entries()) {
    if (column > 0 && !hasLeft(row, column)) sets.join(at, at - 1);
    if (row > 0 && !hasTop(row, column)) sets.join(at, at - (xs.length - 1));
  }
  return [...Map.groupBy(places, (_, at) => sets.find(at)).values()];
}

/** Some rows lack the upright rules, and keep to the columns all the same. */
function byColumn(room: Place[], xs: number[]): Place[][] {
  if (countOf(room, "column") === 1) return [room];
  const cells = linesOf(marksIn(room)).flatMap((line) => line.cells);
  const crosses = cells.some((cell) => xs.some((x) => x > cell.left + 1 && x < cell.right - 1));
  const filled = room.filter(({ marks }) => marks.length > 0);
  return !crosses && countOf(filled, "column") > 1 ? partedBy(room, "column") : [room];
}

/** A column may lack the level rules. Its lines then stand level with their rows', while a merged cell's run on. */
function byRow(room: Place[], others: Map<number, Place[]>): Place[][] {
  const rows = partedBy(room, "row").filter((row) => marksIn(row).length > 0);
  if (rows.length < 2) return [room];
  const texts = rows.map((row) => linesOf(marksIn(row)));
  const isLevel = (lines: Line[], at: number) =>
    marksIn(others.get(rows[at]?.[0]?.row ?? -1) ?? []).some(({ run }) =>
      lines.some(({ y, size }) => Math.abs(run.y - y) < size / 5),
    );
  const runOn = texts.slice(1).filter(([line]) => /^[\p{Ll}(]/u.test(line?.text ?? "")).length;
  const isList = rows.length > 2 || texts.every(([line]) => line && isAmount(line));
  return isList && runOn < rows.length / 4 && texts.filter(isLevel).length > 0.75 * rows.length
    ? partedBy(room, "row")
    : [room];
}

const isFigureLine = (line: Line): boolean => line.cells.every(isAmount) && !line.text.startsWith("(");
const figuresIn = ({ lines }: GridCell): number => {
  const figures = lines.filter(({ cells }) => cells.every(isAmount));
  return figures.length > lines.length / 2 ? lines.filter(isFigureLine).length : 0;
};

/** Whether most lines are rows that share a pair of rules with others, and can't be told apart by counting them. */
function hidesRows(grid: Grid): boolean {
  const depthOf = (row: GridCell[]) => most(row, ({ lines }) => lines.length);
  const isList = (cell: GridCell) => cell.lines.length >= 4 && !runsOn(cell);
  const isStack = (row: GridCell[], at: number) =>
    row.some((cell) => figuresIn(cell) > 1)
      ? !stacksOf(row)
      : at > 0 && grid.length <= 3 && filledCells(row).filter(isList).length > 1;
  return sum(grid.filter(isStack), depthOf) > sum(grid, depthOf) / 2;
}

function hidesColumns(grid: Grid): boolean {
  const isInColumns = (line: Line) =>
    widthOf(line) > 25 * line.size &&
    line.cells.some(
      (cell, at) => at > 0 && !isAmount(cell) && overlap(cell, line.cells[at - 1] as Extent) < -2 * line.size,
    );
  if (
    filledCells(grid.flat()).some(
      ({ lines }) => lines.length > 3 && lines.filter(isInColumns).length > lines.length / 4,
    )
  )
    return true;
  const isParted = ({ lines }: GridCell) =>
    lines.filter(({ cells }) => cells.slice(1).some((cell) => isAmount(cell) && !cell.text.startsWith("("))).length >
    lines.length / 2;
  return (grid[0] ?? []).some((_, column) => {
    const cells = filledCells(grid.map((row) => row[column] as GridCell));
    return (
      sum(cells.filter(isParted), ({ lines }) => lines.length) >
      Math.max(1, sum(cells, ({ lines }) => lines.length) / 2)
    );
  });
}

const runsOn = ({ lines }: GridCell): boolean =>
  lines.slice(1).filter(({ text }) => /^[\p{Ll}(]/u.test(text)).length >= lines.length / 4;

/** Rows may share a pair of rules, and the labels on their left. The other cells then have a line for each row. */
function stacksOf(row: GridCell[]): GridCell[] | undefined {
  const depth = most(row, figuresIn);
  const cells = filledCells(row);
  const stacks = cells.slice(
    Math.max(
      0,
      cells.findIndex((cell) => cell.lines.length > 1 && !runsOn(cell)),
    ),
  );
  return depth > 1 && stacks.length > 1 && stacks.every(({ lines }) => lines.length === depth) ? stacks : undefined;
}

function unstacked(row: GridCell[], join: JoinLines): Grid {
  const stacks = stacksOf(row);
  if (!stacks?.[0]) return [row];
  return stacks[0].lines.map((_, at) => {
    const parts = new Map(stacks.map((cell) => [cell, gridCell(cell.lines.slice(at, at + 1), join)]));
    return row.map((cell) => parts.get(cell) ?? cell);
  });
}
