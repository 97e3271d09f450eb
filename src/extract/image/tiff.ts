import { extractPdf } from "../pdf/index.ts";
import { unreadableScan } from "../pixels/picture.ts";
import { type Directory, readDirectories } from "../pixels/tiff-directory.ts";
import { type Extraction, type ExtractOptions, type Picture, UnreadableFile } from "../types.ts";
import { tiffPageAsPdf } from "./tiff-as-pdf.ts";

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
  const read = (offset: number, length: number) => pdf.slice(offset, offset + length).bytes();
  const extraction = await extractPdf({ name: "", size: pdf.size, read }, options);
  try {
    const [page] = await Array.fromAsync(extraction.sections(0));
    return (await page?.scan?.()) ?? [];
  } finally {
    await extraction.close?.();
  }
}

function asPdf(bytes: Uint8Array, tags: Directory): Blob {
  let pdf: Blob | undefined;
  try {
    pdf = tiffPageAsPdf(bytes, tags);
  } catch (cause) {
    throw unreadableScan(cause);
  }
  if (pdf) return pdf;
  throw new UnreadableFile("unsupported_format", "This kind of TIFF can't be read. Save it as PNG, JPEG or PDF.");
}
