import { getDocument, PasswordException, VerbosityLevel } from "unpdf/pdfjs";
import { joinPieces, readPieces } from "../container/pieces.ts";
import { MAX_SCAN_PIXELS } from "../pixels/compose.ts";
import { type ExtractOptions, type Source, UnreadableFile } from "../types.ts";
import { startWorker } from "./worker.ts";

type LoadingTask = ReturnType<typeof getDocument>;
export type PdfDocument = Awaited<LoadingTask["promise"]>;
export type PdfPage = Awaited<ReturnType<PdfDocument["getPage"]>>;

const MAX_PAGES = 5000;

/** pdf.js takes these settings only when it opens a file, so the file is opened once for each purpose. */
const PURPOSES = {
  /** Reads what it can of a damaged page, and decodes no image. */
  text: { maxImageSize: 0 },
  /** Throws at damage that the others pass over. */
  check: { stopAtErrors: true },
  images: { maxImageSize: MAX_SCAN_PIXELS },
};
type Purpose = keyof typeof PURPOSES;

/** A PDF's bytes, and the pdf.js documents that are open on them. */
export class PdfFile {
  readonly #bytes: Uint8Array;
  readonly #options: ExtractOptions;
  readonly #tasks = new Map<Purpose, LoadingTask>();

  private constructor(bytes: Uint8Array, options: ExtractOptions) {
    this.#bytes = bytes;
    this.#options = options;
  }

  static async open(source: Source, options: ExtractOptions): Promise<PdfFile> {
    // pdf.js sets aside the file's full size even when it is fed ranges, so it gets the only copy, filled piece by piece.
    const file = new PdfFile(await joinPieces(readPieces(source), source.size), options);
    try {
      const { numPages } = await file.document("text");
      if (numPages <= MAX_PAGES) return file;
      throw new UnreadableFile(
        "too_large",
        `This PDF has ${numPages} pages, and the limit is ${MAX_PAGES}. Split it and upload the parts.`,
      );
    } catch (error) {
      await file.close();
      throw explain(error, options);
    }
  }

  document(purpose: Purpose): Promise<PdfDocument> {
    const task = this.#tasks.get(purpose) ?? this.#load(purpose);
    this.#tasks.set(purpose, task);
    return task.promise;
  }

  /** Lends a page, and afterwards frees what was parsed for it. */
  async withPage<T>(purpose: Purpose, number: number, use: (page: PdfPage) => Promise<T>): Promise<T> {
    await this.#options.beginPage?.(number, purpose);
    const page = await (await this.document(purpose)).getPage(number);
    try {
      return await use(page);
    } finally {
      page.cleanup();
    }
  }

  /** Frees the fonts, images and objects that pages share. They are parsed again when they are next needed. */
  async forget(purposes: Purpose[]): Promise<void> {
    for (const purpose of purposes) await (await this.#tasks.get(purpose)?.promise)?.cleanup();
  }

  async close(): Promise<void> {
    for (const task of this.#tasks.values()) await task.destroy();
    this.#tasks.clear();
  }

  #load(purpose: Purpose): LoadingTask {
    const task = getDocument({
      ...PURPOSES[purpose],
      data: this.#bytes,
      worker: startWorker(),
      verbosity: VerbosityLevel.ERRORS,
      BinaryDataFactory: cMapLoader(this.#options),
      useWorkerFetch: false,
      useSystemFonts: true,
      disableFontFace: true,
      // Gives each glyph its code, by which an unmapped one is known.
      fontExtraProperties: true,
      isImageDecoderSupported: true,
      // workerd has no canvas, and compiles no WebAssembly while it serves a request.
      isOffscreenCanvasSupported: false,
      useWasm: false,
    });
    // Offered only when asked for: one password may come with many files, and pdf.js fails one that needs none.
    const passwords = [this.#options.password];
    task.onPassword = (answer: (password: string | Error) => void) => answer(passwords.pop() || new Error("Locked"));
    return task;
  }
}

function cMapLoader(options: ExtractOptions): object {
  return class {
    async fetch({ kind, filename }: { kind: string; filename: string }): Promise<Uint8Array> {
      const bytes = kind === "cMapUrl" ? await options.loadAsset(`build/cmaps/${filename}`) : null;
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
  const message = /encryption method|encryption algorithm/.test(String(error))
    ? "This PDF is locked by a certificate or by rights management. Open it in its reader and save an unlocked copy."
    : "This PDF is damaged or truncated. Download or export it again.";
  return new UnreadableFile("damaged_file", message, { cause: error });
}
