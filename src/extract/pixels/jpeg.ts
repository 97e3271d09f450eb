import { type Bitmap, MAX_PIXELS } from "./compose.ts";
import { readDirectories, TAGS } from "./tiff-directory.ts";

export interface Header {
  width: number;
  height: number;
  /** Exif's number for how the camera was held: 1 is upright. */
  orientation: number;
}

const EXIF = 0xe1;
/** "Exif", which tells its segment from XMP's. */
const EXIF_NAME = 0x45786966;

const isFrameMarker = (marker: number): boolean => marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker);

/** Throws a RangeError if the file ends before it has stated its size. */
export function readJpegHeader(bytes: Uint8Array): Header {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let orientation = 1;
  for (let at = 2; ; at += 2 + view.getUint16(at + 2)) {
    while (view.getUint8(at) !== 0xff || view.getUint8(at + 1) === 0xff) at++;
    const marker = view.getUint8(at + 1);
    if (isFrameMarker(marker)) return { height: view.getUint16(at + 5), width: view.getUint16(at + 7), orientation };
    if (marker === EXIF && view.getUint32(at + 4) === EXIF_NAME) orientation = orientationIn(bytes.subarray(at + 10));
  }
}

function orientationIn(exif: Uint8Array): number {
  try {
    const [tags] = readDirectories(exif);
    return tags?.(TAGS.orientation)[0] ?? 1;
  } catch {
    // Editors often leave Exif damaged, and the picture is none the worse.
    return 1;
  }
}

/** Decodes straight to a size that a vision model can use. */
export async function decodeJpeg(bytes: Uint8Array): Promise<Bitmap> {
  const { JpegImage, setVerbosityLevel } = await import("pdfjs-dist/image_decoders/pdf.image_decoders.mjs");
  setVerbosityLevel(0);
  const image = new JpegImage();
  image.parse(bytes);
  const scale = Math.min(1, Math.sqrt(MAX_PIXELS / (image.width * image.height)));
  const [width, height] = [Math.ceil(image.width * scale), Math.ceil(image.height * scale)];
  return { width, height, format: "rgb", data: image.getData({ width, height, forceRGB: true }) };
}
