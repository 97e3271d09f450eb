import { registerImageDecoders } from "unpdf";
import { ImageKind } from "unpdf/pdfjs";
import { type Matrix, multiply } from "../measure/geometry.ts";
import type { Bitmap } from "../pixels/compose.ts";
import { type Placed, pictureOf, unreadableScan } from "../pixels/picture.ts";
import type { Picture } from "../types.ts";
import type { PdfFile, PdfPage } from "./file.ts";
import type { JpegKeeper } from "./keep-jpeg.ts";
import { PAINTS_IMAGE, visitOperations } from "./operators.ts";

/** An image as pdf.js hands it over. A stencil mask has no `kind`. */
interface PdfImage {
  width: number;
  height: number;
  kind?: number;
  data: Uint8Array | null;
  /** An undecoded JPEG, in place of `data`. */
  bitmap?: JpegKeeper;
}

/** An image's first row is at the top of its unit square, where y is 1. */
const FLIP: Matrix = [1, 0, 0, -1, 0, 1];

/** The page's images as one upright picture, or none if they are blank. */
export async function scanImages(file: PdfFile, number: number): Promise<Picture[]> {
  registerImageDecoders();
  try {
    const { placed, size } = await file.withPage("images", number, async (page) => ({
      placed: await readImages(page),
      size: page.getViewport({ scale: 1 }),
    }));
    if (placed.length === 0) throw new Error("No image was decoded.");
    return await pictureOf(placed, size);
  } catch (cause) {
    throw unreadableScan(cause);
  } finally {
    await file.forget(["images"]);
  }
}

async function readImages(page: PdfPage): Promise<Placed[]> {
  const painted: { source: PdfImage | string; matrix: Matrix; fill: string }[] = [];
  await visitOperations(page, (op, [source], { matrix, fill }) => {
    if (PAINTS_IMAGE.has(op)) painted.push({ source: source as PdfImage | string, matrix, fill });
  });
  const placed: Placed[] = [];
  for (const { source, matrix, fill } of painted) {
    const image = await imageOf(page, source);
    const ink = Number.parseInt(fill.slice(1), 16) || 0;
    if (image) placed.push({ image: pixelsOf(image), matrix: multiply(matrix, FLIP), ink });
  }
  return placed;
}

/** An operation holds its image, or only an id, which a mask has in place of its data. */
async function imageOf(page: PdfPage, source: PdfImage | string): Promise<PdfImage | null> {
  const id = typeof source === "string" ? source : source.data;
  if (typeof id !== "string") return source as PdfImage;
  return new Promise((resolve) => (id.startsWith("g_") ? page.commonObjs : page.objs).get(id, resolve));
}

function pixelsOf({ width, height, kind, data, bitmap }: PdfImage): Bitmap | Uint8Array {
  if (!data) return (bitmap as JpegKeeper).jpeg;
  if (kind === ImageKind.RGB_24BPP) return { width, height, data, format: "rgb" };
  if (kind === ImageKind.RGBA_32BPP) return { width, height, data, format: "rgba" };
  return { width, height, data, format: kind === ImageKind.GRAYSCALE_1BPP ? "bilevel" : "stencil" };
}
