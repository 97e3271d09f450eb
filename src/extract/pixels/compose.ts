import { boxOf, invert, type Matrix, multiply } from "../measure/geometry.ts";
import { least, most } from "../measure/lists.ts";

/** Rows from the top down. The one-bit formats pad each row to whole bytes, and 0 is black or inked. */
export interface Bitmap {
  width: number;
  height: number;
  format: "bilevel" | "stencil" | "grey" | "rgb" | "rgba";
  data: Uint8Array | Uint8ClampedArray;
}

export interface Layer {
  bitmap: Bitmap;
  /** Places the bitmap's unit square, with y downwards. */
  matrix: Matrix;
  /** A stencil's colour, as 0xRRGGBB. */
  ink?: number;
}

/** A little more than a page of A4 or Legal at 600 dpi. */
export const MAX_SCAN_PIXELS = 45_000_000;
/** A4 at about 200 dpi, which keeps small print legible and is more than most vision models look at. */
export const MAX_PIXELS = 4_000_000;
const MAX_SAMPLES_ACROSS = 4;

/** Paints layers on white, at the resolution of the finest, or less if that would be too large. */
export function compose(layers: Layer[]): Bitmap {
  const boxes = layers.map(({ matrix }) => boxOf(matrix));
  const [left, top] = [least(boxes, (box) => box.left), least(boxes, (box) => box.top)];
  const [across, down] = [most(boxes, (box) => box.right) - left, most(boxes, (box) => box.bottom) - top];
  const finest = most(layers, ({ bitmap, matrix: [a, b, c, d] }) =>
    Math.max(bitmap.width / Math.hypot(a, b), bitmap.height / Math.hypot(c, d)),
  );
  const scale = Math.min(finest, Math.sqrt(MAX_PIXELS / (across * down)), MAX_PIXELS / 100 / Math.max(across, down));
  const [width, height] = [Math.max(1, Math.round(across * scale)), Math.max(1, Math.round(down * scale))];
  const [scaleX, scaleY] = [width / across, height / down];

  const canvas: Bitmap = { width, height, format: "rgb", data: new Uint8Array(width * height * 3).fill(255) };
  const toCanvas: Matrix = [scaleX, 0, 0, scaleY, -left * scaleX, -top * scaleY];
  for (const layer of layers) paint(canvas, { ...layer, matrix: multiply(toCanvas, layer.matrix) });
  return withoutUnusedColour(canvas);
}

/** Each pixel of the canvas is the mean of a grid of samples, so that thin strokes survive shrinking. */
function paint(canvas: Bitmap, { bitmap, matrix, ink = 0 }: Layer): void {
  const box = boxOf(matrix);
  const [a, b, c, d, e, f] = multiply([bitmap.width, 0, 0, bitmap.height, 0, 0], invert(matrix));
  const grid = Math.max(1, Math.min(MAX_SAMPLES_ACROSS, Math.ceil(Math.hypot(a, b) - 0.01)));
  const colourAt = sampler(bitmap, ink);
  const { data } = canvas;
  const [right, bottom] = [Math.min(canvas.width, box.right), Math.min(canvas.height, box.bottom)];
  for (let y = Math.max(0, Math.floor(box.top)); y < bottom; y++) {
    for (let x = Math.max(0, Math.floor(box.left)); x < right; x++) {
      let red = 0;
      let green = 0;
      let blue = 0;
      let cover = 0;
      let inside = 0;
      for (let sample = 0; sample < grid * grid; sample++) {
        const u = x + ((sample % grid) + 0.5) / grid;
        const v = y + (Math.floor(sample / grid) + 0.5) / grid;
        const column = Math.floor(a * u + c * v + e);
        const row = Math.floor(b * u + d * v + f);
        if (!(column >= 0 && column < bitmap.width && row >= 0 && row < bitmap.height)) continue;
        const colour = colourAt(column, row);
        const alpha = (colour >>> 24) / 255;
        red += alpha * ((colour >> 16) & 255);
        green += alpha * ((colour >> 8) & 255);
        blue += alpha * (colour & 255);
        cover += alpha;
        inside++;
      }
      if (cover === 0) continue;
      const at = (y * canvas.width + x) * 3;
      const clear = inside - cover;
      data[at] = (red + clear * (data[at] as number)) / inside + 0.5;
      data[at + 1] = (green + clear * (data[at + 1] as number)) / inside + 0.5;
      data[at + 2] = (blue + clear * (data[at + 2] as number)) / inside + 0.5;
    }
  }
}

/** Gives a pixel as 0xAARRGGBB. */
function sampler({ width, format, data }: Bitmap, ink: number): (x: number, y: number) => number {
  const OPAQUE = 0xff << 24;
  const byte = (at: number): number => data[at] ?? 255;
  const rgb = (at: number): number => (byte(at) << 16) | (byte(at + 1) << 8) | byte(at + 2);
  const bit = (x: number, y: number): number => byte(y * ((width + 7) >> 3) + (x >> 3)) & (128 >> (x & 7));
  switch (format) {
    case "bilevel":
      return (x, y) => (bit(x, y) ? -1 : OPAQUE);
    case "stencil":
      return (x, y) => (bit(x, y) ? 0 : OPAQUE | ink);
    case "grey":
      return (x, y) => OPAQUE | (byte(y * width + x) * 0x010101);
    case "rgb":
      return (x, y) => OPAQUE | rgb((y * width + x) * 3);
    case "rgba":
      return (x, y) => (byte((y * width + x) * 4 + 3) << 24) | rgb((y * width + x) * 4);
  }
}

function withoutUnusedColour(canvas: Bitmap): Bitmap {
  const { data } = canvas;
  const grey = new Uint8Array(data.length / 3);
  for (let at = 0; at < data.length; at += 3) {
    if (data[at] !== data[at + 1] || data[at] !== data[at + 2]) return canvas;
    grey[at / 3] = data[at] as number;
  }
  return { ...canvas, format: "grey", data: grey };
}
