import type { Source } from "../types.ts";
import { damaged } from "./faults.ts";
import { readView, withReadAhead } from "./pieces.ts";

const ENTRY_BYTES = 128;
/** The header's length, and the places of its fields. */
const HEADER = {
  bytes: 512,
  sectorShift: 30,
  tableSectors: 44,
  directory: 48,
  miniTable: 60,
  moreTables: 68,
  tableList: 76,
};
const MINI = { sectorBytes: 64, cutoff: 4096 };
/** Where a directory entry keeps its kind, its two siblings, its first child, and its stream's first sector and size. */
const FIELD = { kind: 66, left: 68, right: 72, child: 76, start: 116, size: 120 };
const STREAM = 2;
const UTF16 = new TextDecoder("utf-16le");

/** Where a part of a stream lies in the file. */
interface Extent {
  offset: number;
  length: number;
}

/**
 * Office's container before 2007 (MS-CFB): a small file system, of which only the streams that are asked for are read.
 * The `cfb` package would hold the file and a copy of every stream, pictures included.
 */
export class CompoundFile {
  readonly #source: Source;
  /** By path, in lower case. */
  readonly #streams: Map<string, Extent[]>;

  private constructor(source: Source, streams: Map<string, Extent[]>) {
    this.#source = source;
    this.#streams = streams;
  }

  /** Follows every chain of sectors, so a file that opens is also safe to hand to a library. */
  static async open(source: Source): Promise<CompoundFile> {
    try {
      const windowed = withReadAhead(source);
      return new CompoundFile(windowed, await listStreams(windowed));
    } catch (error) {
      if (error instanceof RangeError) throw damaged("it is truncated, or its list of contents is broken", error);
      throw error;
    }
  }

  get paths(): string[] {
    return [...this.#streams.keys()];
  }

  /** Zero if there is no such stream. */
  sizeOf(path: string): number {
    return sizeOf(this.extentsOf(path));
  }

  extentsOf(path: string): Extent[] {
    return this.#streams.get(path.toLowerCase()) ?? [];
  }

  read(path: string): Promise<DataView> {
    return gather(this.#source, this.extentsOf(path));
  }
}

async function listStreams(source: Source): Promise<Map<string, Extent[]>> {
  const header = await readView(source, 0, HEADER.bytes);
  const sectorBytes = header.getUint16(HEADER.sectorShift, true) === 12 ? 4096 : 512;
  const offsetOf = (sector: number): number => (sector + 1) * sectorBytes;
  const readSectors = (sectors: number[]): Promise<DataView> =>
    gather(source, extents(sectors.map(offsetOf), sectorBytes));

  const tableSectors = integers(header).slice(HEADER.tableList / 4);
  const wanted = Math.min(header.getUint32(HEADER.tableSectors, true), source.size / sectorBytes);
  for (let next = header.getInt32(HEADER.moreTables, true); next >= 0 && tableSectors.length < wanted; ) {
    tableSectors.push(...integers(await readSectors([next])));
    next = tableSectors.pop() ?? -1;
  }
  const chain = chains(await readSectors(tableSectors.slice(0, wanted).filter((sector) => sector >= 0)));
  const miniChain = chains(await readSectors(chain(header.getInt32(HEADER.miniTable, true))));
  const directory = await readSectors(chain(header.getInt32(HEADER.directory, true)));
  const field = (entry: number, at: number): number => directory.getInt32(entry * ENTRY_BYTES + at, true);
  const miniStream = chain(field(0, FIELD.start)).map(offsetOf);
  const miniOffsetOf = (sector: number): number => {
    const at = sector * MINI.sectorBytes;
    return (miniStream[Math.floor(at / sectorBytes)] ?? source.size) + (at % sectorBytes);
  };

  const streams = new Map<string, Extent[]>();
  const folders = new Map([[field(0, FIELD.child), ""]]);
  for (const [entry, folder] of folders) {
    if (entry < 0) continue;
    const name = UTF16.decode(new DataView(directory.buffer, entry * ENTRY_BYTES, 64)).replace(/\0.*/s, "");
    const path = folder + name.toLowerCase();
    for (const at of [FIELD.left, FIELD.right, FIELD.child]) {
      const next = field(entry, at);
      if (next >= 0 && folders.has(next)) throw new RangeError("The directory has a loop.");
      folders.set(next, at === FIELD.child ? `${path.slice(-500)}/` : folder);
    }
    const [start, size] = [field(entry, FIELD.start), field(entry, FIELD.size)];
    if ((field(entry, FIELD.kind) & 0xff) !== STREAM || size <= 0) continue;
    const found =
      size < MINI.cutoff
        ? extents(miniChain(start).map(miniOffsetOf), MINI.sectorBytes, size)
        : extents(chain(start).map(offsetOf), sectorBytes, size);
    if (found.some(({ offset, length }) => offset + length > source.size)) throw new RangeError("A stream is cut.");
    streams.set(path, found);
  }
  return streams;
}

const integers = (view: DataView): number[] =>
  Array.from({ length: view.byteLength >> 2 }, (_, index) => view.getInt32(4 * index, true));

/** Gives a function that lists the sectors of a chain. No sector belongs to two, which bounds the work. */
function chains(table: DataView): (start: number) => number[] {
  let left = table.byteLength / 4;
  return (start) => {
    const sectors: number[] = [];
    for (let sector = start; sector >= 0; sector = table.getInt32(4 * sector, true)) {
      if (left-- <= 0) throw new RangeError("A chain of sectors has a loop.");
      sectors.push(sector);
    }
    return sectors;
  };
}

/** The first `size` bytes of these sectors, with neighbours joined. */
function extents(offsets: number[], sectorBytes: number, size = offsets.length * sectorBytes): Extent[] {
  if (size > offsets.length * sectorBytes) throw new RangeError("A chain of sectors ends early.");
  const joined: Extent[] = [];
  for (const [index, offset] of offsets.slice(0, Math.ceil(size / sectorBytes)).entries()) {
    const [last, length] = [joined.at(-1), Math.min(sectorBytes, size - index * sectorBytes)];
    if (last && last.offset + last.length === offset) last.length += length;
    else joined.push({ offset, length });
  }
  return joined;
}

const sizeOf = (parts: Extent[]): number => parts.reduce((sum, { length }) => sum + length, 0);

async function gather(source: Source, parts: Extent[]): Promise<DataView> {
  const bytes = new Uint8Array(sizeOf(parts));
  let at = 0;
  for (const { offset, length } of parts) {
    if (offset >= source.size) throw new RangeError("A sector lies past the end of the file.");
    bytes.set(await source.read(offset, Math.min(length, source.size - offset)), at);
    at += length;
  }
  return new DataView(bytes.buffer);
}
