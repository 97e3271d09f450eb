// The only module that imports pdf.js, so that it loads on demand. The legacy build also suits Safari.
import { GlobalWorkerOptions, getDocument, type PDFDocumentProxy, TextLayer } from "pdfjs-dist/legacy/build/pdf.mjs";
import { tiffPageAsPdf } from "../../extract/image/tiff-as-pdf.ts";
import { readDirectories } from "../../extract/pixels/tiff-directory.ts";
import { blankSheet, type Drawing, type Pages } from "./pages.ts";

GlobalWorkerOptions.workerSrc = "/build/pdfjs/worker.js";

/** It stays open until `signal` aborts. Gives "locked" if it needs a password, or another one. */
export async function openPdf(
  data: ArrayBuffer,
  password: string | undefined,
  signal: AbortSignal,
): Promise<Pages | "locked"> {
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
    return { count: pdf.numPages, draw: (drawing) => draw(pdf, drawing) };
  } catch (error) {
    if (error instanceof Error && error.name === "PasswordException") return "locked";
    throw error;
  }
}

/** Browsers don't draw TIFF, but each of its pages fits into a PDF as it is. */
export function openTiff(data: ArrayBuffer, count: number): Pages {
  const bytes = new Uint8Array(data);
  return {
    count,
    async draw(drawing) {
      const [tags] = readDirectories(bytes).drop(drawing.page - 1);
      const page = tags && tiffPageAsPdf(bytes, tags);
      const pdf = page && (await openPdf(await page.arrayBuffer(), undefined, drawing.signal));
      if (!pdf || pdf === "locked") throw new Error("This kind of TIFF can't be shown.");
      return pdf.draw({ ...drawing, page: 1 });
    },
  };
}

async function draw(
  pdf: PDFDocumentProxy,
  { page: number, width, turn, isRow, find, signal }: Drawing,
): Promise<HTMLElement> {
  const page = await pdf.getPage(Math.min(number, pdf.numPages));
  signal.throwIfAborted();
  const rotation = page.rotate + turn;
  const viewport = page.getViewport({ scale: width / page.getViewport({ scale: 1, rotation }).width, rotation });
  const { sheet, canvas, density } = blankSheet(width, viewport.height);
  const drawing = page.render({ canvas, viewport, transform: [density, 0, 0, density, 0, 0] });
  signal.addEventListener("abort", () => drawing.cancel());

  const container = document.createElement("div");
  container.className = "text-layer";
  const layer = new TextLayer({ textContentSource: page.streamTextContent(), container, viewport });
  await Promise.all([drawing.promise, layer.render()]);
  const items = isRow ? byRows(layer.textDivs) : layer.textDivs;
  for (const { item, start, end } of find(items.map(({ textContent }) => textContent))) {
    const text = items[item]?.firstChild;
    if (!text) continue;
    const range = new Range();
    range.setStart(text, start);
    range.setEnd(text, end);
    range.surroundContents(document.createElement("mark"));
  }

  sheet.style.setProperty("--total-scale-factor", String(viewport.scale * viewport.userUnit));
  sheet.append(container);
  return sheet;
}

/** In hundredths of the page's height: less than half a line. */
const SAME_LINE = 0.6;

function byRows(items: HTMLElement[]): HTMLElement[] {
  const at = (item: HTMLElement, side: "top" | "left"): number => Number.parseFloat(item.style[side]) || 0;
  const rows: HTMLElement[][] = [];
  for (const item of items.toSorted((a, b) => at(a, "top") - at(b, "top"))) {
    const row = rows.at(-1);
    if (row?.[0] && at(item, "top") - at(row[0], "top") < SAME_LINE) row.push(item);
    else rows.push([item]);
  }
  return rows.flatMap((row) => row.sort((a, b) => at(a, "left") - at(b, "left")));
}
