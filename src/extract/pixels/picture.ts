import { boxOf } from "../measure/geometry.ts";
import { least, most } from "../measure/lists.ts";
import { type Picture, UnreadableFile } from "../types.ts";
import { type Bitmap, compose, type Layer, MAX_SCAN_PIXELS } from "./compose.ts";
import { decodeJpeg } from "./jpeg.ts";
import { encodePng } from "./png.ts";

/** An image in its place on a page. A JPEG stays encoded for as long as it can. */
export interface Placed extends Omit<Layer, "bitmap"> {
  image: Bitmap | Uint8Array;
}

/** A4 in colour at 300 dpi. Anything heavier is scaled down. */
const MAX_UNSCALED_BYTES = 27_000_000;
/** A fax has half as many rows as its shape calls for. No scan of a page is narrower than this. */
const FAX_WIDTH = 1000;

/** What the images show together, upright, on a page of this size. Gives none for a blank page. */
export async function pictureOf(placed: Placed[], page: { width: number; height: number }): Promise<Picture[]> {
  const [only, another] = placed;
  const ready = only && !another && needsNoWork(only) ? only.image : await composeAll(placed);
  const boxes = placed.map(({ matrix }) => boxOf(matrix));
  const [left, right] = [least(boxes, (box) => box.left) / page.width, most(boxes, (box) => box.right) / page.width];
  const [top, bottom] = [least(boxes, (box) => box.top) / page.height, most(boxes, (box) => box.bottom) / page.height];
  const place: Picture["place"] = [right - left, 0, 0, bottom - top, left, top];
  if (ready instanceof Uint8Array) return [{ image: ready, place }];
  return isBlank(ready) ? [] : [{ image: await encodePng(ready), place }];
}

export function unreadableScan(cause: unknown): UnreadableFile {
  const message = `Its image is damaged or larger than ${MAX_SCAN_PIXELS / 1e6} megapixels. Scan it again, at 300 dpi.`;
  return new UnreadableFile("damaged_file", message, { cause });
}

function needsNoWork({ image, matrix: [a, b, c, d] }: Placed): boolean {
  if (a <= 0 || d <= 0 || Math.abs(b) + Math.abs(c) > a / 20) return false;
  if (image instanceof Uint8Array) return true;
  const squashed = image.width > FAX_WIDTH && image.width / a > (1.5 * image.height) / d;
  // A model server may drop transparency, and leave black text on black.
  return !squashed && image.format !== "rgba" && image.data.length <= MAX_UNSCALED_BYTES;
}

async function composeAll(placed: Placed[]): Promise<Bitmap> {
  const layers: Layer[] = [];
  for (const { image, ...place } of placed) {
    layers.push({ ...place, bitmap: image instanceof Uint8Array ? await decodeJpeg(image) : image });
  }
  return compose(layers);
}

function isBlank({ width, format, data }: Bitmap): boolean {
  if (format === "grey" || format === "rgb") return data.every((value) => value > 240);
  const rowBytes = Math.ceil(width / 8);
  const padding = (1 << (rowBytes * 8 - width)) - 1;
  return data.every((bits, at) => (at % rowBytes === rowBytes - 1 ? bits | padding : bits) === 255);
}
