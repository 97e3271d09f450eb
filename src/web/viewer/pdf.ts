// The only module that imports pdf.js, and so the only one that loads on demand. The legacy build also suits Safari.
import { GlobalWorkerOptions, getDocument, type PDFDocumentProxy, TextLayer } from "pdfjs-dist/legacy/build/pdf.mjs";
import type { Highlight } from "./quote.ts";

GlobalWorkerOptions.workerSrc = "/build/pdfjs/worker.js";

/** Safari on a phone draws nothing on a larger canvas. */
const MOST_PIXELS = 16_000_000;

export interface Pdf {
  pages: number;
  /** Gives a page as an element `width` pixels wide, with a `<mark>` for each highlight that `find` gives. */
  draw(
    number: number,
    width: number,
    find: (items: string[]) => Highlight[],
    signal: AbortSignal,
  ): Promise<HTMLElement>;
}

/** It stays open until `signal` aborts. Gives "locked" if it needs a password, or another one. */
export async function openPdf(
  data: ArrayBuffer,
  password: string | undefined,
  signal: AbortSignal,
): Promise<Pdf | "locked"> {
  signal.throwIfAborted();
  const task = getDocument({
    data,
    password,
    cMapUrl: "/build/cmaps/",
    standardFontDataUrl: "/build/pdfjs/standard_fonts/",
    wasmUrl: "/build/pdfjs/wasm/",
    iccUrl: "/build/pdfjs/iccs/",
    verbosity: 0,
  });
  signal.addEventListener("abort", () => task.destroy());
  try {
    const pdf = await task.promise;
    return { pages: pdf.numPages, draw: (...request) => draw(pdf, ...request) };
  } catch (error) {
    if (error instanceof Error && error.name === "PasswordException") return "locked";
    throw error;
  }
}

async function draw(
  pdf: PDFDocumentProxy,
  ...[number, width, find, signal]: Parameters<Pdf["draw"]>
): Promise<HTMLElement> {
  const page = await pdf.getPage(Math.min(number, pdf.numPages));
  signal.throwIfAborted();
  const viewport = page.getViewport({ scale: width / page.getViewport({ scale: 1 }).width });
  const density = Math.min(Math.max(2, devicePixelRatio), Math.sqrt(MOST_PIXELS / (width * viewport.height)));

  const canvas = document.createElement("canvas");
  canvas.width = width * density;
  canvas.height = viewport.height * density;
  const drawing = page.render({ canvas, viewport, transform: [density, 0, 0, density, 0, 0] });
  signal.addEventListener("abort", () => drawing.cancel());

  const container = document.createElement("div");
  container.className = "text-layer";
  const layer = new TextLayer({ textContentSource: page.streamTextContent(), container, viewport });
  await Promise.all([drawing.promise, layer.render()]);
  for (const { item, start, end } of find(layer.textContentItemsStr)) {
    const text = layer.textDivs[item]?.firstChild;
    if (!text) continue;
    const range = new Range();
    range.setStart(text, start);
    range.setEnd(text, end);
    range.surroundContents(document.createElement("mark"));
  }

  const sheet = document.createElement("div");
  sheet.className = "sheet";
  sheet.style.width = `${width}px`;
  sheet.style.setProperty("--total-scale-factor", String(viewport.scale * viewport.userUnit));
  sheet.append(canvas, container);
  return sheet;
}
