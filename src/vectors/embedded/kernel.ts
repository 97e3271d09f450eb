import { ONE } from "../fixed-point.ts";
import { dot } from "../vector-math.ts";
import kernelModule from "./kernel.wasm";
import { PAGE_SLOTS, type Page } from "./page.ts";
import { rotate, widthOf } from "./rotation.ts";

/** Past this, a code's table entries would overflow the kernel's 16-bit sums. */
export const MAX_DIMENSIONS = 4096;

/** kernel.wat describes these. */
interface Exports {
  memory: WebAssembly.Memory;
  dot(query: number, vector: number, width: number): number;
  tabulate(query: number, axis: number, width: number, along: number, gain: number, tables: number): number;
  lookUp(codes: number, slots: number, tables: number, width: number, sums: number): void;
  estimate(
    ...arrays: [sums: number, alongs: number, scales: number, slots: number, ...factors: Factors, bounds: number]
  ): [sum: number, squares: number, scaleSquares: number];
}
type Factors = [along: number, step: number, zero: number, margin: number];

// Addresses in the kernel's memory.
const QUERY = 0;
const ROTATED_QUERY = QUERY + 4 * MAX_DIMENSIONS;
const VECTOR = ROTATED_QUERY + 4 * MAX_DIMENSIONS;
const TABLES = VECTOR + 2 * MAX_DIMENSIONS;
const SUMS = TABLES + 4 * MAX_DIMENSIONS;
const BOUNDS = SUMS + 2 * PAGE_SLOTS;
const PAGE = BOUNDS + 4 * PAGE_SLOTS;

/** The query's levels, -7 to 7, span three standard deviations of its components either way. */
const LEVELS_PER_DEVIATION = 7 / 3;
/** What `tabulate` adds to keep its entries positive, per dimension. */
const TABLE_BIAS = 7;
/** An estimate's standard error per unit of scale and of query: what signs lose, and what the levels do. */
const ERROR = Math.sqrt(1 - 2 / Math.PI + 1 / (12 * LEVELS_PER_DEVIATION ** 2));
/** The axis is rounded, so a shorter remainder than this can't be told from none. */
const MIN_REST = 0.01;

export interface PageScan {
  /** For each slot, its estimated cosine plus the margin. The next scan overwrites it. */
  bounds: Float32Array;
  /** Estimated totals of the page's cosines and of their squares. */
  sum: number;
  squares: number;
}

/** Scores one query at a time. Pages are copied in as they are scanned, since Wasm memory could never shrink again. */
export class Kernel {
  readonly #wasm = new WebAssembly.Instance(kernelModule).exports as unknown as Exports;
  readonly #bytes = new Uint8Array(this.#wasm.memory.buffer);
  readonly #shorts = new Int16Array(this.#wasm.memory.buffer);
  readonly #floats = new Float32Array(this.#wasm.memory.buffer);
  #width = 0;
  #squaredLength = 0;

  setQuery(query: Float32Array): void {
    this.#width = widthOf(query.length);
    this.#squaredLength = dot(query, query);
    this.#floats.fill(0, QUERY / 4, QUERY / 4 + this.#width).set(query, QUERY / 4);
    this.#floats.set(rotate(query), ROTATED_QUERY / 4);
  }

  cosine(vector: Int16Array): number {
    this.#shorts.set(vector, VECTOR / 2);
    return Math.max(-1, Math.min(1, this.#wasm.dot(QUERY, VECTOR, this.#width) / ONE));
  }

  /** `margin` is in standard errors. */
  scan(page: Page, margin: number): PageScan {
    const wasm = this.#wasm;
    const width = this.#width;
    const slots = page.scales.length;
    this.#bytes.set(new Uint8Array(page.buffer), PAGE);

    // The query is split around the page's axis just as its vectors were.
    const axis = PAGE + page.axis.byteOffset;
    const along = wasm.dot(ROTATED_QUERY, axis, width) / ONE;
    const rest = Math.sqrt(Math.max(this.#squaredLength - along ** 2, MIN_REST ** 2));
    const gain = (LEVELS_PER_DEVIATION * Math.sqrt(width)) / rest;
    const levels = wasm.tabulate(ROTATED_QUERY, axis, width, along / ONE, gain, TABLES);
    wasm.lookUp(PAGE + page.codes.byteOffset, slots, TABLES, width, SUMS);

    // A sum counts the levels at set bits. The dot product with the signs is twice that, less all the levels.
    const error = ERROR * rest;
    const factors: Factors = [along, 2 / gain, TABLE_BIAS * width + levels / 2, margin * error];
    const [alongs, scales] = [PAGE + page.alongs.byteOffset, PAGE + page.scales.byteOffset];
    const [sum, squares, scaleSquares] = wasm.estimate(SUMS, alongs, scales, slots, ...factors, BOUNDS);
    return {
      bounds: this.#floats.subarray(BOUNDS / 4, BOUNDS / 4 + page.count),
      sum,
      // The estimates' own error would otherwise widen the spread.
      squares: squares - scaleSquares * error ** 2,
    };
  }
}
