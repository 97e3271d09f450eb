import { boxOf, type Extent, extentOf, heightOf, type Matrix, multiply, widthOf } from "../../measure/geometry.ts";
import { sum } from "../../measure/lists.ts";
import { RIGHT_TO_LEFT, UNSPACED } from "../characters.ts";
import type { Shape } from "../shapes.ts";
import type { Stamp } from "../stamps.ts";
import { type Rules, rulesOf } from "./rules.ts";

/** Text in a frame's coordinates. */
export interface Run extends Extent {
  text: string;
  /** The baseline. */
  y: number;
  size: number;
  font: string;
  /** Its place in the order of drawing. */
  order: number;
  tag?: number | undefined;
}

/** Runs that were drawn one after another with no more than a word's space between them. */
export interface Piece extends Omit<Run, "font"> {
  runs: Run[];
}

/**
 * The text that runs one way on a page, turned and mirrored until it reads from left to right and downwards. Layout
 * then treats turned pages, vertical writing and right-to-left scripts all alike.
 */
export interface Frame {
  angle: number;
  mirrored: boolean;
  /** The page reaches from 0 down to here. */
  height: number;
  /** From the page as it is shown to this frame. */
  matrix: Matrix;
  pieces: Piece[];
  rules: Rules;
}

const WIDEST_SPACE_EMS = 0.55;

/** The frame with the most text comes first. */
export function framesOf(stamps: Stamp[], shapes: Shape[], width: number, height: number): Frame[] {
  const length = (set: Stamp[]) => sum(set, ({ text }) => text.length);
  return [...Map.groupBy(withVerticalWriting(stamps), ({ angle }) => angle)]
    .sort(([, a], [, b]) => length(b) - length(a))
    .map(([angle, set]) => {
      const [cos, sin] = [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)];
      const top = Math.min(0, height * cos) + Math.min(0, -width * sin);
      const mirrored = readsLeftwards(set);
      const runs = set.map(({ text, x, y, length, size, font, tag }, order): Run => {
        const start = x * cos + y * sin;
        const left = mirrored ? -start - length : start;
        return { text, left, right: left + length, y: y * cos - x * sin - top, size, font, order, tag };
      });
      const way = mirrored ? -1 : 1;
      const matrix: Matrix = [way * cos, -sin, way * sin, cos, 0, -top];
      const turn = (shape: Shape): Shape => {
        return { ...shape, ...boxOf(multiply(matrix, [widthOf(shape), 0, 0, heightOf(shape), shape.left, shape.top])) };
      };
      const rules = rulesOf(angle % 90 === 0 ? shapes.map(turn) : []);
      const depth = Math.abs(height * cos) + Math.abs(width * sin);
      return { angle, mirrored, height: depth, matrix, pieces: piecesOf(runs), rules };
    });
}

function readsLeftwards(stamps: Stamp[]): boolean {
  const leftwards = stamps.filter(({ text }) => RIGHT_TO_LEFT.test(text)).length;
  return leftwards > 0 && leftwards >= stamps.filter(({ text }) => /\p{L}/u.test(text)).length / 2;
}

/** Most programs write vertically by stacking upright characters, and all of them set short numbers upright. */
function withVerticalWriting(stamps: Stamp[]): Stamp[] {
  const isShortUpright = ({ angle, length, size }: Stamp) => angle === 0 && length < 1.4 * size;
  const vertical = stamps.filter((stamp, index) => {
    const next = stamps[index + 1];
    if (!UNSPACED.test(stamp.text)) return false;
    if (stamp.angle === 90) return true;
    if (!next || !isShortUpright(stamp)) return false;
    return Math.abs(next.x - stamp.x) < stamp.size / 4 && next.y > stamp.y && next.y - stamp.y < 1.5 * stamp.size;
  });
  if (sum(vertical, ({ text }) => text.length) <= sum(stamps, ({ text }) => text.length) / 2) return stamps;
  return stamps.map((stamp) => {
    const { x, y, length, size } = stamp;
    return isShortUpright(stamp) ? { ...stamp, angle: 90, x: x + length / 2, y: y - 0.88 * size, length: size } : stamp;
  });
}

export function piecesOf(runs: Run[]): Piece[] {
  const pieces: Piece[] = [];
  for (const [index, drawn] of runs.entries()) {
    const run = raiseDropCap(drawn, runs[index + 1]);
    const piece = pieces.at(-1);
    if (piece && continues(piece, run)) {
      // The baseline follows the largest type, so that it stays put under superscripts and drifts with a crooked scan.
      if (run.size > 0.9 * piece.size && !/^\p{M}/u.test(run.text)) Object.assign(piece, { y: run.y, size: run.size });
      Object.assign(piece, extentOf([piece, run]));
      piece.text += run.text;
      piece.runs.push(run);
    } else {
      const { text, left, right, y, size, order } = run;
      pieces.push({ text, left, right, y, size, order, runs: [run] });
    }
  }
  return pieces;
}

function continues(piece: Piece, run: Run): boolean {
  const em = Math.min(Math.max(piece.size, run.size), 1.6 * Math.min(piece.size, run.size));
  const gap = Math.max(run.left - piece.right, piece.left - run.right);
  const sameLine = Math.abs(run.y - piece.y) < (/^\p{M}/u.test(run.text) ? 1 : 0.55) * em;
  return sameLine && gap < WIDEST_SPACE_EMS * em && gap > -1.5 * em;
}

/** A drop cap stands on a later line than the word that it begins. */
function raiseDropCap(run: Run, next: Run | undefined): Run {
  if (!next || run.size < 1.8 * next.size || !/^\p{Lu} ?$/u.test(run.text)) return run;
  const rise = run.y - next.y;
  if (rise < next.size / 2 || rise > run.size || Math.abs(next.left - run.right) > next.size) return run;
  return { ...run, text: run.text.trim(), right: next.left, y: next.y, size: next.size };
}
