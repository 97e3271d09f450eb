import type { Source } from "../types.ts";
import { tooLarge } from "./faults.ts";

const PIECE_BYTES = 1024 * 1024;
const WINDOWS_KEPT = 4;

/** A range of a file, a little at a time. */
export async function* readPieces(source: Source, start = 0, end = source.size): AsyncGenerator<Uint8Array> {
  for (let at = start; at < end; at += PIECE_BYTES) yield await source.read(at, Math.min(PIECE_BYTES, end - at));
}

/** For a library that takes a file in one piece. `what` names the format, as in "an RTF file". */
export async function readWhole(source: Source, what: string, megabytes: number): Promise<Uint8Array> {
  checkSize(source.size, what, megabytes);
  return joinPieces(readPieces(source), source.size);
}

/** Holds each piece only until it is copied. They may come to less than `size`. */
export async function joinPieces(pieces: AsyncIterable<Uint8Array>, size: number): Promise<Uint8Array> {
  const bytes = new Uint8Array(size);
  let at = 0;
  for await (const piece of pieces) {
    bytes.set(piece, at);
    at += piece.length;
  }
  return bytes.subarray(0, at);
}

/** The part of a range that lies inside the file. Reading past the view's end throws a RangeError. */
export async function readView(source: Source, offset: number, length: number): Promise<DataView> {
  const available = Math.min(length, source.size - offset);
  const bytes = available > 0 ? await source.read(offset, available) : new Uint8Array();
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function checkSize(bytes: number, what: string, megabytes: number): void {
  if (bytes > megabytes * 1024 * 1024) throw tooLarge(`the limit for ${what} is ${megabytes} MB`);
}

/** A deck has thousands of small parts side by side, and each read of the source is a request to R2. */
export function withReadAhead(source: Source): Source {
  const windows: { offset: number; bytes: Uint8Array }[] = [];
  return {
    name: source.name,
    size: source.size,
    async read(offset, length) {
      let window = windows.find((kept) => kept.offset <= offset && offset + length <= kept.offset + kept.bytes.length);
      if (!window) {
        const start = offset - (offset % PIECE_BYTES);
        const end = Math.min(Math.ceil((offset + length) / PIECE_BYTES) * PIECE_BYTES, source.size);
        window = { offset: start, bytes: await source.read(start, end - start) };
        windows.unshift(window);
        windows.splice(WINDOWS_KEPT);
      }
      return window.bytes.subarray(offset - window.offset, offset - window.offset + length);
    },
  };
}
