import { UnreadableFile } from "../types.ts";
import { type Bitmap, compose, type Layer } from "./compose.ts";
import { decodeJpeg } from "./jpeg.ts";
import { encodePng } from "./png.ts";

/** An image in its place on a page. A JPEG stays encoded for as long as it can. */
export interface Placed extends Omit<Layer, "bitmap"> {
  image: Bitmap | Uint8Array;
}

/** A little more than a page of A4 or Legal at 600 dpi. */
export const MAX_SCAN_PIXELS = 45_000_000;
/** A4 in colour at 300 dpi. Anything heavier is scaled down. */
const MAX_UNSCALED_BYTES = 27_000_000;
/** A fax has half as many rows as its shape calls for. No scan of a page is narrower than this. */
const FAX_WIDTH = 1000;

/** What the images show together, upright, as one PNG or JPEG. Gives none for a blank page. */
export async function pictureOf(placed: Placed[]): Promise<Uint8Array[]> {
  const [only, another] = placed;
  const ready = only && !another && needsNoWork(only) ? only.image : await composeAll(placed);
  if (ready instanceof Uint8Array) return [ready];
  return isBlank(ready) ? [] : [await encodePng(ready)];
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
