import { type Extent, extentOf, overlap } from "../../measure/geometry.ts";
import { cheapest, groupWhile } from "../../measure/lists.ts";
import { type Cell, isAmount } from "../layout/cells.ts";
import type { Run } from "../layout/frames.ts";
import type { Line } from "../layout/lines.ts";

/** A gutter may be crossed by this share of the cells on its emptier side, since some cells span columns. */
const CROSSING_SHARE = 0.3;

/** The stretches in which cells stand, between the gutters that few of them cross. */
export function findColumns(lines: { cells: Extent[] }[]): Extent[] {
  const edges = lines
    .flatMap(({ cells }) => (cells.length > 1 ? cells : []))
    .flatMap(({ left, right }) => [
      { x: left, step: 1 },
      { x: right, step: -1 },
    ])
    .sort((a, b) => a.x - b.x || a.step - b.step);
  const columns: Extent[] = [];
  let left = edges[0]?.x ?? 0;
  let [depth, peak] = [0, 0];
  let gutter: (Extent & { depth: number }) | undefined;
  for (const [at, { x, step }] of edges.entries()) {
    depth += step;
    if (gutter && step > 0 && gutter.depth <= CROSSING_SHARE * Math.min(peak, depth)) {
      columns.push({ left, right: gutter.left });
      [left, peak, gutter] = [gutter.right, depth, undefined];
    } else if (depth >= peak) [peak, gutter] = [depth, undefined];
    else if (depth < (gutter?.depth ?? peak)) gutter = { left: x, right: edges[at + 1]?.x ?? x, depth };
  }
  return edges.length > 0 ? [...columns, { left, right: edges.at(-1)?.x ?? left }] : [];
}

export function nearestColumn(cell: Extent, columns: Extent[]): number {
  return columns.indexOf(cheapest(columns, (column) => -overlap(column, cell)) as Extent);
}

/** A cell that spans columns stands in the first of them. */
export function columnOf(cell: Cell, columns: Extent[]): number {
  const first = columns.findIndex(
    (column) => overlap(column, cell) > Math.min(column.right - column.left, cell.right - cell.left) / 3,
  );
  return first >= 0 ? first : nearestColumn(cell, columns);
}

/**
 * Settles by the header what the body leaves open. Neighbours that no row fills both of are one column, set in two
 * ways, unless each has a name or, like debits and credits, figures. A name with nothing under it is an empty column's.
 */
export function settleColumns(found: Extent[], body: Line[], header: Line[]): Extent[] {
  const columnsOf = (cells: Cell[]) => new Set(cells.map((cell) => columnOf(cell, found)));
  const rows = body.map(({ cells }) => columnsOf(cells));
  const named = new Set(
    header.flatMap(({ cells }) => (cells.length > 1 ? cells.map((name) => nearestColumn(name, found)) : [])),
  );
  const figured = columnsOf(
    body.flatMap(({ cells }) => cells.filter((cell) => isAmount(cell) && /\d/.test(cell.text))),
  );
  const widestGap = named.size > 0 ? Number.POSITIVE_INFINITY : 2 * (body[0]?.size ?? 0);
  // The labels' column needs no name.
  const distinct = [...rows, figured, named.size > 0 ? named.add(0) : named];
  const groups = groupWhile([...found.keys()], (at, last, group) => {
    const isNear = -overlap(found[at] as Extent, found[last] as Extent) < widestGap;
    return isNear && !distinct.some((set) => set.has(at) && group.some((other) => set.has(other)));
  });
  const columns = groups.map((group) => extentOf(group.map((at) => found[at] as Extent)));

  const leaves = header.at(-1)?.cells ?? [];
  const unused = leaves.filter((name) => {
    const nearest = columns[nearestColumn(name, columns)] as Extent;
    return overlap(name, nearest) <= 0 && leaves.some((other) => overlap(other, nearest) > 0);
  });
  const isFull = leaves.length - unused.length >= columns.length - 1;
  return [...columns, ...(isFull ? unused.map((name) => extentOf([name])) : [])].sort((a, b) => a.left - b.left);
}

/** Where columns stand no further apart than words, they show by starting at the same place in line after line. */
export function findSeams(lines: Line[]): number[] {
  const rows = lines.map(({ pieces }) => pieces.flatMap(({ runs }) => runs));
  const startsText = (run: Run, at: number, runs: Run[]) => {
    const last = runs[at - 1];
    const gap = (run.left - (last?.right ?? Number.NEGATIVE_INFINITY)) / run.size;
    // A first word that stands apart is a row's number or mark, and belongs to its label.
    const isMarked = at === 1 && gap < 0.5 && last?.text.endsWith(" ");
    return gap > 0.1 && !isMarked && /^[\p{L}\d]/u.test(run.text);
  };
  const isCrossed = (x: number) => (runs: Run[]) => runs.some(({ left, right }) => left < x - 1 && right > x + 1);
  const starts = rows.flatMap((runs) => runs.filter(startsText)).map(({ left }) => Math.round(left));
  return [...Map.groupBy(starts, Number)]
    .filter(
      ([x, { length }]) => length >= Math.max(4, rows.length / 4) && rows.filter(isCrossed(x)).length <= length / 5,
    )
    .map(([x]) => x);
}
