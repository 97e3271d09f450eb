import { IDENTITY, type Matrix } from "../measure/geometry.ts";
import { sum } from "../measure/lists.ts";
import { garbledFonts, lacksWords, plainText, RIGHT_TO_LEFT, UNKNOWN } from "./characters.ts";
import { type Drawing, readDrawing } from "./drawing.ts";
import { withFields } from "./fields.ts";
import type { PdfFile, PdfPage } from "./file.ts";
import { type Frame, framesOf } from "./layout/frames.ts";
import { type Margin, marginsOf } from "./layout/margins.ts";
import { phrasesOf } from "./stamps.ts";
import { readTaggedTables, type TaggedTable } from "./structure.ts";
import { CrowdedPage } from "./words.ts";

/** What can be known of a page without its neighbours. */
export interface PageText {
  number: number;
  /** The number of its object in the file. */
  object?: number;
  frames: Frame[];
  margins: Margin[];
  tagged: TaggedTable[];
  characters: number;
  /** From the page's own coordinates to those it is shown in. */
  view: Matrix;
  drawing?: Omit<Drawing, "words" | "shapes">;
  fault?: "damaged" | "crowded" | "garbled";
}

export async function readPageText(file: PdfFile, number: number): Promise<PageText> {
  try {
    return await file.withPage("text", number, (page) => read(file, page));
  } catch (error) {
    const fault = error instanceof CrowdedPage ? "crowded" : "damaged";
    return { number, frames: [], margins: [], tagged: [], characters: 0, view: IDENTITY, fault };
  }
}

async function read(file: PdfFile, page: PdfPage): Promise<PageText> {
  const { words, shapes, ...drawing } = await readDrawing(page);
  const garbled = garbledFonts(words);
  const hasRightToLeft = words.some(({ text, font }) => !garbled.has(font) && RIGHT_TO_LEFT.test(text));
  const isPatchy = lacksWords(words);
  const drawn = hasRightToLeft ? (await readDrawing(page, { glyphByGlyph: true })).words : words;
  // What is left of a word that lost some of its letters is another word.
  const known = drawn.filter(({ font, text }) => !garbled.has(font) && !(isPatchy && text.includes(UNKNOWN)));
  const legible = (hasRightToLeft ? known : phrasesOf(known))
    .map((stamp) => ({ ...stamp, text: plainText(stamp.text) }))
    .filter(({ text }) => text.trim());
  const stamps = await withFields(legible, page);
  const { width, height, transform } = page.getViewport({ scale: 1 });
  const frames = framesOf(stamps, shapes, width, height);
  return {
    number: page.pageNumber,
    object: page.ref?.num,
    frames,
    margins: frames.flatMap((frame) => marginsOf(page.pageNumber, frame)),
    tagged: await readTaggedTables(file, page, legible),
    characters: sum(stamps, ({ text }) => text.length),
    view: transform as Matrix,
    drawing,
    fault: garbled.size > 0 || isPatchy ? "garbled" : undefined,
  };
}
