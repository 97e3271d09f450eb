import { OPS } from "unpdf/pdfjs";
import { IDENTITY, type Matrix, multiply } from "../measure/geometry.ts";
import { evaluate } from "./evaluator.ts";
import type { PdfPage } from "./file.ts";

const INITIAL_STATE = {
  /** From the current space to the page as it is shown, in points from its top left corner. */
  matrix: IDENTITY,
  /** As `#rrggbb`, or empty for a pattern. */
  fill: "#000000",
  size: 0,
  stretch: 1,
  charSpacing: 0,
  wordSpacing: 0,
  leading: 0,
  rise: 0,
  line: IDENTITY,
  /** How far the pen has moved along the line. */
  pen: 0,
};
export type State = typeof INITIAL_STATE;

export const PAINTS_IMAGE = new Set([OPS.paintImageXObject, OPS.paintInlineImageXObject, OPS.paintImageMaskXObject]);

/** Follows a page's graphics state, and hands each operation with it to `visit`. */
export function visitOperations(
  page: PdfPage,
  visit: (op: number, args: unknown[], state: State) => void,
): Promise<void> {
  const saved: State[] = [];
  let state = { ...INITIAL_STATE, matrix: page.getViewport({ scale: 1 }).transform as Matrix };
  return evaluate(page, (op, args) => {
    if (op === OPS.save || op === OPS.paintFormXObjectBegin) saved.push({ ...state });
    if (op === OPS.restore || op === OPS.paintFormXObjectEnd) state = saved.pop() ?? state;
    const changed = change(op, args, state);
    if (changed) Object.assign(state, changed);
    visit(op, args, state);
  });
}

function change(op: number, args: unknown[], state: State): Partial<State> | undefined {
  const first = args[0] as number;
  const second = args[1] as number;
  switch (op) {
    case OPS.transform:
      return { matrix: multiply(state.matrix, args as Matrix) };
    case OPS.paintFormXObjectBegin:
      return Array.isArray(first) ? { matrix: multiply(state.matrix, args[0] as Matrix) } : {};
    case OPS.setFillRGBColor:
    case OPS.setFillColorN:
      return { fill: String(args[0] ?? "") };
    case OPS.setFont:
      return { size: second };
    case OPS.setGState:
      return { size: (args[0] as [string, [string, number]][]).find(([key]) => key === "Font")?.[1][1] ?? state.size };
    case OPS.beginText:
      return { line: IDENTITY, pen: 0 };
    case OPS.setTextMatrix:
      // Arithmetic is quicker if it meets only plain arrays.
      return { line: [...(args[0] as Matrix)], pen: 0 };
    case OPS.moveText:
      return move(state, first, second);
    case OPS.setLeadingMoveText:
      return { ...move(state, first, second), leading: -second };
    case OPS.nextLine:
      return move(state, 0, -state.leading);
    case OPS.setLeading:
      return { leading: first };
    case OPS.setCharSpacing:
      return { charSpacing: first };
    case OPS.setWordSpacing:
      return { wordSpacing: first };
    case OPS.setHScale:
      return { stretch: first / 100 };
    case OPS.setTextRise:
      return { rise: first };
    default:
      return undefined;
  }
}

const move = ({ line }: State, x: number, y: number) => ({ line: multiply(line, [1, 0, 0, 1, x, y]), pen: 0 });
