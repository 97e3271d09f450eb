import { type Extent, extentOf } from "../../measure/geometry.ts";
import { groupWhile } from "../../measure/lists.ts";
import { isAmount } from "../layout/cells.ts";
import { type Frame, type Piece, piecesOf, type Run } from "../layout/frames.ts";
import type { JoinLines } from "../layout/line-breaks.ts";
import type { Line } from "../layout/lines.ts";
import type { TaggedTable } from "../structure.ts";
import type { FoundGrid, PageContent } from "./grid.ts";
import { type Lattice, latticesOf } from "./lattice.ts";
import { linesOf, type Mark, type MarksByTag, marksOf } from "./marks.ts";
import { readRuled } from "./ruled.ts";
import { readTagged } from "./tagged.ts";
import { writeGrid } from "./write-grid.ts";

/**
 * Reads the tables that tags or rules mark out, and takes their text off the page. Each leaves stand-ins of its own
 * size, by which it takes its turn in the order of reading.
 */
export function takeStatedTables(
  frames: Frame[],
  tagged: TaggedTable[],
  join: JoinLines,
): { frames: Frame[]; tables: Map<Piece, PageContent[]> } {
  const taken = new Set<Run>();
  const tables = new Map<Piece, PageContent[]>();
  const standIns = frames.map((frame) => {
    const lattices = latticesOf(frame.rules);
    if (lattices.length + tagged.length === 0) return [];
    const all = frames.flatMap((other) => marksOf(other, frame));
    const byTag = Map.groupBy(all, ({ run }) => run.tag);
    const pieces: Piece[] = [];
    const take = (marks: Mark[], read: () => FoundGrid | undefined): void => {
      const own = marks.filter((mark) => mark.frame === frame).map(({ run }) => run);
      if (own.length < Math.max(4, marks.length / 2) || marks.some(({ run }) => taken.has(run))) return;
      const found = read();
      if (!found) return;
      const contents = writeGrid(found);
      for (const { run } of marks) taken.add(run);
      for (const piece of standInsFor(own)) {
        tables.set(piece, contents);
        pieces.push(piece);
      }
    };
    const takeTagged = (table: TaggedTable): void => {
      const marks = table.flat().flatMap(({ tags }) => tags.flatMap((tag) => byTag.get(tag) ?? []));
      take(marks, () => readTagged(table, byTag, join));
    };

    for (const table of tagged) if (!mayHideMergedCells(table, byTag)) takeTagged(table);
    for (const lattice of lattices) {
      const marks = all.filter((mark) => isInside(mark, lattice));
      take(marks, () => (isPartOfMore(lattice, lattices, all) ? undefined : readRuled(lattice, marks, join)));
    }
    for (const table of tagged) takeTagged(table);
    return pieces;
  });
  if (taken.size === 0) return { frames, tables };
  const left = (piece: Piece): Piece[] => {
    const runs = piece.runs.filter((run) => !taken.has(run));
    return runs.length === piece.runs.length ? [piece] : piecesOf(runs);
  };
  return {
    frames: frames.map((frame, at) => ({ ...frame, pieces: [...frame.pieces.flatMap(left), ...(standIns[at] ?? [])] })),
    tables,
  };
}

/** Some programs write a merged cell as a filled one and empty ones, and then the rules know more than the tags. */
function mayHideMergedCells(table: TaggedTable, byTag: MarksByTag): boolean {
  const cells = table.flat();
  if (cells.some(({ rowSpan, columnSpan }) => rowSpan * columnSpan > 1)) return false;
  return cells.slice(1).some(({ tags }) => !tags.some((tag) => byTag.has(tag)));
}

const boundsOf = (stops: number[]): Extent => ({ left: stops[0] as number, right: stops.at(-1) as number });
const holds = ({ left, right }: Extent, value: number): boolean => value >= left && value < right;
const isInside = ({ x, y }: Mark, { xs, ys }: Lattice): boolean => holds(boundsOf(xs), x) && holds(boundsOf(ys), y);

/** Rules may box only a table's header, only some of its rows or only its figures. White space must then read it whole. */
function isPartOfMore(lattice: Lattice, lattices: Lattice[], marks: Mark[]): boolean {
  const { xs, ys } = lattice;
  const [across, down] = [boundsOf(xs), boundsOf(ys)];
  const near = marks.filter(({ y, run }) => y > down.left - 2 * run.size && y < down.right + 2 * run.size);
  const inside = linesOf(near.filter((mark) => isInside(mark, lattice)));
  const outside = near.filter(({ x, y }) => holds(across, x) && !holds(down, y));
  const amountsIn = ({ cells }: Line) => cells.slice(1).filter(isAmount).length;
  if (linesOf(outside).some((line) => amountsIn(line) >= Math.max(1, (xs.length - 2) / 2))) return true;

  const isFree = (mark: Mark) => !lattices.some((other) => isInside(mark, other));
  const fitsColumns = ({ cells }: Line) =>
    cells.length >= Math.max(2, 0.6 * (xs.length - 1)) &&
    cells.every((cell) => !xs.some((x) => x > cell.left + 2 && x < cell.right - 2));
  const hasRow = (isThere: (y: number) => boolean) =>
    linesOf(outside.filter((mark) => isThere(mark.y) && isFree(mark))).some(fitsColumns);
  const firstFigures = inside.findIndex((line) => amountsIn(line) > 0);
  if (firstFigures === 0 && hasRow((y) => y < down.left)) return true;
  if (firstFigures < 0 && ys.length <= 4 && hasRow((y) => y > down.right)) return true;

  if (inside.filter(({ cells }) => cells[0] && isAmount(cells[0])).length <= inside.length / 2) return false;
  const labels = linesOf(near.filter((mark) => mark.x < across.left && holds(down, mark.y) && isFree(mark)));
  const level = labels.filter(({ y, size }) => inside.some((line) => Math.abs(line.y - y) < size / 5));
  return level.length > 0.6 * Math.max(inside.length, labels.length);
}

/** One as wide as the table for each of its lines. */
function standInsFor(runs: Run[]): Piece[] {
  const extent = extentOf(runs);
  const downwards = runs.toSorted((a, b) => a.y - b.y);
  return groupWhile(downwards, (run, _, [first = run]) => run.y - first.y < run.size).map(([run]) => {
    return { ...(run as Run), ...extent, text: "", runs: [] };
  });
}
