import { ONE } from "../fixed-point.ts";
import { dot } from "../vector-math.ts";
import { Arena, type Resident } from "./arena.ts";
import kernelModule from "./kernel.wasm";
import { PAGE_SLOTS } from "./page.ts";
import { rotate, widthOf } from "./rotation.ts";

/** Past this, a code's table entries would overflow the kernel's 16-bit sums. */
export const MAX_DIMENSIONS = 4096;

/** kernel.wat describes these. */
interface Exports {
  memory: WebAssembly.Memory;
  dot(query: number, vector: number, width: number): number;
  tabulate(query: number, axis: number, width: number, along: number, gain: number, tables: number): number;
  lookUp(codes: number, slots: number, tables: number, width: number, sums: number): void;
  estimate(...parameters: [...Arrays, ...Factors]): [sum: number, squares: number, scaleSquares: number];
  peak(bounds: number, slots: number): number;
  findAbove(bounds: number, slots: number, threshold: number, found: number): number;
}
type Arrays = [sums: number, alongs: number, scales: number, bounds: number, slots: number];
type Factors = [along: number, step: number, zero: number, margin: number];

// Addresses in the kernel's memory.
const QUERY = 0;
const ROTATED_QUERY = QUERY + 4 * MAX_DIMENSIONS;
const VECTOR = ROTATED_QUERY + 4 * MAX_DIMENSIONS;
const TABLES = VECTOR + 2 * MAX_DIMENSIONS;
const SUMS = TABLES + 4 * MAX_DIMENSIONS;
const FOUND = SUMS + 2 * PAGE_SLOTS;
const ARENA = FOUND + 2 * PAGE_SLOTS;

/** The query's levels, -7 to 7, span three standard deviations of its components either way. */
const LEVELS_PER_DEVIATION = 7 / 3;
/** What `tabulate` adds to keep its entries positive, per dimension. */
const TABLE_BIAS = 7;
/** An estimate's standard error per unit of scale and of query: what signs lose, and what the levels do. */
const ERROR = Math.sqrt(1 - 2 / Math.PI + 1 / (12 * LEVELS_PER_DEVIATION ** 2));
/** The axis is rounded, so a shorter remainder than this can't be told from none. */
const MIN_REST = 0.01;

/** Scores one query at a time, against vectors given to it or pages in its arena. */
export class Kernel {
  readonly #wasm = new WebAssembly.Instance(kernelModule).exports as unknown as Exports;
  readonly arena = new Arena(this.#wasm.memory, ARENA);
  #width = 0;
  #squaredLength = 0;
  #vector: Int16Array = new Int16Array();

  /** Holds until the arena stores another page. */
  setQuery(query: Float32Array): void {
    const { buffer } = this.#wasm.memory;
    this.#width = widthOf(query.length);
    this.#squaredLength = dot(query, query);
    this.#vector = new Int16Array(buffer, VECTOR, this.#width);
    new Float32Array(buffer, QUERY, this.#width).fill(0).set(query);
    new Float32Array(buffer, ROTATED_QUERY).set(rotate(query));
  }

  cosine(vector: Int16Array): number {
    this.#vector.set(vector);
    return Math.max(-1, Math.min(1, this.#wasm.dot(QUERY, VECTOR, this.#width) / ONE));
  }

  /**
   * Sets each slot's bound to its estimated cosine plus `margin` standard errors. Gives the estimated totals of the
   * page's cosines and of their squares.
   */
  scan({ page, bounds }: Resident, margin: number): { sum: number; squares: number } {
    const wasm = this.#wasm;
    const { width, axis, codes, alongs, scales } = page;

    // The query is split around the page's axis just as its vectors were.
    const along = wasm.dot(ROTATED_QUERY, axis.byteOffset, width) / ONE;
    const rest = Math.sqrt(Math.max(this.#squaredLength - along ** 2, MIN_REST ** 2));
    const gain = (LEVELS_PER_DEVIATION * Math.sqrt(width)) / rest;
    const levels = wasm.tabulate(ROTATED_QUERY, axis.byteOffset, width, along / ONE, gain, TABLES);
    wasm.lookUp(codes.byteOffset, bounds.length, TABLES, width, SUMS);

    // A sum counts the levels at set bits. The dot product with the signs is twice that, less all the levels.
    const error = ERROR * rest;
    const arrays: Arrays = [SUMS, alongs.byteOffset, scales.byteOffset, bounds.byteOffset, bounds.length];
    const factors: Factors = [along, 2 / gain, TABLE_BIAS * width + levels / 2, margin * error];
    const [sum, squares, scaleSquares] = wasm.estimate(...arrays, ...factors);
    // The estimates' own error would otherwise widen the spread.
    return { sum, squares: squares - scaleSquares * error ** 2 };
  }

  peak(bounds: Resident["bounds"]): number {
    return this.#wasm.peak(bounds.byteOffset, bounds.length);
  }

  /** The next call overwrites the result. */
  slotsAbove(bounds: Resident["bounds"], threshold: number): Uint16Array {
    const count = this.#wasm.findAbove(bounds.byteOffset, bounds.length, threshold, FOUND);
    return new Uint16Array(bounds.buffer, FOUND, count);
  }
}
