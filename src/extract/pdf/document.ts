import type { Extractor, Section } from "../types.ts";
import { PdfFile } from "./file.ts";

import { readInfo } from "./info.ts";
import { readOutline } from "./outline.ts";
import { type PageText, readPageText } from "./page.ts";
import { sectionOf } from "./section.ts";

/** How many pages on each side show what a page's headers and words are: two of its own hand, left or right. */
const NEIGHBOURS = 4;
/** A file merged from many has fonts of its own every few pages, which would otherwise pile up. */
const PAGES_BETWEEN_CLEANUPS = 100;

export const openDocument: Extractor = async (source, options) => {
  const file = await PdfFile.open(source, options);
  return {
    info: await readInfo(await file.document("text")),
    sections: (from) => readSections(file, from + 1),
    close: () => file.close(),
  };
};

/** A section depends only on its page and that page's neighbours, so reading can start anywhere. */
async function* readSections(file: PdfFile, first: number): AsyncGenerator<Section> {
  const pdf = await file.document("text");
  const outline = await readOutline(pdf);
  const window = new Map<number, PageText>();
  for (let number = first; number <= pdf.numPages; number++) {
    if (number % PAGES_BETWEEN_CLEANUPS === 0) await file.forget(["text", "check"]);
    window.delete(number - NEIGHBOURS - 1);
    for (let near = Math.max(1, number - NEIGHBOURS); near <= Math.min(pdf.numPages, number + NEIGHBOURS); near++) {
      if (!window.has(near)) window.set(near, await readPageText(file, near));
    }

    yield sectionOf(file, window.get(number) as PageText, [...window.values()], outline);
  }
}
