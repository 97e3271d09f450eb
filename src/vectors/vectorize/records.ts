import { ordinalOf, revisionOf } from "../../chunk-id.ts";

/** Where one space lives in the bound index. */
export interface Placement {
  /** Random, so that vectors which an earlier installation left behind can't be taken for this one's. */
  namespace: string;
  /** The index's dimensions. Shorter vectors are padded with zeros, which changes no cosine. */
  width: number;
}

/** Vectors are dealt into this many lots, so that a query for more than Vectorize returns can be asked in parts. */
export const LOTS = 64;

/** A 32-bit number that looks random and never changes for a chunk. */
export function drawOf(id: number): number {
  let hash = Math.imul(revisionOf(id), 0x9e3779b1) ^ ordinalOf(id);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 0;
}

/** Ids are unique across an index, not within a namespace. This one has at most 53 of the 64 bytes allowed. */
export const recordId = ({ namespace }: Placement, id: number): string => `${namespace}:${id}`;
export const chunkIdOf = (record: { id: string }): number => Number(record.id.split(":")[1]);

export function padded({ width }: Placement, vector: Float32Array): Float32Array {
  const values = new Float32Array(width);
  values.set(vector);
  return values;
}

/** `revision` and `lot` each need a metadata index of type number, made before the first vector is written. */
export const toRecord = (placement: Placement, id: number, vector: Float32Array): VectorizeVector => ({
  id: recordId(placement, id),
  namespace: placement.namespace,
  values: padded(placement, vector),
  metadata: { revision: revisionOf(id), lot: drawOf(id) % LOTS },
});
