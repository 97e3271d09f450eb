import { invert, multiply, widthOf } from "../../measure/geometry.ts";
import { type Frame, piecesOf, type Run } from "../layout/frames.ts";
import { type Line, lineOf, rowsOf } from "../layout/lines.ts";

/** A run, and the point in a table's frame that decides its cell. A column's name may be turned, in a frame of its own. */
export interface Mark {
  run: Run;
  frame: Frame;
  x: number;
  y: number;
}

export type MarksByTag = Map<number | undefined, Mark[]>;

export function marksOf(frame: Frame, within: Frame): Mark[] {
  const [a, b, c, d, e, f] = multiply(within.matrix, invert(frame.matrix));
  return frame.pieces
    .flatMap(({ runs }) => runs)
    .map((run) => {
      // Text that is too long for its cell runs on under the next, so its start counts.
      const [x, y] = [run.left + Math.min(widthOf(run) / 2, run.size), run.y - run.size / 3];
      return { run, frame, x: a * x + c * y + e, y: b * x + d * y + f };
    });
}

export function linesOf(marks: Mark[]): Line[] {
  return [...Map.groupBy(marks, ({ frame }) => frame)]
    .flatMap(([{ mirrored }, own]) =>
      rowsOf(piecesOf(own.map(({ run }) => run).sort((a, b) => a.order - b.order))).map((row) => lineOf(row, mirrored)),
    )
    .filter(({ text }) => text);
}
