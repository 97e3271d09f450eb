import { fromFixedPoint, toFixedPoint } from "../fixed-point.ts";
import { dot, sumOf, type VectorMap } from "../vector-math.ts";
import { rotate } from "./rotation.ts";

export const PAGE_SLOTS = 1024;

/** Codes are interleaved byte by byte in blocks of this many, the number that one SIMD instruction looks up. */
const BLOCK_SLOTS = 16;

const bytesPerSlot = (width: number): number => 8 + 4 + 4 + width / 8;
export const slotsFor = (count: number): number => Math.ceil(count / BLOCK_SLOTS) * BLOCK_SLOTS;

export const pageBytes = (width: number, count: number): number => 2 * width + slotsFor(count) * bytesPerSlot(width);

/**
 * The one-bit codes of up to 1,024 vectors, after RaBitQ (Gao and Long, 2024), in one buffer that is stored and
 * scanned as it is. A rotated vector is split into `along * axis + rest`. The first part is kept exactly, and `rest`
 * as its signs and a scale. The axis points at the mean of this page's own vectors, which takes out what they share
 * however the library drifts.
 */
export class Page {
  readonly bytes: Uint8Array;
  readonly width: number;
  readonly count: number;
  readonly axis: Int16Array;
  readonly ids: Float64Array;
  readonly alongs: Float32Array;
  readonly scales: Float32Array;
  readonly codes: Uint8Array;

  constructor(width: number, count: number, bytes: Uint8Array = new Uint8Array(pageBytes(width, count))) {
    const slots = slotsFor(count);
    const { buffer, byteOffset } = bytes;
    const afterAxis = byteOffset + 2 * width;
    this.bytes = bytes;
    this.width = width;
    this.count = count;
    this.axis = new Int16Array(buffer, byteOffset, width);
    this.ids = new Float64Array(buffer, afterAxis, count);
    this.alongs = new Float32Array(buffer, afterAxis + 8 * slots, slots);
    this.scales = new Float32Array(buffer, afterAxis + 12 * slots, slots);
    this.codes = new Uint8Array(buffer, afterAxis + 16 * slots, (slots * width) / 8);
  }

  static of(width: number, vectors: VectorMap): Page {
    const page = new Page(width, vectors.size);
    page.axis.set(toFixedPoint(rotate(meanDirection([...vectors.values()], width))));
    page.#encode(vectors, 0);
    return page;
  }

  /** A copy with more vectors, around the same axis. */
  with(vectors: VectorMap): Page {
    const page = new Page(this.width, this.count + vectors.size);
    for (const part of ["axis", "ids", "alongs", "scales", "codes"] as const) page[part].set(this[part]);
    page.#encode(vectors, this.count);
    return page;
  }

  without(isGone: (id: number) => boolean): Page {
    const kept = [...this.ids.entries()].filter(([, id]) => !isGone(id));
    const page = new Page(this.width, kept.length);
    page.axis.set(this.axis);
    for (const [slot, [oldSlot, id]] of kept.entries()) {
      page.ids[slot] = id;
      page.alongs[slot] = this.alongs[oldSlot] as number;
      page.scales[slot] = this.scales[oldSlot] as number;
      const from = this.#codeStart(oldSlot);
      const to = page.#codeStart(slot);
      for (let offset = 0; offset < (this.width / 8) * BLOCK_SLOTS; offset += BLOCK_SLOTS) {
        page.codes[to + offset] = this.codes[from + offset] as number;
      }
    }
    return page;
  }

  #codeStart(slot: number): number {
    const lane = slot % BLOCK_SLOTS;
    return (slot - lane) * (this.width / 8) + lane;
  }

  #encode(vectors: VectorMap, firstSlot: number): void {
    const axis = fromFixedPoint(this.axis);
    let slot = firstSlot;
    for (const [id, vector] of vectors) {
      this.ids[slot] = id;
      this.#encodeSlot(slot++, rotate(vector), axis);
    }
  }

  #encodeSlot(slot: number, rotated: Float32Array, axis: Float32Array): void {
    const along = dot(rotated, axis);
    let squares = 0;
    let magnitudes = 0;
    for (let i = 0, at = this.#codeStart(slot); i < rotated.length; at += BLOCK_SLOTS) {
      let signs = 0;
      for (let bit = 0; bit < 8; bit++, i++) {
        const rest = (rotated[i] as number) - along * (axis[i] as number);
        signs |= Number(rest > 0) << bit;
        squares += rest * rest;
        magnitudes += Math.abs(rest);
      }
      this.codes[at] = signs;
    }
    this.alongs[slot] = along;
    // With this scale, the signs give the dot product of `rest` with itself exactly, and with others without bias.
    this.scales[slot] = magnitudes && squares / magnitudes;
  }
}

/** A unit vector, or zero when the vectors cancel out. */
function meanDirection(vectors: Float32Array[], width: number): Float32Array {
  const sum = sumOf(vectors, width);
  const length = Math.sqrt(dot(sum, sum)) || 1;
  return sum.map((value) => value / length);
}
