import type { PdfPage } from "./file.ts";
import { type Matrix, multiply } from "./geometry.ts";

/** Text drawn in one go, in points from the top left corner of the page as it is shown. */
export interface Stamp {
  text: string;
  /** Where its baseline starts. */
  x: number;
  y: number;
  /** The way it runs, in degrees clockwise from rightwards: vertical writing is 90. */
  angle: number;
  length: number;
  size: number;
  font: string;
}

type TextItem = Extract<Awaited<ReturnType<PdfPage["getTextContent"]>>["items"][number], { str: string }>;

/** Ten times what a dense table has. A few nested forms can repeat a word without end. */
const MAX_ITEMS = 100_000;

export class CrowdedPage extends Error {}

/** Text that is off a right angle by less than this is a crooked scan's, and belongs with its neighbours. */
const SKEW_DEGREES = 6;

/** `matrix` takes the text's em square to the page. */
export function stampAt(text: string, matrix: Matrix, length: number, font: string): Stamp {
  const [a, b, c, d, x, y] = matrix;
  const degrees = ((Math.atan2(b, a) * 180) / Math.PI + 360) % 360;
  const square = Math.round(degrees / 90) * 90;
  const angle = (Math.abs(degrees - square) < SKEW_DEGREES ? square : Math.round(degrees)) % 360;
  const size = Math.abs(a * d - b * c) / Math.hypot(a, b);
  return { text, x, y, angle, length, size, font };
}

/** A page's text in the order in which it is drawn, as pdf.js groups it. */
export async function readStamps(page: PdfPage): Promise<Stamp[]> {
  const view = page.getViewport({ scale: 1 }).transform as Matrix;
  const stamps: Stamp[] = [];
  for (const item of await readItems(page)) {
    if (!item.str) continue;
    if (item.str === " ") {
      const last = stamps.at(-1);
      if (last) last.text += " ";
      continue;
    }
    const vertical = item.dir === "ttb";
    const shown = multiply(view, item.transform as Matrix);
    const matrix = vertical ? multiply(shown, [0, -1, 1, 0, 0, 0]) : shown;
    stamps.push(stampAt(item.str, matrix, (vertical ? item.height : item.width) * page.userUnit, item.fontName));
  }
  return stamps;
}

async function readItems(page: PdfPage): Promise<TextItem[]> {
  const reader = page.streamTextContent({ disableNormalization: true }).getReader();
  const items: TextItem[] = [];
  for (let batch = await reader.read(); !batch.done; batch = await reader.read()) {
    items.push(...batch.value.items);
    if (items.length <= MAX_ITEMS) continue;
    const error = new CrowdedPage();
    await reader.cancel(error);
    throw error;
  }
  return items;
}
