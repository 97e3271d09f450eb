import { least, most } from "./lists.ts";

/** An affine transform, in PDF's order. */
export type Matrix = [a: number, b: number, c: number, d: number, e: number, f: number];

export const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];

/** Applies `inner` first, then `outer`. This runs for every string drawn, and destructuring would cost a tenth of a page's time. */
export function multiply(outer: Matrix, inner: Matrix): Matrix {
  return [
    outer[0] * inner[0] + outer[2] * inner[1],
    outer[1] * inner[0] + outer[3] * inner[1],
    outer[0] * inner[2] + outer[2] * inner[3],
    outer[1] * inner[2] + outer[3] * inner[3],
    outer[0] * inner[4] + outer[2] * inner[5] + outer[4],
    outer[1] * inner[4] + outer[3] * inner[5] + outer[5],
  ];
}

export function invert([a, b, c, d, e, f]: Matrix): Matrix {
  const area = a * d - b * c;
  return [d / area, -b / area, -c / area, a / area, (c * f - d * e) / area, (b * e - a * f) / area];
}

export interface Extent {
  left: number;
  right: number;
}

export interface Box extends Extent {
  top: number;
  bottom: number;
}

/** The box around a transformed unit square, which is where a PDF draws an image. */
export function boxOf([a, b, c, d, e, f]: Matrix): Box {
  const xs = [e, a + e, c + e, a + c + e];
  const ys = [f, b + f, d + f, b + d + f];
  return { left: Math.min(...xs), right: Math.max(...xs), top: Math.min(...ys), bottom: Math.max(...ys) };
}

export const widthOf = ({ left, right }: Extent): number => right - left;
export const heightOf = ({ top, bottom }: Box): number => bottom - top;
export const centreOf = ({ left, right }: Extent): number => (left + right) / 2;
/** Negative when the two are apart, by the gap between them. */
export const overlap = (a: Extent, b: Extent): number => Math.min(a.right, b.right) - Math.max(a.left, b.left);

/** Whether two share their left edge, their right edge or their centre. */
export const areAligned = (a: Extent, b: Extent, within: number): boolean =>
  [a.left - b.left, a.right - b.right, centreOf(a) - centreOf(b)].some((offset) => Math.abs(offset) < within);

export function extentOf(parts: Extent[]): Extent {
  return { left: least(parts, ({ left }) => left), right: most(parts, ({ right }) => right) };
}
