import { Page, pageBytes, slotsFor } from "./page.ts";

const WASM_PAGE_BYTES = 65_536;
/** Free room that is made beyond what a page needs, so that the pages after it don't each have to make some. */
const SPARE_BYTES = 512 * 1024;

/** Where a page is kept. Its address may change whenever another page is stored. */
export interface Frame {
  readonly width: number;
  readonly count: number;
  address: number;
}

/** Views of a frame, good until another page is stored. */
export interface Resident {
  page: Page;
  /** A number for each slot, for the search under way. */
  bounds: Float32Array;
}

export const frameBytes = ({ width, count }: Omit<Frame, "address">): number =>
  pageBytes(width, count) + Float32Array.BYTES_PER_ELEMENT * slotsFor(count);

/**
 * Keeps pages in the kernel's memory, so that they are scanned where they lie. Wasm memory never shrinks, so the gaps
 * that released pages leave are closed before it grows.
 */
export class Arena {
  readonly #memory: WebAssembly.Memory;
  readonly #start: number;
  /** In the order of their addresses. */
  readonly #frames = new Set<Frame>();
  #end: number;

  constructor(memory: WebAssembly.Memory, start: number) {
    this.#memory = memory;
    this.#start = start;
    this.#end = start;
  }

  get bytes(): number {
    return this.#memory.buffer.byteLength;
  }

  store({ width, count, bytes }: Page): Frame {
    const size = frameBytes({ width, count });
    if (this.#end + size > this.bytes) {
      this.#closeGaps();
      const lacking = this.#end + size + SPARE_BYTES - this.bytes;
      if (lacking > 0) this.#memory.grow(Math.ceil(lacking / WASM_PAGE_BYTES));
    }
    const frame = { width, count, address: this.#end };
    new Uint8Array(this.#memory.buffer).set(bytes, frame.address);
    this.#frames.add(frame);
    this.#end += size;
    return frame;
  }

  release(frame: Frame): void {
    this.#frames.delete(frame);
  }

  view({ width, count, address }: Frame): Resident {
    const { buffer } = this.#memory;
    const length = pageBytes(width, count);
    return {
      page: new Page(width, count, new Uint8Array(buffer, address, length)),
      bounds: new Float32Array(buffer, address + length, slotsFor(count)),
    };
  }

  #closeGaps(): void {
    const bytes = new Uint8Array(this.#memory.buffer);
    this.#end = this.#start;
    for (const frame of this.#frames) {
      const size = frameBytes(frame);
      if (frame.address !== this.#end) bytes.copyWithin(this.#end, frame.address, frame.address + size);
      frame.address = this.#end;
      this.#end += size;
    }
  }
}
