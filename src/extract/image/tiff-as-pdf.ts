import { MAX_SCAN_PIXELS } from "../pixels/compose.ts";
import { type Directory, TAGS } from "../pixels/tiff-directory.ts";

const JPEG = 7;
const REVERSED_BITS = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number.parseInt([...byte.toString(2).padStart(8, "0")].reverse().join(""), 2),
);

/**
 * One image of a TIFF file as a PDF page, or undefined if it is of a kind that PDF doesn't share. PDF took its filters
 * from TIFF, so the strips go in as they are, and pdf.js decodes them.
 */
export function tiffPageAsPdf(bytes: Uint8Array, tags: Directory): Blob | undefined {
  if (pixelsOf(tags) > MAX_SCAN_PIXELS) throw new RangeError("Too many pixels.");
  const [width = 0] = tags(TAGS.width);
  const [height = 0] = tags(TAGS.height);
  const [offsets, lengths] = [tags(TAGS.stripOffsets), tags(TAGS.stripByteCounts)];
  const [rowsPerStrip = height] = tags(TAGS.rowsPerStrip);
  const [filter, colours] = [filterOf(tags, width), coloursOf(tags)];
  if (filter === undefined || !colours || offsets.length === 0) return undefined;
  if (lengths.reduce((total, length) => total + length, 0) > bytes.length) throw new RangeError("Strips are missing.");

  const stretch = resolution(tags(TAGS.xResolution)) / resolution(tags(TAGS.yResolution)) || 1;
  const strips = offsets.map((offset, index) => {
    const rows = Math.min(rowsPerStrip, height - index * rowsPerStrip);
    const bottom = height - index * rowsPerStrip - rows;
    const entries = `/Subtype /Image /Width ${width} /Height ${rows} ${colours} ${filter}`;
    return {
      name: `/S${index} ${5 + index} 0 R`,
      drawing: `q ${width} 0 0 ${rows * stretch} 0 ${bottom * stretch} cm /S${index} Do Q`,
      object: stream(entries, stripData(bytes.subarray(offset, offset + (lengths[index] ?? 0)), tags)),
    };
  });
  const resources = `<< /XObject << ${strips.map(({ name }) => name).join(" ")} >> >>`;
  const rotation = { 3: 180, 6: 90, 8: 270 }[tags(TAGS.orientation)[0] ?? 1] ?? 0;
  return pdfOf([
    "<< /Type /Catalog /Pages 2 0 R >>",
    "<< /Type /Pages /Count 1 /Kids [3 0 R] >>",
    `<< /Type /Page /MediaBox [0 0 ${width} ${height * stretch}] /Rotate ${rotation} /Resources ${resources} /Contents 4 0 R >>`,
    stream("", new Blob([strips.map(({ drawing }) => drawing).join("\n")])),
    ...strips.map(({ object }) => object),
  ]);
}

export const pixelsOf = (tags: Directory): number => (tags(TAGS.width)[0] ?? 0) * (tags(TAGS.height)[0] ?? 0);

const resolution = ([dots = 0, units = 1]: number[]): number => dots / units || Number.NaN;

function filterOf(tags: Directory, width: number): string | undefined {
  const [compression = 1] = tags(TAGS.compression);
  const fax = (parameters: string) =>
    `/Filter /CCITTFaxDecode /DecodeParms << /Columns ${width} /BlackIs1 true ${parameters} >>`;
  const predicted = `/DecodeParms << /Predictor ${tags(TAGS.predictor)[0] ?? 1} /Columns ${width}
    /Colors ${tags(TAGS.samplesPerPixel)[0] ?? 1} /BitsPerComponent ${tags(TAGS.bitsPerSample)[0] ?? 1} >>`;
  return {
    1: "",
    2: fax("/K 0 /EncodedByteAlign true"),
    3: fax(`/K ${(tags(TAGS.t4Options)[0] ?? 0) & 1} /EndOfLine true`),
    4: fax("/K -1"),
    5: `/Filter /LZWDecode ${predicted}`,
    [JPEG]: "/Filter /DCTDecode",
    8: `/Filter /FlateDecode ${predicted}`,
    32773: "/Filter /RunLengthDecode",
    32946: `/Filter /FlateDecode ${predicted}`,
  }[compression];
}

function coloursOf(tags: Directory): string | undefined {
  const [bits = 1] = tags(TAGS.bitsPerSample);
  const [samples = 1] = tags(TAGS.samplesPerPixel);
  const [photometric = 0] = tags(TAGS.photometric);
  if (bits > 8 || (samples > 1 && tags(TAGS.planarConfiguration)[0] === 2)) return undefined;
  // The map lists all the reds, then the greens, then the blues, in 16 bits each.
  const map = tags(TAGS.colourMap);
  const palette = map.map((_, at) => (map[(at % 3) * 2 ** bits + Math.floor(at / 3)] ?? 0) >> 8);
  const spaces: Record<string, string | undefined> = {
    "0:1": "/DeviceGray /Decode [1 0]",
    "1:1": "/DeviceGray",
    "2:3": "/DeviceRGB",
    "3:1": `[/Indexed /DeviceRGB ${2 ** bits - 1} <${palette.map((byte) => byte.toString(16).padStart(2, "0")).join("")}>]`,
    "5:4": "/DeviceCMYK",
    "6:3": tags(TAGS.compression)[0] === JPEG ? "/DeviceRGB" : undefined,
  };
  const space = spaces[`${photometric}:${samples}`];
  return space && `/BitsPerComponent ${bits} /ColorSpace ${space}`;
}

function stripData(strip: Uint8Array, tags: Directory): Blob {
  // JPEG strips share their tables, which are a JPEG of their own: its end marker and the strip's start marker go.
  const tables = Uint8Array.from(tags(TAGS.jpegTables));
  if (tables.length > 0) return new Blob([tables.subarray(0, -2), strip.slice(2)]);
  return new Blob([tags(TAGS.fillOrder)[0] === 2 ? strip.map((byte) => REVERSED_BITS[byte] ?? 0) : strip.slice()]);
}

const stream = (entries: string, data: Blob): Blob =>
  new Blob([`<< ${entries} /Length ${data.size} >>\nstream\n`, data, "\nendstream"]);

function pdfOf(objects: (Blob | string)[]): Blob {
  const header = "%PDF-1.4\n";
  const body = objects.map((object, index) => new Blob([`${index + 1} 0 obj\n`, object, "\nendobj\n"]));
  let offset = header.length;
  let table = `xref\n0 ${body.length + 1}\n0000000000 65535 f \n`;
  for (const { size } of body) {
    table += `${String(offset).padStart(10, "0")} 00000 n \n`;
    offset += size;
  }
  return new Blob([
    header,
    ...body,
    table,
    `trailer\n<< /Size ${body.length + 1} /Root 1 0 R >>\nstartxref\n${offset}\n%%EOF`,
  ]);
}
