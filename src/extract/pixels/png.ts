import { zlibSync } from "fflate";
import { crc32 } from "../container/crc32.ts";
import type { Bitmap } from "./compose.ts";

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];

/** Encodes a composed picture, which is grey or RGB. */
export function encodePng({ width, height, format, data }: Bitmap): Uint8Array {
  const rowBytes = data.length / height;
  // Each row starts with its filter type, and 0 is none.
  const rows = new Uint8Array((rowBytes + 1) * height);
  for (let y = 0; y < height; y++) rows.set(data.subarray(y * rowBytes, (y + 1) * rowBytes), y * (rowBytes + 1) + 1);
  const header = Uint8Array.of(...bigEndian(width), ...bigEndian(height), 8, format === "grey" ? 0 : 2, 0, 0, 0);
  const chunks = [chunk("IHDR", header), chunk("IDAT", zlibSync(rows, { level: 2 })), chunk("IEND", new Uint8Array())];
  return concat([SIGNATURE, ...chunks.flat()]);
}

function chunk(type: string, data: Uint8Array): ArrayLike<number>[] {
  const name = new TextEncoder().encode(type);
  return [bigEndian(data.length), name, data, bigEndian(crc32(data, crc32(name)))];
}

const bigEndian = (value: number): number[] => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);

function concat(parts: ArrayLike<number>[]): Uint8Array {
  const bytes = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    bytes.set(part, offset);
    offset += part.length;
  }
  return bytes;
}
