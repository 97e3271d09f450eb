import loadCore, { type Core } from "./core.js";
import wasm from "./core.wasm";
import type { Grey } from "./grey.ts";
import { greyOf } from "./pix.ts";

/** A4 at 300 dpi, with a margin. More only takes longer to read. */
const MOST_PIXELS = 10_000_000;

/** One instance of the WebAssembly that holds Tesseract and Leptonica, its library for images. Its memory only grows. */
export class Engine {
  readonly core: Core;
  readonly #memory: WebAssembly.Memory;

  private constructor(core: Core, memory: WebAssembly.Memory) {
    this.core = core;
    this.#memory = memory;
  }

  static async load(): Promise<Engine> {
    let memory: unknown;
    const core = await loadCore({
      instantiateWasm(imports, done) {
        const instance = new WebAssembly.Instance(wasm, imports);
        memory = Object.values(instance.exports).find((value) => value instanceof WebAssembly.Memory);
        done(instance);
      },
      print() {},
      printErr() {},
    });
    return new Engine(core, memory as WebAssembly.Memory);
  }

  /** An image file in grey, or null if it is damaged or of an unknown kind. */
  decode(file: Uint8Array): Grey | null {
    const { core } = this;
    const pointer = this.withCopy(file, (at) => core._pixReadMem(at, file.length));
    if (pointer === 0) return null;
    const pix = core.wrapPointer(pointer, core.Pix);
    const grey = greyOf(this.#memory.buffer, pix, core.getPointer(pix.get_colormap()), MOST_PIXELS);
    this.withCopy(new Uint8Array(Uint32Array.of(pointer).buffer), (at) => core._pixDestroy(at));
    return grey;
  }

  /** Lends the address of a copy of the bytes in its memory. */
  withCopy<T>(bytes: Uint8Array, use: (pointer: number) => T): T {
    const pointer = this.core._malloc(bytes.length);
    new Uint8Array(this.#memory.buffer).set(bytes, pointer);
    try {
      return use(pointer);
    } finally {
      this.core._free(pointer);
    }
  }
}
