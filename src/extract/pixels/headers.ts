import { type Header, readJpegHeader } from "./jpeg.ts";

export const HEADERS = { png: readPngHeader, jpeg: readJpegHeader, webp: readWebpHeader };
type Format = keyof typeof HEADERS | "tiff";
const FORMATS: Record<string, Format> = { "\x89": "png", "\xff": "jpeg", R: "webp", I: "tiff", M: "tiff" };

/** By the first byte of a file that is already known to be an image. */
export const formatOf = (image: Uint8Array): Format | undefined => FORMATS[String.fromCharCode(image[0] ?? 0)];

/** Of a PNG, JPEG or WebP file. */
export function pixelsIn(image: Uint8Array): number {
  const format = formatOf(image);
  const { width = 0, height = 0 } = format && format !== "tiff" ? HEADERS[format](image) : {};
  return width * height;
}

/** Throws a RangeError if the file ends before its last chunk. */
function readPngHeader(bytes: Uint8Array): Header {
  const IEND = 0x49454e44;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = 8; view.getUint32(at + 4) !== IEND; ) at += 12 + view.getUint32(at);
  return { width: view.getUint32(16), height: view.getUint32(20), orientation: 1 };
}

/** Lossy, lossless and extended files each state their size in their own way. */
function readWebpHeader(bytes: Uint8Array): Header {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (view.getUint32(4, true) + 8 > bytes.length) throw new RangeError("The file ends early.");
  const bits = (at: number, skip: number, count: number) => (view.getUint32(at, true) >>> skip) & (2 ** count - 1);
  const kind = String.fromCharCode(view.getUint8(15));
  if (kind === "L") return { width: bits(21, 0, 14) + 1, height: bits(21, 14, 14) + 1, orientation: 1 };
  if (kind === "X") return { width: bits(24, 0, 24) + 1, height: bits(26, 8, 24) + 1, orientation: 1 };
  return { width: bits(26, 0, 14), height: bits(26, 16, 14), orientation: 1 };
}
