import { OPS } from "unpdf/pdfjs";
import type { PdfPage } from "./file.ts";
import { IDENTITY, type Matrix, multiply } from "./geometry.ts";
import { pageObject, RESTORES, readOperations, SAVES } from "./operators.ts";
import { type Stamp, stampAt } from "./stamps.ts";

interface Glyph {
  unicode: string;
  width: number;
  isSpace: boolean;
}

const INITIAL_STATE = {
  font: "",
  /** Ems in a unit of a glyph's width. */
  unit: 0.001,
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
type TextState = typeof INITIAL_STATE;

/**
 * A page's text with a stamp for each glyph. Right-to-left text needs this slower reading: pdf.js reverses its strings
 * letter by letter, which swaps the letters of every ligature, such as lam-alef.
 */
export async function readGlyphs(page: PdfPage): Promise<Stamp[]> {
  const stamps: Stamp[] = [];
  const saved: TextState[] = [];
  let state = { ...INITIAL_STATE };
  for (const { op, args, matrix } of await readOperations(page)) {
    if (SAVES.has(op)) saved.push({ ...state });
    else if (RESTORES.has(op)) state = saved.pop() ?? state;
    else if (op === OPS.showText) for (const stamp of show(args[0] as Glyph[], state, matrix)) stamps.push(stamp);
    else if (op === OPS.setFont) {
      const [font, size] = args as [string, number];
      const loaded = await pageObject<{ fontMatrix?: number[] } | null>(page, font);
      Object.assign(state, { font, size, unit: loaded?.fontMatrix?.[0] ?? INITIAL_STATE.unit });
    } else Object.assign(state, change(op, args, state));
  }
  const { width, height } = page.getViewport({ scale: 1 });
  return stamps.filter(({ x, y, length }) => x + length >= 0 && x <= width && y >= 0 && y <= height);
}

function change(op: number, args: unknown[], state: TextState): Partial<TextState> {
  const [first, second] = args as [number, number];
  const move = (x: number, y: number) => ({ line: multiply(state.line, [1, 0, 0, 1, x, y]), pen: 0 });
  switch (op) {
    case OPS.beginText:
      return { line: IDENTITY, pen: 0 };
    case OPS.setTextMatrix:
      return { line: args[0] as Matrix, pen: 0 };
    case OPS.moveText:
      return move(first, second);
    case OPS.setLeadingMoveText:
      return { ...move(first, second), leading: -second };
    case OPS.nextLine:
      return move(0, -state.leading);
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
      return {};
  }
}

/** Moves the pen over the glyphs. A number among them moves it back, in thousandths of an em. */
function* show(glyphs: (Glyph | number)[], state: TextState, matrix: Matrix): Generator<Stamp> {
  const line = multiply(matrix, state.line);
  const em = state.size * state.stretch;
  for (const glyph of glyphs) {
    if (typeof glyph === "number") {
      state.pen -= (glyph / 1000) * em;
      continue;
    }
    const advance = glyph.width * state.unit * em;
    if (glyph.unicode.trim()) {
      const placed = multiply(line, [em, 0, 0, state.size, state.pen, state.rise]);
      yield stampAt(glyph.unicode, placed, Math.abs(advance) * Math.hypot(line[0], line[1]), state.font);
    }
    state.pen += advance + (state.charSpacing + (glyph.isSpace ? state.wordSpacing : 0)) * state.stretch;
  }
}
