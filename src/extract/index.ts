import { type Kind, recognise } from "./recognise/index.ts";
import type { Extractor } from "./types.ts";

/** Loaded on demand, so that the Worker starts without them. */
const READERS: Partial<Record<Kind, () => Promise<Extractor>>> = {
  pdf: async () => (await import("./pdf/index.ts")).extractPdf,
  image: async () => (await import("./image.ts")).extractImage,
};

/** Reads any file, by what it holds rather than by what it is called. */
export const extract: Extractor = async (source, options) => {
  const read = (await READERS[await recognise(source)]?.()) ?? (await import("./text/index.ts")).extractText;
  return read(source, options);
};
