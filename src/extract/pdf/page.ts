import { garbledFonts, plainText, RIGHT_TO_LEFT } from "./characters.ts";
import { withFields } from "./fields.ts";
import type { PdfFile, PdfPage } from "./file.ts";
import { IDENTITY, type Matrix, sum } from "./geometry.ts";
import { readGlyphs } from "./glyphs.ts";
import { type Frame, framesOf } from "./layout/frames.ts";
import { type Margin, marginsOf } from "./layout/margins.ts";
import { CrowdedPage, readStamps, type Stamp } from "./stamps.ts";

/** What can be known of a page without its neighbours. */
export interface PageText {
  number: number;
  /** The number of its object in the file. */
  object?: number;
  frames: Frame[];
  margins: Margin[];
  characters: number;
  /** From the page's own coordinates to those it is shown in. */
  view: Matrix;
  fault?: "damaged" | "crowded" | "garbled";
}

export async function readPageText(file: PdfFile, number: number): Promise<PageText> {
  try {
    return await file.withPage("text", number, read);
  } catch (error) {
    const fault = error instanceof CrowdedPage ? "crowded" : "damaged";
    return { number, frames: [], margins: [], characters: 0, view: IDENTITY, fault };
  }
}

async function read(page: PdfPage): Promise<PageText> {
  const grouped = await readStamps(page);
  const garbled = garbledFonts(grouped);
  const hasRightToLeft = grouped.some(({ text, font }) => !garbled.has(font) && RIGHT_TO_LEFT.test(text));
  const drawn = hasRightToLeft ? await readGlyphs(page) : grouped;
  const legible = drawn
    .filter((stamp) => !garbled.has(stamp.font) && isPlaced(stamp))
    .map((stamp) => ({ ...stamp, text: plainText(stamp.text) }))
    .filter(({ text }) => text.trim());
  const stamps = await withFields(legible, page);
  const { width, height, transform } = page.getViewport({ scale: 1 });
  const frames = framesOf(stamps, width, height);
  return {
    number: page.pageNumber,
    object: page.ref?.num,
    frames,
    margins: frames.flatMap((frame) => marginsOf(page.pageNumber, frame)),
    characters: sum(stamps, ({ text }) => text.length),
    view: transform as Matrix,
    fault: garbled.size > 0 ? "garbled" : undefined,
  };
}

function isPlaced({ x, y, length, size }: Stamp): boolean {
  return size > 0 && Number.isFinite(x + y + length + size);
}
