import { checkEdgeSize, EDGE_LIMITS } from "../edge-limits.ts";
import { type Matrix, multiply } from "../measure/geometry.ts";
import { formatOf, HEADERS } from "../pixels/headers.ts";
import type { Header } from "../pixels/jpeg.ts";
import { pictureOf } from "../pixels/picture.ts";
import { type Extraction, type ExtractOptions, type Extractor, type Picture, UnreadableFile } from "../types.ts";
import { openTiff } from "./tiff.ts";

/** An image travels to Ollama as base64 inside JSON, so it is in memory several times over. */
const MAX_BYTES = 20 * 1024 * 1024;
const MAX_MEGAPIXELS = 100;
/** Turning a larger photo upright would need more memory than a Worker has. */
const MAX_MEGAPIXELS_TO_TURN = 25;

type Turn = [a: number, b: number, c: number, d: number];

/** How to show a photo for each Exif orientation but the upright one. Not every model server reads Exif. */
const TURNS: Record<number, Turn> = {
  2: [-1, 0, 0, 1],
  3: [-1, 0, 0, -1],
  4: [1, 0, 0, -1],
  5: [0, 1, 1, 0],
  6: [0, 1, -1, 0],
  7: [0, -1, -1, 0],
  8: [0, -1, 1, 0],
};

/** An image is a page that has only pixels. Ollama takes PNG, JPEG and WebP as they are. */
export const extractImage: Extractor = async (source, options) => {
  const format = formatOf(await source.read(0, 1));
  if (!format) {
    const message = "This kind of image can't be read. Save it as PNG, JPEG or PDF and upload that.";
    throw new UnreadableFile("unsupported_format", message);
  }
  if (format !== "tiff" && source.size > MAX_BYTES) throw tooLarge(`${MAX_BYTES / 1024 / 1024} MB`);
  checkEdgeSize(source, options, "a TIFF");
  const bytes = await source.read(0, source.size);
  try {
    return format === "tiff" ? openTiff(bytes, options) : openPicture(bytes, format, options);
  } catch (error) {
    throw error instanceof RangeError ? damaged(error) : error;
  }
};

function openPicture(bytes: Uint8Array, format: keyof typeof HEADERS, { isOnEdge }: ExtractOptions): Extraction {
  const header = HEADERS[format](bytes);
  const megapixels = (header.width * header.height) / 1e6;
  if (megapixels === 0) throw new RangeError("The image has no pixels.");
  if (megapixels > MAX_MEGAPIXELS) throw tooLarge(`${MAX_MEGAPIXELS} megapixels`);
  const turn = TURNS[header.orientation];
  const scan = async (): Promise<Picture[]> =>
    turn && megapixels <= (isOnEdge ? EDGE_LIMITS.megapixels : MAX_MEGAPIXELS_TO_TURN)
      ? turned(bytes, header, turn)
      : [{ image: bytes, place: placeOf(turn) }];
  return {
    info: { format, mediaType: `image/${format}`, pages: 1 },
    sections: (from) => (from > 0 ? [] : [{ page: 1, text: "", blocks: [], scan }]),
  };
}

const placeOf = ([a, b, c, d]: Turn = [1, 0, 0, 1]): Matrix => [a, b, c, d, Number(a + c < 0), Number(b + d < 0)];

function turned(image: Uint8Array, { width, height }: Header, turn: Turn): Promise<Picture[]> {
  const shown = turn[0] === 0 ? { width: height, height: width } : { width, height };
  const matrix = multiply([shown.width, 0, 0, shown.height, 0, 0], placeOf(turn));
  return pictureOf([{ image, matrix }], shown).catch((cause) => Promise.reject(damaged(cause)));
}

function damaged(cause: unknown): UnreadableFile {
  return new UnreadableFile("damaged_file", "This image is damaged or truncated. Save or scan it again.", { cause });
}

function tooLarge(limit: string): UnreadableFile {
  return new UnreadableFile("too_large", `This image is larger than ${limit}. Save it at a lower resolution.`);
}
