import { withOcr } from "./ocr/index.ts";
import { type Kind, recognise } from "./recognise/index.ts";
import type { Extractor } from "./types.ts";

/** Loaded on demand, so that the Worker starts without them. */
const READERS: Record<Kind, () => Promise<Extractor>> = {
  pdf: async () => (await import("./pdf/index.ts")).extractPdf,
  image: async () => (await import("./image/index.ts")).extractImage,
  zip: async () => (await import("./zip/index.ts")).extractZip,
  compound: async () => (await import("./legacy/index.ts")).extractCompoundFile,
  oldWorkbook: async () => (await import("./legacy/excel.ts")).extractBareWorkbook,
  rtf: async () => (await import("./legacy/rtf.ts")).extractRtf,
  flatOpenDocument: async () => (await import("./opendocument/index.ts")).extractFlatOpenDocument,
  html: async () => (await import("./html/index.ts")).extractHtml,
  email: async () => (await import("./email/index.ts")).extractEmail,
  text: async () => (await import("./text/index.ts")).extractText,
};

/** Reads any file, by what it holds rather than by what it is called. */
export const extract: Extractor = async (source, options) => {
  const read = await READERS[await recognise(source)]();
  return withOcr(await read(source, options), options);
};
