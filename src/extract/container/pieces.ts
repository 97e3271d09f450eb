import type { Source } from "../types.ts";

const PIECE_BYTES = 1024 * 1024;

/** A range of a file, a little at a time. */
export async function* readPieces(source: Source, start = 0, end = source.size): AsyncGenerator<Uint8Array> {
  for (let at = start; at < end; at += PIECE_BYTES) yield await source.read(at, Math.min(PIECE_BYTES, end - at));
}
