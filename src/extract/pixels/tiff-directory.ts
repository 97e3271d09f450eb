/** The tags of one image in a TIFF file, or of a JPEG's Exif block, which has the same form. */
export interface Directory {
  (tag: number): number[];
  /** Where it lies in the file. */
  offset: number;
}

/** Bytes in a value of each type that holds whole numbers. A fraction is read as two of them. */
const WIDTHS: Record<number, number> = { 1: 1, 3: 2, 4: 4, 5: 4, 7: 1 };
const FRACTION = 5;

/** Throws a RangeError at an offset outside the bytes. A chain that loops never ends, so take only what is needed. */
export function* readDirectories(bytes: Uint8Array): Generator<Directory> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const little = isLittleEndian(view);
  const read = (at: number, width: number): number =>
    width === 1 ? view.getUint8(at) : width === 2 ? view.getUint16(at, little) : view.getUint32(at, little);

  const valuesAt = (entry: number): number[] => {
    const type = read(entry + 2, 2);
    const width = WIDTHS[type] ?? 0;
    const length = width && read(entry + 4, 4) * (type === FRACTION ? 2 : 1);
    if (length > bytes.length) throw new RangeError("A tag is longer than its file.");
    const start = length * width > 4 ? read(entry + 8, 4) : entry + 8;
    return Array.from({ length }, (_, index) => read(start + index * width, width));
  };

  for (let next = read(4, 4); next !== 0; ) {
    const [first, end] = [next + 2, next + 2 + 12 * read(next, 2)];
    const valuesOf = (tag: number): number[] => {
      for (let entry = first; entry < end; entry += 12) if (read(entry, 2) === tag) return valuesAt(entry);
      return [];
    };
    yield Object.assign(valuesOf, { offset: next });
    next = read(end, 4);
  }
}

/** Changes the file so that its chain of images begins with this one, for a decoder that reads only the first. */
export function makeFirst(bytes: Uint8Array, { offset }: Directory): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  view.setUint32(4, offset, isLittleEndian(view));
}

const isLittleEndian = (file: DataView): boolean => file.getUint8(0) === 0x49;

export const TAGS = {
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  photometric: 262,
  fillOrder: 266,
  stripOffsets: 273,
  orientation: 274,
  samplesPerPixel: 277,
  rowsPerStrip: 278,
  stripByteCounts: 279,
  xResolution: 282,
  yResolution: 283,
  planarConfiguration: 284,
  t4Options: 292,
  predictor: 317,
  colourMap: 320,
  jpegTables: 347,
};
