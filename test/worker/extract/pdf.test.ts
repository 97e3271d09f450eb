import { expect, it } from "vitest";
import { extractPdf } from "../../../src/extract/pdf/index.ts";
import { makePdf } from "../../support/pdf.ts";

it("gives a section for each page", async () => {
  const bytes = makePdf(["One (1).", "", "Three."]);
  const source = { name: "a.pdf", size: bytes.length, read: async (at, length) => bytes.subarray(at, at + length) };
  const extraction = await extractPdf(source, { loadAsset: async () => null });
  const sections = await Array.fromAsync(extraction.sections(0));
  expect(sections.map((section) => section.text)).toEqual(["One (1).\n\n", "", "Three.\n\n"]);
});
