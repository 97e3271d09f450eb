/**
 * A chunk's id is its revision and its place in that revision, packed into one number. Writing a chunk twice is
 * therefore harmless, neighbours differ by one, and a revision's chunks are one range of the primary key.
 */
export const CHUNKS_PER_REVISION = 2 ** 20;

export const chunkId = (revision: number, ordinal: number): number => revision * CHUNKS_PER_REVISION + ordinal;
export const revisionOf = (id: number): number => Math.floor(id / CHUNKS_PER_REVISION);
export const ordinalOf = (id: number): number => id % CHUNKS_PER_REVISION;

/** A revision and how many chunks it has: enough to name every one of them. */
export interface RevisionChunks {
  revision: number;
  chunks: number;
}
