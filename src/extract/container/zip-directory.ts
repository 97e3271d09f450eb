import { type Source, UnreadableFile } from "../types.ts";
import { damaged } from "./faults.ts";
import { readView } from "./pieces.ts";

export interface ZipEntry {
  /** Taken for UTF-8. */
  name: string;
  nameBytes: Uint8Array;
  method: number;
  encrypted: boolean;
  crc: number;
  packedSize: number;
  size: number;
  /** Of the entry's local header. */
  offset: number;
}

const END_RECORD = { signature: 0x06054b50, length: 22 };
const ZIP64_LOCATOR = { signature: 0x07064b50, length: 20 };
const ENTRY = { signature: 0x02014b50, length: 46 };
const MAX_COMMENT = 0xffff;
const IN_ZIP64_FIELD = 0xffffffff;
const MAX_DIRECTORY_BYTES = 8 * 1024 * 1024;

/** Lists an archive's entries from its central directory (APPNOTE 4.3.12), without touching their data. */
export async function readZipDirectory(source: Source): Promise<ZipEntry[]> {
  try {
    const { offset, length } = await locateDirectory(source);
    const directory = await readView(source, offset, length);
    if (directory.byteLength < length) throw damaged("its list of contents is cut short");
    return [...entriesIn(directory)];
  } catch (error) {
    if (error instanceof RangeError) throw damaged("its list of contents is broken", error);
    throw error;
  }
}

async function locateDirectory(source: Source): Promise<{ offset: number; length: number }> {
  const tailLength = Math.min(source.size, ZIP64_LOCATOR.length + END_RECORD.length + MAX_COMMENT);
  const tail = await readView(source, source.size - tailLength, tailLength);
  let end = tail.byteLength - END_RECORD.length;
  while (end >= 0 && tail.getUint32(end, true) !== END_RECORD.signature) end--;
  if (end < 0) throw damaged("it is truncated, as after an unfinished download");

  let place = { length: tail.getUint32(end + 12, true), offset: tail.getUint32(end + 16, true) };
  const locator = end - ZIP64_LOCATOR.length;
  if (locator >= 0 && tail.getUint32(locator, true) === ZIP64_LOCATOR.signature) {
    const record = await readView(source, uint64(tail, locator + 8), 56);
    place = { length: uint64(record, 40), offset: uint64(record, 48) };
  }
  if (place.length > MAX_DIRECTORY_BYTES && place.length < source.size) {
    throw new UnreadableFile("too_large", "This archive holds too many files. Unpack it and upload them.");
  }
  return place;
}

function* entriesIn(directory: DataView): Generator<ZipEntry> {
  const names = new TextDecoder();
  for (let at = 0; at + ENTRY.length <= directory.byteLength; ) {
    if (directory.getUint32(at, true) !== ENTRY.signature) throw damaged("its list of contents is broken");
    const nameStart = at + ENTRY.length;
    const extraStart = nameStart + directory.getUint16(at + 28, true);
    const extraEnd = extraStart + directory.getUint16(at + 30, true);
    const nameBytes = new Uint8Array(directory.buffer, directory.byteOffset + nameStart, extraStart - nameStart);
    const entry = {
      name: names.decode(nameBytes),
      nameBytes,
      encrypted: (directory.getUint16(at + 8, true) & 1) === 1,
      method: directory.getUint16(at + 10, true),
      crc: directory.getUint32(at + 16, true),
      packedSize: directory.getUint32(at + 20, true),
      size: directory.getUint32(at + 24, true),
      offset: directory.getUint32(at + 42, true),
    };
    widenToZip64(entry, directory, extraStart, extraEnd);
    yield entry;
    at = extraEnd + directory.getUint16(at + 32, true);
  }
}

function widenToZip64(entry: ZipEntry, directory: DataView, start: number, end: number): void {
  for (let at = start; at + 4 <= end; at += 4 + directory.getUint16(at + 2, true)) {
    if (directory.getUint16(at, true) !== 1) continue;
    const widened = (["size", "packedSize", "offset"] as const).filter((field) => entry[field] === IN_ZIP64_FIELD);
    for (const [index, field] of widened.entries()) entry[field] = uint64(directory, at + 4 + 8 * index);
  }
}

const uint64 = (view: DataView, at: number): number => Number(view.getBigUint64(at, true));
