import { OPS } from "unpdf/pdfjs";
import type { Box } from "../measure/geometry.ts";
import type { State } from "./operators.ts";

/** An upright line or a filled rectangle, on the page as it is shown. A line has no `fill`. */
export interface Shape extends Box {
  fill?: string;
}

/** A page with more is a plan or a map, whose lines say nothing about its text. */
const MAX_SHAPES = 20_000;
/** How far from upright a line may end, in points. */
const SLANT = 0.6;

const STROKES = new Set([OPS.stroke, OPS.closeStroke]);
const FILLS = new Set([OPS.fill, OPS.eoFill]);
const BOTH = new Set([OPS.fillStroke, OPS.eoFillStroke, OPS.closeFillStroke, OPS.closeEOFillStroke]);
const CLOSES = new Set([OPS.closeStroke, OPS.closeFillStroke, OPS.closeEOFillStroke]);

type Point = [x: number, y: number];

/** Keeps, of all that a page draws, only what could be a table's rule or band. */
export class ShapeCollector {
  /** How many paths were painted, whatever their shape. */
  paths = 0;
  #shapes: Shape[] = [];
  #isFull = false;
  /** The path so far: its upright lines, and the boxes of those of its parts that are nearly all such lines. */
  #lines: Box[] = [];
  #areas: Box[] = [];
  #part: { start: Point; pen: Point; box: Box; upright: number; other: number } | undefined;

  get shapes(): Shape[] {
    return this.#isFull ? [] : this.#shapes;
  }

  visit(op: number, args: unknown[], state: State): void {
    if (op === OPS.constructPath) this.#paint(args[0] as number, state.fill);
    else if (!this.#isFull) this.#extend(op, args as number[], state);
  }

  #extend(op: number, args: number[], { matrix: [a, b, c, d, e, f] }: State): void {
    const at = (x = 0, y = 0): Point => [a * x + c * y + e, b * x + d * y + f];
    if (op === OPS.moveTo) this.#moveTo(at(args[0], args[1]));
    else if (op === OPS.lineTo) this.#lineTo(at(args[0], args[1]));
    else if (op === OPS.closePath) this.#close();
    else if (op === OPS.curveTo || op === OPS.curveTo2 || op === OPS.curveTo3) {
      this.#lineTo(at(args.at(-2), args.at(-1)), true);
    } else if (op === OPS.rectangle) {
      const [x = 0, y = 0, width = 0, height = 0] = args;
      this.#moveTo(at(x, y));
      for (const corner of [at(x + width, y), at(x + width, y + height), at(x, y + height)]) this.#lineTo(corner);
      this.#close();
    }
  }

  #moveTo(point?: Point): void {
    const part = this.#part;
    // Rounded and mitred corners leave a rectangle a rectangle.
    if (part && part.upright > 4 * part.other) this.#areas.push(part.box);
    this.#part = point && { start: point, pen: point, box: boxAround(point, point), upright: 0, other: 0 };
  }

  #lineTo(point: Point, isCurve = false): void {
    const part = this.#part;
    if (!part) return;
    const line = boxAround(part.pen, point);
    const [width, height] = [line.right - line.left, line.bottom - line.top];
    if (isCurve || !(Math.min(width, height) < SLANT)) part.other += width + height;
    else if (width + height > 0) {
      part.upright += width + height;
      this.#isFull = this.#lines.push(line) + this.#shapes.length > 4 * MAX_SHAPES || this.#isFull;
    }
    part.pen = point;
    part.box.left = Math.min(part.box.left, line.left);
    part.box.right = Math.max(part.box.right, line.right);
    part.box.top = Math.min(part.box.top, line.top);
    part.box.bottom = Math.max(part.box.bottom, line.bottom);
  }

  #close(): void {
    if (this.#part) this.#lineTo(this.#part.start);
  }

  #paint(how: number, fill: string): void {
    if (how !== OPS.endPath) this.paths++;
    if (this.#isFull) return;
    if (CLOSES.has(how)) this.#close();
    this.#moveTo();
    if (STROKES.has(how) || BOTH.has(how)) for (const line of this.#lines) this.#shapes.push(line);
    if (FILLS.has(how) || BOTH.has(how)) for (const area of this.#areas) this.#shapes.push({ ...area, fill });
    this.#lines = [];
    this.#areas = [];
    this.#isFull = this.#shapes.length > MAX_SHAPES;
  }
}

function boxAround([x0, y0]: Point, [x1, y1]: Point): Box {
  return { left: Math.min(x0, x1), right: Math.max(x0, x1), top: Math.min(y0, y1), bottom: Math.max(y0, y1) };
}
