import { checkEdgePixels } from "../edge-limits.ts";
import { IDENTITY } from "../measure/geometry.ts";
import { extractPdf } from "../pdf/index.ts";
import { unreadableScan } from "../pixels/picture.ts";
import { encodePng } from "../pixels/png.ts";
import { type Directory, makeFirst, readDirectories } from "../pixels/tiff-directory.ts";
import { sourceOf } from "../source.ts";
import { type Extraction, type ExtractOptions, type Picture, type Source, UnreadableFile } from "../types.ts";
import { pixelsOf, tiffPageAsPdf } from "./tiff-as-pdf.ts";

const MAX_PAGES = 5000;

/** A TIFF file, as scanners and fax machines save it: each of its images is a page. */
export function openTiff(bytes: Uint8Array, options: ExtractOptions): Extraction {
  const pages = readDirectories(bytes)
    .take(MAX_PAGES + 1)
    .toArray();
  if (pages.length === 0 || pages.length > MAX_PAGES) throw new RangeError("The chain of pages is empty or endless.");
  return {
    info: { format: "tiff", mediaType: "image/tiff", pages: pages.length },
    sections: (from) =>
      pages
        .map((tags, at) => ({ page: at + 1, text: "", blocks: [], scan: () => scan(bytes, tags, options) }))
        .slice(from),
  };
}

async function scan(bytes: Uint8Array, tags: Directory, options: ExtractOptions): Promise<Picture[]> {
  const pdf = asPdf(bytes, tags);
  if (!pdf) return [await decodeInGrey(bytes, tags, options)];
  const extraction = await extractPdf(sourceOf("", pdf), options);
  try {
    const [page] = await Array.fromAsync(extraction.sections(0));
    return (await page?.scan?.()) ?? [];
  } finally {
    await extraction.close?.();
  }
}

function asPdf(bytes: Uint8Array, tags: Directory): Omit<Source, "name"> | undefined {
  try {
    const pdf = tiffPageAsPdf(bytes, tags);
    return pdf && { size: pdf.size, read: (offset, length) => pdf.slice(offset, offset + length).bytes() };
  } catch (cause) {
    throw unreadableScan(cause);
  }
}

/** PDF has no transparency within an image, as image editors save it. Leptonica reads that, but lacks Deflate and JPEG. */
async function decodeInGrey(bytes: Uint8Array, tags: Directory, { isOnEdge }: ExtractOptions): Promise<Picture> {
  if (isOnEdge) checkEdgePixels(pixelsOf(tags));
  const { Engine } = await import("../ocr/engine.ts");
  const engine = await Engine.load();
  makeFirst(bytes, tags);
  const grey = engine.decode(bytes);
  if (!grey) throw new UnreadableFile("damaged_file", "This kind of TIFF can't be read. Save it as PNG, JPEG or PDF.");
  return { image: await encodePng({ ...grey, format: "grey" }), place: IDENTITY };
}
