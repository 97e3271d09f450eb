import { onTestFinished } from "vitest";
import { extractPdf } from "../../../src/extract/pdf/index.ts";
import { sourceOf } from "../../../src/extract/source.ts";
import { buildPdf, type PdfParts } from "../../support/pdf.ts";

export async function openPdf(bytes: Uint8Array) {
  const extraction = await extractPdf(sourceOf("a.pdf", bytes), { loadAsset: async () => null });
  onTestFinished(() => extraction.close?.());
  return extraction;
}

export const readPdf = async (bytes: Uint8Array, from = 0) => Array.fromAsync((await openPdf(bytes)).sections(from));

/** The text of each page of a PDF built from these parts. */
export async function pageTexts(pages: PdfParts["pages"], parts: Partial<PdfParts> = {}) {
  return (await readPdf(buildPdf({ pages, ...parts }))).map(({ text }) => text.trimEnd());
}

export const pageText = async (content: string, parts?: Partial<PdfParts>) => (await pageTexts([content], parts))[0];
