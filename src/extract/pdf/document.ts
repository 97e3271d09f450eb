import type { Extractor, Section } from "../types.ts";
import { PdfFile } from "./file.ts";
import { readInfo } from "./info.ts";
import { readOutline } from "./outline.ts";
import { type PageText, readPageText } from "./page.ts";
import { contentsOf, sectionOf } from "./section.ts";
import { headlessTableAt, type OpenTable, openTableOf, withHeaderOf } from "./tables/continued.ts";

/** How many pages on each side show what a page's headers and words are: two of its own hand, left or right. */
const NEIGHBOURS = 4;
/** A file merged from many has fonts of its own every few pages, which would otherwise pile up. */
const PAGES_BETWEEN_CLEANUPS = 100;
/** How far a reading that resumes inside a table looks for its header. */
const MAX_PAGES_BACK = 100;

export const openDocument: Extractor = async (source, options) => {
  const file = await PdfFile.open(source, options);
  return {
    info: await readInfo(await file.document("text")),
    sections: (from) => readSections(file, from + 1),
    close: () => file.close(),
  };
};

/** A section depends only on the pages near it and on a table that runs into it, so reading can start anywhere. */
async function* readSections(file: PdfFile, first: number): AsyncGenerator<Section> {
  const pdf = await file.document("text");
  const outline = await readOutline(pdf);
  const window = new Map<number, PageText>();
  let turned = 0;
  const turnTo = async (number: number) => {
    if (++turned % PAGES_BETWEEN_CLEANUPS === 0) await file.forget(["text", "check"]);
    for (const far of window.keys()) if (Math.abs(far - number) > NEIGHBOURS) window.delete(far);
    const nearby: PageText[] = [];
    for (let near = Math.max(1, number - NEIGHBOURS); near <= Math.min(pdf.numPages, number + NEIGHBOURS); near++) {
      const text = window.get(near) ?? (await readPageText(file, near));
      window.set(near, text);
      nearby.push(text);
    }
    const page = window.get(number) as PageText;
    return { page, nearby, contents: contentsOf(page, nearby, outline) };
  };
  /** Goes back over the pages that a table without a header fills, to the one that names its columns. */
  const openBefore = async (number: number, pagesLeft: number): Promise<OpenTable | undefined> => {
    if (number === 1 || pagesLeft === 0) return undefined;
    const { contents } = await turnTo(number - 1);
    const isFilled = headlessTableAt(contents) === contents.findLastIndex(({ kind }) => kind === "table");
    return openTableOf(withHeaderOf(isFilled ? await openBefore(number - 1, pagesLeft - 1) : undefined, contents));
  };

  let open: OpenTable | undefined;
  for (let number = first; number <= pdf.numPages; number++) {
    const { page, nearby, contents } = await turnTo(number);
    if (number === first && headlessTableAt(contents) !== undefined) open = await openBefore(first, MAX_PAGES_BACK);
    const whole = withHeaderOf(open, contents);
    open = openTableOf(whole);
    yield sectionOf(file, page, nearby, whole);
  }
}
