import type { Source } from "../types.ts";

const RANGE_BYTES = 256 * 1024;

/** A file's text as it decodes, a range at a time. Invalid bytes become U+FFFD. */
export async function* decodeRanges(source: Source, encoding: string): AsyncGenerator<string> {
  const decoder = new TextDecoder(encoding);
  for (let offset = 0; offset < source.size; offset += RANGE_BYTES) {
    const bytes = await readRange(source, offset);
    yield decoder.decode(bytes, { stream: offset + RANGE_BYTES < source.size });
  }
}

/** The first range that has a byte beyond ASCII, from a little before that byte. */
export async function firstNonAscii(source: Source): Promise<Uint8Array> {
  for (let offset = 0; offset < source.size; offset += RANGE_BYTES) {
    const at = (await readRange(source, offset)).findIndex((byte) => byte > 0x7f);
    if (at >= 0) return readRange(source, Math.max(0, offset + at - 200));
  }
  return new Uint8Array();
}

export function readRange(source: Source, offset: number): Promise<Uint8Array> {
  return source.read(offset, Math.min(RANGE_BYTES, source.size - offset));
}
