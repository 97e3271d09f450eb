import { locked } from "../container/faults.ts";
import { readView } from "../container/zip-directory.ts";
import { type Source, UnreadableFile } from "../types.ts";

const ENTRY_BYTES = 128;
const HEADER_FAT_SECTORS = 109;
const MAX_DIRECTORY_SECTORS = 64;

/** By a stream that each has. Outer formats come first, since they can embed the others. */
const KINDS: [stream: string, what: string, remedy: string][] = [
  ["__properties_version1.0", "an Outlook .msg message", "Save it as .eml or PDF"],
  ["PowerPoint Document", "a legacy PowerPoint .ppt file", "Save it as .pptx or PDF"],
  ["WordDocument", "a legacy Word .doc file", "Save it as .docx or PDF"],
  ["Workbook", "a legacy Excel .xls file", "Save it as .xlsx or CSV"],
  ["Book", "a legacy Excel .xls file", "Save it as .xlsx or CSV"],
];

/** Office's container before 2007 (MS-CFB) still wraps password-protected files. Its streams tell which this is. */
export async function explainCompoundFile(source: Source): Promise<UnreadableFile> {
  const streams = await streamNames(source);
  if (streams.has("EncryptedPackage")) return locked();
  const [, what, remedy] = KINDS.find(([stream]) => streams.has(stream)) ?? [
    "",
    "a legacy Office file (.doc, .xls or .ppt)",
    "Save it as .docx, .xlsx, .pptx or PDF",
  ];
  return new UnreadableFile("unsupported_format", `This is ${what}, which Carrel cannot read. ${remedy}.`);
}

/** As many as can be found: a broken directory only makes the explanation less exact. */
async function streamNames(source: Source): Promise<Set<string>> {
  const names = new Set<string>();
  const utf16 = new TextDecoder("utf-16le");
  try {
    const header = await readView(source, 0, 512);
    const sectorBytes = header.getUint16(30, true) === 12 ? 4096 : 512;
    const readSector = (sector: number): Promise<DataView> => readView(source, (sector + 1) * sectorBytes, sectorBytes);
    let sector = header.getUint32(48, true);
    for (let count = 0; count < MAX_DIRECTORY_SECTORS; count++) {
      const entries = await readSector(sector);
      for (let at = 0; at + ENTRY_BYTES <= entries.byteLength; at += ENTRY_BYTES) {
        names.add(utf16.decode(new DataView(entries.buffer, entries.byteOffset + at, 64)).replace(/\0.*/s, ""));
      }
      const table = Math.floor((sector * 4) / sectorBytes);
      if (table >= HEADER_FAT_SECTORS) break;
      const links = await readSector(header.getUint32(76 + 4 * table, true));
      sector = links.getUint32((sector * 4) % sectorBytes, true);
    }
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  return names;
}
