import type { Extractor, Section } from "../types.ts";
import { openPdf } from "./open.ts";

export const extractPdf: Extractor = async (source, options) => {
  const pdf = await openPdf(source, options);
  return {
    info: { format: "pdf", mediaType: "application/pdf", pages: pdf.numPages },
    async *sections(from: number): AsyncIterable<Section> {
      for (let number = from + 1; number <= pdf.numPages; number++) {
        const page = await pdf.getPage(number);
        const { items } = await page.getTextContent();
        page.cleanup();
        const body = items.map((item) => ("str" in item ? item.str + (item.hasEOL ? "\n" : "") : "")).join("");
        const text = body.replaceAll("\0", "").toWellFormed().normalize().trim();
        yield text
          ? { page: number, text: `${text}\n\n`, blocks: [{ kind: "paragraph", start: 0, end: text.length }] }
          : { page: number, text, blocks: [] };
      }
    },
    close: () => pdf.loadingTask.destroy(),
  };
};
