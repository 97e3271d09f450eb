import { type Extent, extentOf } from "../../measure/geometry.ts";
import { groupWhile, least, most, sum } from "../../measure/lists.ts";
import { type Cell, cellsOf, type Partings } from "./cells.ts";
import type { Piece, Run } from "./frames.ts";

export interface Line extends Extent {
  /** The cells, with a space between them. */
  text: string;
  cells: Cell[];
  pieces: Piece[];
  y: number;
  size: number;
  /** Set when one font sets all of its letters. */
  font: string | undefined;
}

/** Pieces that share a baseline, from the top down and from left to right. */
export function rowsOf(pieces: Piece[]): Piece[][] {
  const downwards = pieces.toSorted((a, b) => a.y - b.y);
  const rows = groupWhile(downwards, (piece, last, [first = last]) => {
    const em = Math.min(Math.max(piece.size, first.size), 1.5 * Math.min(piece.size, first.size));
    return piece.y - first.y < 0.45 * em;
  });
  return rows.map((row) => row.sort((a, b) => a.left - b.left));
}

/** Cuts rows wherever everything above was drawn before everything below. */
export function drawnTogether<T>(rows: T[], piecesOf: (row: T) => Piece[]): T[][] {
  const earliestBelow: number[] = [];
  for (let index = rows.length - 1; index >= 0; index--) {
    const earliest = least(piecesOf(rows[index] as T), ({ order }) => order);
    earliestBelow[index] = Math.min(earliest, earliestBelow[index + 1] ?? earliest);
  }
  let latest = -1;
  let index = 0;
  return groupWhile(rows, (_, above) => {
    latest = Math.max(
      latest,
      most(piecesOf(above), ({ order }) => order),
    );
    return latest > (earliestBelow[++index] ?? 0);
  });
}

export function lineOf(pieces: Piece[], mirrored: boolean, partings: Partings = {}): Line {
  const runs = pieces.flatMap((piece) => piece.runs).sort((a, b) => a.left - b.left);
  const cells = cellsOf(runs, mirrored, partings);
  const { y, size } = mainRun(runs);
  const fonts = new Set(runs.filter(({ text }) => /\p{L}/u.test(text)).map(({ font }) => font));
  return {
    ...extentOf(runs),
    text: cells.map(({ text }) => text).join(" "),
    cells,
    pieces,
    y,
    size,
    font: fonts.size === 1 ? [...fonts][0] : undefined,
  };
}

/** Lines that overlap in height are cells centred on one row. */
export const interlocks = (line: Line, above: Line): boolean => line.y - above.y < 0.8 * line.size;

/** The font that a line starts in, which tells a heading from a row even if both are figures. */
export const fontOf = ({ pieces }: Line): string | undefined => pieces[0]?.runs[0]?.font;

/** The largest type that sets a good part of the line: neither a superscript nor an outsize symbol. */
function mainRun(runs: Run[]): Run {
  // Small capitals are capitals in smaller type, so there only the initials show the line's size.
  const hasCapitalsOnly = runs.every(({ text }) => !/[\p{Ll}\p{Lo}]/u.test(text));
  const mayBeSmallCapitals = hasCapitalsOnly && runs.filter(({ text }) => /^\p{Lu}{2}/u.test(text)).length >= 2;
  let remaining = sum(runs, ({ text }) => text.length) / (mayBeSmallCapitals ? 16 : 4);
  const largestFirst = runs.toSorted((a, b) => b.size - a.size);
  return largestFirst.find(({ text }) => {
    remaining -= text.length;
    return remaining <= 0;
  }) as Run;
}
