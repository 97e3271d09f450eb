import { getDocument, InvalidPDFException, PasswordException, VerbosityLevel } from "unpdf/pdfjs";
import { type ExtractOptions, type Source, UnreadableFile } from "../types.ts";

export type PdfDocument = Awaited<ReturnType<typeof getDocument>["promise"]>;
export type PdfPage = Awaited<ReturnType<PdfDocument["getPage"]>>;

const MAX_PAGES = 5000;
const READ_BYTES = 4 * 1024 * 1024;

export async function openPdf(source: Source, options: ExtractOptions): Promise<PdfDocument> {
  const task = getDocument({
    data: await readWhole(source),
    password: options.password,
    verbosity: VerbosityLevel.ERRORS,
    BinaryDataFactory: cMapLoader(options),
    useWorkerFetch: false,
    useSystemFonts: true,
    disableFontFace: true,
    // workerd has no canvas, and compiles no WebAssembly while it serves a request.
    isOffscreenCanvasSupported: false,
    isImageDecoderSupported: false,
    useWasm: false,
  });
  try {
    const pdf = await task.promise;
    if (pdf.numPages > MAX_PAGES) {
      throw new UnreadableFile(
        "too_large",
        `This PDF has ${pdf.numPages} pages, and the limit is ${MAX_PAGES}. Split it and upload the parts.`,
      );
    }
    return pdf;
  } catch (error) {
    await task.destroy();
    throw explain(error, options);
  }
}

/** pdf.js sets aside the file's full size even when it is fed ranges, so it gets the only copy, filled piece by piece. */
async function readWhole(source: Source): Promise<Uint8Array> {
  const bytes = new Uint8Array(source.size);
  for (let offset = 0; offset < source.size; offset += READ_BYTES) {
    bytes.set(await source.read(offset, Math.min(READ_BYTES, source.size - offset)), offset);
  }
  return bytes;
}

function cMapLoader({ loadAsset }: ExtractOptions): object {
  return class {
    async fetch({ kind, filename }: { kind: string; filename: string }): Promise<Uint8Array> {
      const bytes = kind === "cMapUrl" ? await loadAsset(`build/cmaps/${filename}`) : null;
      if (!bytes) throw new Error(`No asset for ${filename}.`);
      return bytes;
    }
  };
}

function explain(error: unknown, { password }: ExtractOptions): UnreadableFile {
  if (error instanceof UnreadableFile) return error;
  if (error instanceof PasswordException) {
    return password
      ? new UnreadableFile("wrong_password", "That password doesn't open this PDF. Upload it again with the right one.")
      : new UnreadableFile("password_required", "This PDF needs a password. Upload it again with its password.");
  }
  const cause = error instanceof InvalidPDFException ? "damaged or cut short" : "damaged";
  return new UnreadableFile("damaged_file", `This PDF is ${cause}. Download or export it again.`, { cause: error });
}
