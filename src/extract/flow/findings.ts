import type { Zip } from "../container/zip.ts";
import { sourceOf } from "../source.ts";
import { type Picture, type Section, UnreadableFile } from "../types.ts";

export const EMBEDDED_FILES = "Files embedded in this document were not read. Upload them separately.";

const LARGEST_PICTURE = 20 * 1024 * 1024;
/** Beside a little text, a picture this large may be a scanned page. A smaller one is a logo. */
const SMALLEST_SCAN = 20 * 1024;
const CHARACTERS_BESIDE_A_SCAN = 100;

/** What a reader notices beside the text, and what follows from it. */
export class Findings {
  /** By their names in the archive. A picture from elsewhere has the empty name. */
  readonly pictures = new Set<string>();
  readonly warnings = new Set<string>();
  /** Whether a script might have filled the page in a browser. */
  scripted = false;
  readonly #zip: Zip | undefined;

  constructor(zip?: Zip) {
    this.#zip = zip;
  }

  /** For OCR, when the pictures and not the `characters` of text are what was written. */
  scans(characters: number): NonNullable<Section["scan"]>[] {
    const zip = this.#zip;
    if (!zip) return [];
    const names = [...this.pictures].filter((name) => {
      const size = /\.(?:png|jpe?g)$/.test(name) ? zip.sizeOf(name) : 0;
      return size > (characters > 0 ? SMALLEST_SCAN : 0) && size <= LARGEST_PICTURE;
    });
    return characters < names.length * CHARACTERS_BESIDE_A_SCAN ? names.map((name) => () => scanOf(zip, name)) : [];
  }

  /** Why there is nothing to index. */
  textless(): UnreadableFile {
    const sentences = ["This document holds no text.", ...this.warnings];
    if (this.scripted) sentences.push("If a script fills it in, save it from the browser as PDF and upload that.");
    else if (this.pictures.size > 0) {
      sentences[0] = "This document holds only pictures and no text.";
      sentences.push("Save it as PDF, or upload the pictures themselves, so that they are read as scans.");
    } else if (this.warnings.size === 0) sentences.push("Check that it is the right file.");
    return new UnreadableFile("empty_file", sentences.join(" "));
  }
}

/** A picture is checked and prepared as an uploaded image is. */
async function scanOf(zip: Zip, name: string): Promise<Picture[]> {
  const { extractImage } = await import("../image/index.ts");
  const image = await extractImage(sourceOf(name, await zip.bytes(name)), { loadAsset: async () => null });
  const [section] = await Array.fromAsync(image.sections(0));
  return section?.scan?.() ?? [];
}
