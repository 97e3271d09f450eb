import { IDENTITY, type Matrix } from "../measure/geometry.ts";
import { cheapest, quantile, sum } from "../measure/lists.ts";
import { type Grey, levelled } from "./grey.ts";
import { type Slant, slantOf } from "./slant.ts";
import type { Line, Segmentation, Tesseract, Word } from "./tesseract.ts";

/** One reading of a picture. */
export interface Attempt {
  lines: Line[];
  /** The size of what was read, and the way from there to the picture's pixels. */
  width: number;
  height: number;
  back: Matrix;
}

/** Mean confidences. Text that is the wrong way up gets about 35, a faded receipt 70, and a clean page 95. */
const LEGIBLE = 55;
const CLEAN = 85;
const SURE_WORD = 70;
/** Below these confidences, a sign without letters and a line without sure words are dirt. */
const STRAY_SIGN = 50;
const STRAY_LINE = 30;
const SHORTEST_CLEAR_WORD = 4;
/** Fewer are found by chance. */
const FEWEST_LETTERS = 20;
/** Width over height. Anything narrower than a sheet of paper, such as a receipt, has no columns. */
const STRIP = 0.6;
/** In pixels. Smaller type, as on a screenshot, is read better at twice the size. */
const SMALL_TYPE = 20;
const MOST_ENLARGED_PIXELS = 8_000_000;
/** Each way up is tried on a square of about this share of the picture. */
const PROBED_SHARE = 0.15;
const SMALLEST_PROBE = 300;

const lengthOf = ({ text }: Word): number => text.match(/[\p{L}\p{N}]/gu)?.length ?? 0;

export function confidenceIn(lines: Line[]): number {
  const words = lines.flatMap((line) => line.words);
  return sum(words, (word) => word.confidence * lengthOf(word)) / sum(words, lengthOf) || 0;
}

/** The letters and digits of the words that it is sure of. Specks and upturned letters pass for short words. */
const yieldOf = (lines: Line[]): number =>
  sum(
    lines.flatMap(({ words }) => words.filter((word) => word.confidence >= SURE_WORD && lengthOf(word) > 1)),
    lengthOf,
  );

const isLegible = (lines: Line[]): boolean => confidenceIn(lines) >= LEGIBLE && yieldOf(lines) >= FEWEST_LETTERS;

/** Reads a picture once if it is upright and clean, and otherwise tries the other ways. */
export function bestAttempt(tesseract: Tesseract, picture: Grey): Attempt {
  const slant = slantOf(picture);
  if (!slant) return { lines: [], width: picture.width, height: picture.height, back: IDENTITY };
  const attempt = (turn: number, segmentation: Segmentation, scale = 1): Attempt => {
    const { grey, back } = levelled(picture, slant.degrees + turn, scale);
    return { lines: tesseract.read(grey, segmentation), width: grey.width, height: grey.height, back };
  };
  const shapeAt = (turn: number): number => (picture.width / picture.height) ** (turn % 180 ? -1 : 1);
  const usual = (turn: number, scale?: number): Attempt =>
    attempt(turn, shapeAt(turn) < STRIP ? "lines" : "columns", scale);
  const upright = slant.isSideways ? null : usual(0);
  const turn = upright && confidenceIn(upright.lines) >= LEGIBLE ? 0 : likeliestTurn(tesseract, picture, slant);
  const first = turn === 0 && upright ? upright : usual(turn);
  const heights = first.lines.map(({ rowAttributes }) => rowAttributes.rowHeight);
  const isSmall = quantile(heights, 0.5) < SMALL_TYPE && 4 * picture.data.length <= MOST_ENLARGED_PIXELS;
  const attempts = [first];
  // The search for columns loses the lone figures of receipts and forms, and a photo's only words.
  if (shapeAt(turn) >= STRIP && confidenceIn(first.lines) < CLEAN)
    attempts.push(attempt(turn, "lines", isSmall ? 2 : 1));
  if (isSmall && first.lines.length > 0) attempts.push(usual(turn, 2));
  return cheapest(attempts, ({ lines }) => -yieldOf(lines)) ?? first;
}

function likeliestTurn(tesseract: Tesseract, picture: Grey, { degrees, isSideways, x, y }: Slant): number {
  const reach = Math.max(SMALLEST_PROBE, Math.sqrt(PROBED_SHARE * picture.data.length) / 2);
  let best = { turn: 0, yielded: 0 };
  // A till's letters stand in columns as well as rows, so what looks sideways is often upright.
  for (const turn of isSideways ? [0, 90, 270, 180] : [180, 90, 270, 0]) {
    const lines = tesseract.read(levelled(picture, degrees + turn, 1, { x, y, reach }).grey, "lines");
    if (isLegible(lines)) return turn;
    if (yieldOf(lines) > best.yielded) best = { turn, yielded: yieldOf(lines) };
  }
  return best.turn;
}

/** Without what Tesseract makes of pictures, stamps and dirt. On an illegible page, only clear words are believed. */
export function withoutNoise(lines: Line[]): Line[] {
  const isText = isLegible(lines);
  const isClear = (word: Word): boolean => word.confidence >= CLEAN && lengthOf(word) >= SHORTEST_CLEAR_WORD;
  // Ruled lines and a paper's edges are read as bars.
  const isMark = ({ text, confidence }: Word): boolean =>
    /^[|_]+$/.test(text) || (confidence < STRAY_SIGN && !/[\p{L}\p{N}]/u.test(text));
  return lines
    .map((line) => ({ ...line, words: line.words.filter((word) => !isMark(word)) }))
    .filter((line) =>
      isText
        ? confidenceIn([line]) >= STRAY_LINE || yieldOf([line]) > 2
        : confidenceIn([line]) >= SURE_WORD && line.words.some(isClear),
    );
}
