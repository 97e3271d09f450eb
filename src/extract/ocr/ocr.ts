import type { ScanWords } from "../../api/scans.ts";
import { checkEdgePixels } from "../edge-limits.ts";
import { boxOf, type Matrix, multiply } from "../measure/geometry.ts";
import { pixelsIn } from "../pixels/headers.ts";
import { unreadableScan } from "../pixels/picture.ts";
import { buildPage } from "../sections.ts";
import type { ExtractOptions, Picture, Recognition, Section } from "../types.ts";
import { type Attempt, bestAttempt, confidenceIn, withoutNoise } from "./attempts.ts";
import { evenOut } from "./grey.ts";
import { type Line, Tesseract } from "./tesseract.ts";
import { contentsOf } from "./text.ts";

/** Reads the scanned pages of one file. */
export class Ocr {
  readonly #options: ExtractOptions;
  #tesseract: Tesseract | undefined;

  constructor(options: ExtractOptions) {
    this.#options = options;
  }

  async read(section: Section, pictures: Picture[]): Promise<Recognition> {
    if (this.#options.isOnEdge) for (const { image } of pictures) checkEdgePixels(pixelsIn(image));
    const { ocrLanguages = ["eng"], loadAsset } = this.#options;
    const tesseract = this.#tesseract ?? (await Tesseract.load(ocrLanguages, loadAsset));
    // After a fault, its memory can't be trusted with another page.
    this.#tesseract = undefined;
    const read = pictures.map((picture) => readPicture(tesseract, picture));
    this.#tesseract = tesseract;
    const contents = read.flatMap(({ kept }) => (kept.lines.length > 0 ? contentsOf(kept) : []));
    const { text, blocks } = buildPage(section.page ?? 1, [{ kind: "paragraph", text: section.text }, ...contents]);
    const words = { turn: read[0]?.words.turn ?? 0, boxes: read.flatMap(({ words }) => words.boxes) };
    return { text, blocks, words, confidence: confidenceIn(read.flatMap(({ lines }) => lines)) / 100 };
  }
}

function readPicture(
  tesseract: Tesseract,
  { image, place }: Picture,
): { lines: Line[]; kept: Attempt; words: ScanWords } {
  const grey = tesseract.engine.decode(image);
  if (!grey) throw unreadableScan(null);
  evenOut(grey);
  const attempt = bestAttempt(tesseract, grey);
  const kept = { ...attempt, lines: withoutNoise(attempt.lines) };
  const toPage = multiply(multiply(place, [1 / grey.width, 0, 0, 1 / grey.height, 0, 0]), kept.back);
  return { lines: attempt.lines, kept, words: wordsOf(kept, toPage) };
}

function wordsOf({ lines }: Attempt, toPage: Matrix): ScanWords {
  const rounded = (share: number): number => Math.round(share * 10_000) / 10_000;
  const quarters = Math.round(Math.atan2(-toPage[1], toPage[0]) / (Math.PI / 2));
  const boxes = lines.flatMap(({ words }) =>
    words.map(({ text, bbox: { x0, y0, x1, y1 } }): ScanWords["boxes"][number] => {
      const { left, top, right, bottom } = boxOf(multiply(toPage, [x1 - x0, 0, 0, y1 - y0, x0, y0]));
      return [text, rounded(left), rounded(top), rounded(right), rounded(bottom)];
    }),
  );
  return { turn: ((quarters + 4) % 4) * 90, boxes };
}
