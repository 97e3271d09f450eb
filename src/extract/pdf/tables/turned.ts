import { boxOf, invert, multiply, overlap, widthOf } from "../../measure/geometry.ts";
import { cheapest } from "../../measure/lists.ts";
import { isAmount } from "../layout/cells.ts";
import { type Frame, type Piece, piecesOf } from "../layout/frames.ts";
import type { JoinLines } from "../layout/line-breaks.ts";
import { lineOf, rowsOf } from "../layout/lines.ts";

/** How far a turned name may end over its table's first row, and stand beside its figure. */
const REACH_EMS = 3;
const FEWEST_NAMES = 3;

/** Column names are often turned to save room. Those that stand on a row of figures are set upright over it. */
export function withNamesUpright([main, ...others]: Frame[], join: JoinLines): Frame[] {
  if (!main) return [];
  const turned = others.filter(({ angle }) => Math.abs(angle - main.angle) % 180 === 90);
  const rows = turned.length > 0 ? rowsOf(main.pieces) : [];
  const upright: Piece[] = [];
  const moved = new Set<Piece>();
  for (const frame of turned) {
    const toMain = multiply(main.matrix, invert(frame.matrix));
    const placed = frame.pieces.map((piece) => {
      return { piece, ...boxOf(multiply(toMain, [widthOf(piece), 0, 0, -piece.size, piece.left, piece.y])) };
    });
    const byRow = Map.groupBy(placed, ({ piece, bottom }) =>
      rows.find(([first]) => first && first.y > bottom && first.y - bottom < REACH_EMS * piece.size),
    );
    for (const [row, over] of byRow) {
      const line = row?.some(({ runs }) => runs.length > 0) ? lineOf(row, main.mirrored) : undefined;
      const figures = line?.cells.slice(1).filter(isAmount) ?? [];
      const names = Map.groupBy(over, (part) => cheapest(figures, (figure) => -overlap(figure, part)));
      const areNear = [...names].every(
        ([figure, parts]) => figure && parts.every((part) => -overlap(figure, part) < REACH_EMS * part.piece.size),
      );
      if (!line || !areNear || names.size < Math.max(FEWEST_NAMES, figures.length / 2)) continue;
      const runs = [...names].flatMap(([figure, parts]) => {
        const pieces = parts.map(({ piece }) => piece);
        const lines = rowsOf(pieces).map((own) => lineOf(own, frame.mirrored).text);
        const text = lines.reduce((joined, next) => join(joined, next));
        return figure ? [{ ...figure, text, y: line.y - 1.5 * line.size, size: line.size, font: "turned" }] : [];
      });
      upright.push(...runs.flatMap((run) => piecesOf([run])));
      for (const { piece } of over) moved.add(piece);
    }
  }
  return [
    { ...main, pieces: [...main.pieces, ...upright] },
    ...others.map((frame) => ({ ...frame, pieces: frame.pieces.filter((piece) => !moved.has(piece)) })),
  ];
}
