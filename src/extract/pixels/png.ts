import { crc32 } from "../container/crc32.ts";
import type { Bitmap } from "./compose.ts";

const SIGNATURE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a);
const ROWS_AT_ONCE = 128;

/** Each format's bit depth, PNG colour type and number of channels. */
const LAYOUTS = {
  bilevel: [1, 0, 1],
  stencil: [1, 0, 1],
  grey: [8, 0, 1],
  rgb: [8, 2, 3],
  rgba: [8, 6, 4],
} as const;

export async function encodePng(bitmap: Bitmap): Promise<Uint8Array> {
  const [depth, colourType, channels] = LAYOUTS[bitmap.format];
  const rows = scanlines(bitmap, Math.ceil((bitmap.width * channels * depth) / 8));
  const pixels = await new Response(rows.pipeThrough(new CompressionStream("deflate"))).bytes();
  const header = Uint8Array.of(...bigEndian(bitmap.width), ...bigEndian(bitmap.height), depth, colourType, 0, 0, 0);
  return new Blob([SIGNATURE, ...chunk("IHDR", header), ...chunk("IDAT", pixels), ...chunk("IEND")]).bytes();
}

/** Each row starts with its filter type, and 0 is none. */
function scanlines({ height, data }: Bitmap, rowBytes: number): ReadableStream<Uint8Array> {
  let y = 0;
  return new ReadableStream({
    pull(controller) {
      const rows = new Uint8Array((rowBytes + 1) * Math.min(ROWS_AT_ONCE, height - y));
      for (let at = 1; at < rows.length; at += rowBytes + 1, y++) {
        rows.set(data.subarray(y * rowBytes, (y + 1) * rowBytes), at);
      }
      controller.enqueue(rows);
      if (y === height) controller.close();
    },
  });
}

function chunk(type: string, data: Uint8Array = new Uint8Array()): Uint8Array[] {
  const name = new TextEncoder().encode(type);
  return [bigEndian(data.length), name, data, bigEndian(crc32(data, crc32(name)))];
}

const bigEndian = (value: number): Uint8Array => Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value);
