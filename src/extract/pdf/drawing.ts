import { OPS } from "unpdf/pdfjs";
import { boxOf, heightOf, widthOf } from "../measure/geometry.ts";
import type { Font, Glyph } from "./evaluator.ts";
import type { PdfPage } from "./file.ts";
import { PAINTS_IMAGE, visitOperations } from "./operators.ts";
import { type Shape, ShapeCollector } from "./shapes.ts";
import { type Word, withoutOverprint } from "./stamps.ts";
import { CrowdedPage, WordCollector } from "./words.ts";

export interface Drawing {
  words: Word[];
  shapes: Shape[];
  /** How much of the page its images cover. */
  imageShare: number;
  hasOutlines: boolean;
  hasBrokenFont: boolean;
}

/** Letters drawn as outlines make at least this many paths. A rule or a border makes a few. */
const MANY_PATHS = 20;

/** What a page shows, found in one pass and without decoding any image. */
export async function readDrawing(page: PdfPage, { glyphByGlyph = false } = {}): Promise<Drawing> {
  const viewport = page.getViewport({ scale: 1 });
  const text = new WordCollector(viewport, glyphByGlyph);
  const lines = new ShapeCollector();
  const tags: (number | undefined)[] = [];
  let imageArea = 0;
  let hasBrokenFont = false;
  await visitOperations(page, (op, args, state) => {
    // pdf.js takes an error for damage and leaves the form that it is in, so this is thrown until none is left.
    if (text.isCrowded) throw new CrowdedPage();
    if (op === OPS.showText) {
      const [glyphs, font] = args as [(Glyph | number)[], Font | undefined];
      hasBrokenFont ||= font?.error !== undefined;
      if (font) text.show(glyphs, font, state, tags.at(-1));
    } else if (op === OPS.beginMarkedContent || op === OPS.beginMarkedContentProps) {
      tags.push(typeof args[1] === "number" ? args[1] : tags.at(-1));
    } else if (op === OPS.endMarkedContent) tags.pop();
    else if (op === OPS.clip || op === OPS.eoClip) text.clip();
    else if (PAINTS_IMAGE.has(op)) imageArea += widthOf(boxOf(state.matrix)) * heightOf(boxOf(state.matrix));
    else lines.visit(op, args, state);
  }).catch((error) => {
    if (!text.isCrowded) throw error;
  });
  if (text.isCrowded) throw new CrowdedPage();
  return {
    words: withoutOverprint(text.words),
    shapes: lines.shapes,
    imageShare: imageArea / (viewport.width * viewport.height),
    hasOutlines: lines.paths >= MANY_PATHS,
    hasBrokenFont,
  };
}
