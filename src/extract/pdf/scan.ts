import { registerImageDecoders } from "unpdf";
import { ImageKind, OPS } from "unpdf/pdfjs";
import { IDENTITY, type Matrix, multiply } from "../measure/geometry.ts";
import type { Bitmap } from "../pixels/compose.ts";
import { type Placed, pictureOf, unreadableScan } from "../pixels/picture.ts";
import type { Picture } from "../types.ts";
import type { PdfFile, PdfPage } from "./file.ts";
import type { JpegKeeper } from "./keep-jpeg.ts";
import { type Operation, pageObject, readOperations } from "./operators.ts";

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
  const placed: Placed[] = [];
  for (const operation of await readOperations(page)) {
    const { matrix, fill } = operation;
    const ink = Number.parseInt(fill.slice(1), 16) || 0;
    for (const [source, transform] of paintedBy(operation)) {
      const id = typeof source === "string" ? source : source.data;
      const image = typeof id === "string" ? await pageObject<PdfImage | null>(page, id) : (source as PdfImage);
      const shown = multiply(multiply(matrix, transform ?? IDENTITY), FLIP);
      if (image) placed.push({ image: pixelsOf(image), matrix: shown, ink });
    }
  }
  return placed;
}

/** The images that an operation paints, or their ids, each with any transform of its own. */
function paintedBy({ op, args }: Operation): [PdfImage | string, Matrix?][] {
  if (op === OPS.paintImageMaskXObjectGroup) {
    return (args[0] as (PdfImage & { transform: Matrix })[]).map((mask) => [mask, mask.transform]);
  }
  const paintsOne =
    op === OPS.paintImageXObject || op === OPS.paintInlineImageXObject || op === OPS.paintImageMaskXObject;
  return paintsOne ? [[args[0] as PdfImage | string]] : [];
}

function pixelsOf({ width, height, kind, data, bitmap }: PdfImage): Bitmap | Uint8Array {
  if (!data) return (bitmap as JpegKeeper).jpeg;
  if (kind === ImageKind.RGB_24BPP) return { width, height, data, format: "rgb" };
  if (kind === ImageKind.RGBA_32BPP) return { width, height, data, format: "rgba" };
  return { width, height, data, format: kind === ImageKind.GRAYSCALE_1BPP ? "bilevel" : "stencil" };
}
