import { type Bitmap, MAX_PIXELS } from "./compose.ts";

export interface Header {
  width: number;
  height: number;
  /** Exif's number for how the camera was held: 1 is upright. */
  orientation: number;
}

const EXIF = 0xe1;
const ORIENTATION_TAG = 0x112;
const isFrameMarker = (marker: number): boolean => marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker);

/** Throws a RangeError if the file ends before it has stated its size. */
export function readJpegHeader(bytes: Uint8Array): Header {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let orientation = 1;
  for (let at = 2; ; at += 2 + view.getUint16(at + 2)) {
    while (view.getUint8(at) !== 0xff || view.getUint8(at + 1) === 0xff) at++;
    const marker = view.getUint8(at + 1);
    if (isFrameMarker(marker)) return { height: view.getUint16(at + 5), width: view.getUint16(at + 7), orientation };
    if (marker === EXIF && view.getUint32(at + 4) === 0x45786966) orientation = orientationIn(view, at + 10);
  }
}

function orientationIn(view: DataView, tiff: number): number {
  const little = view.getUint8(tiff) === 0x49;
  const directory = tiff + view.getUint32(tiff + 4, little);
  const entries = directory + 2 <= view.byteLength ? view.getUint16(directory, little) : 0;
  const end = Math.min(directory + 2 + 12 * entries, view.byteLength - 12);
  for (let entry = directory + 2; entry < end; entry += 12) {
    if (view.getUint16(entry, little) === ORIENTATION_TAG) return view.getUint16(entry + 8, little);
  }
  return 1;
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
