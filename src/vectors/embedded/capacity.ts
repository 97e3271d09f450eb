import { PAGE_SLOTS, pageBytes } from "./page.ts";
import { widthOf } from "./rotation.ts";

/** Holds 508,000 vectors of 768 dimensions, and leaves the object room to work within 64 MB. */
const DEFAULT_CAPACITY_BYTES = 60_000_000;

export interface CapacitySetting {
  INDEX_CAPACITY_BYTES?: string | number;
}

export const capacityOf = (env: CapacitySetting): number => Number(env.INDEX_CAPACITY_BYTES) || DEFAULT_CAPACITY_BYTES;

/** The memory that a vector takes: its share of a page, and its estimate during a search. */
export const bytesPerVector = (dimensions: number): number =>
  Math.ceil(pageBytes(widthOf(dimensions), PAGE_SLOTS) / PAGE_SLOTS) + Float32Array.BYTES_PER_ELEMENT;

export function noRoom({ vectors, capacity }: { vectors: number; capacity: number }): string {
  const [held, budget] = [vectors, capacity].map((number) => number.toLocaleString("en"));
  return (
    `The embedded vector index is full: it holds ${held} vectors in a budget of ${budget} bytes. ` +
    "Delete documents, bind a Vectorize index as VECTORIZE, or, where memory allows, raise INDEX_CAPACITY_BYTES."
  );
}
