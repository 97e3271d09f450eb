import { gunzipSync } from "fflate";
import { type ExtractOptions, UnreadableFile } from "../types.ts";
import type { BaseApi } from "./core.js";
import { Engine } from "./engine.ts";
import type { Grey } from "./grey.ts";

interface Corners {
  x0: number;
  y0: number;
  x1: number;
  y1: number;
}

export interface Word {
  text: string;
  /** From 0 to 100. */
  confidence: number;
  bbox: Corners;
}

export interface Line {
  words: Word[];
  baseline: Corners;
  rowAttributes: { rowHeight: number };
}

/** Tesseract's numbers for finding a page's columns and blocks, and for taking it as lines from edge to edge. */
const SEGMENTATION = { columns: 3, lines: 6 };
export type Segmentation = keyof typeof SEGMENTATION;
const LSTM_ONLY = 1;
const NOTHING = '{"blocks":[]}';

/** Tesseract with some languages' data. Its memory only grows, so let go of it when a file has been read. */
export class Tesseract {
  readonly engine: Engine;
  readonly #api: BaseApi;

  private constructor(engine: Engine) {
    this.engine = engine;
    this.#api = new engine.core.TessBaseAPI();
  }

  static async load(languages: string[], loadAsset: ExtractOptions["loadAsset"]): Promise<Tesseract> {
    const tesseract = new Tesseract(await Engine.load());
    const { core } = tesseract.engine;
    for (const code of languages) core.FS.writeFile(`${code}.traineddata`, await dataFor(code, loadAsset));
    if (tesseract.#api.Init(null, languages.join("+"), LSTM_ONLY) !== 0) throw badData(languages.join("+"), "damaged");
    for (const code of languages) core.FS.unlink(`${code}.traineddata`);
    // It would read a sideways page by itself, and report its lines as if they ran across.
    tesseract.#api.SetVariable("textord_tabfind_vertical_text", "0");
    return tesseract;
  }

  /** The lines of an upright picture, in reading order. */
  read({ width, height, data }: Grey, segmentation: Segmentation): Line[] {
    const api = this.#api;
    api.SetPageSegMode(SEGMENTATION[segmentation]);
    this.engine.withCopy(data, (at) => api.SetImage(at, width, height, 1, width));
    api.Recognize(null);
    const { blocks }: { blocks: { paragraphs: { lines: Line[] }[] }[] } = JSON.parse(api.GetJSONText() || NOTHING);
    api.Clear();
    return blocks.flatMap(({ paragraphs }) => paragraphs.flatMap(({ lines }) => lines));
  }
}

async function dataFor(code: string, loadAsset: ExtractOptions["loadAsset"]): Promise<Uint8Array> {
  const path = `build/tessdata/${code}.traineddata`;
  const packed = await loadAsset(`${path}.gz`);
  const data = packed ? gunzipSync(packed) : await loadAsset(path);
  if (data) return data;
  throw badData(code, "missing");
}

function badData(code: string, state: string): UnreadableFile {
  const message = `OCR_LANGUAGES names ${code}, whose data is ${state}. Add it as docs/formats.md says, and retry the document.`;
  return new UnreadableFile("unsupported_format", message);
}
