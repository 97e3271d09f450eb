import { OPS } from "unpdf/pdfjs";
import type { PdfPage } from "./file.ts";
import { boxOf, sum, widthOf } from "./geometry.ts";
import { pageObject, RESTORES, readOperations } from "./operators.ts";

export interface Drawing {
  /** How much of the page its images cover. */
  imageShare: number;
  hasShapes: boolean;
  hasBrokenFont: boolean;
}

/** Letters drawn as outlines make at least this many shapes. A rule or a border makes a few. */
const MANY_SHAPES = 20;
/** In square points. A transform that only moves or scales the page leaves the unit square far smaller. */
const SMALLEST_IMAGE = 100;
const PAINTS = new Set([OPS.constructPath, OPS.showText, OPS.shadingFill, OPS.transform]);

/**
 * What a page shows besides text, found without decoding any image. pdf.js leaves out the images that it was told not to
 * decode, but not the transforms that would have stretched each one's unit square over the page.
 */
export async function surveyDrawing(page: PdfPage): Promise<Drawing> {
  const operations = await readOperations(page);
  const marks = operations.filter(({ op }) => PAINTS.has(op) || RESTORES.has(op));
  const placements = marks.filter(({ op }, at) => op === OPS.transform && !PAINTS.has(marks[at + 1]?.op ?? -1));
  const areas = placements.map(({ matrix }) => boxOf(matrix)).map((box) => widthOf(box) * (box.bottom - box.top));
  const { width, height } = page.getViewport({ scale: 1 });
  const fontIds = new Set(operations.filter(({ op }) => op === OPS.setFont).map(({ args }) => args[0] as string));
  const fonts = await Promise.all([...fontIds].map((id) => pageObject(page, id)));
  return {
    // In place of a font that it could not load, pdf.js gives the reason.
    hasBrokenFont: fonts.some((font) => typeof font === "string"),
    imageShare: sum(areas, (area) => (area > SMALLEST_IMAGE ? area : 0)) / (width * height),
    hasShapes: marks.filter(({ op }) => op === OPS.constructPath).length >= MANY_SHAPES,
  };
}
