// biome-ignore-all lint/suspicious/noControlCharactersInRegex: Word marks fields and cells with them
import type { CompoundFile } from "../container/compound-file.ts";
import { damaged, locked } from "../container/faults.ts";
import { checkSize, readWhole } from "../container/pieces.ts";
import { decodeText } from "../encoding/decode.ts";
import { comment, isOnlyPageNumber, paragraph } from "../flow/contents.ts";
import { EMBEDDED_FILES, type Findings } from "../flow/findings.ts";
import { flowingSections } from "../flow/reading.ts";
import type { Content } from "../sections.ts";
import { type Extraction, type ExtractOptions, type Source, UnreadableFile } from "../types.ts";
import { convert } from "./anydoc.ts";
import { summaryOf } from "./summary.ts";
import { markRuns, plainBody, type Streams, storiesOf } from "./word-streams.ts";

const MEGABYTES = { file: 32, text: 16 };
/** The bytes that one sector of the container's table accounts for. */
const TABLE_REACH = 128 * 512;
const WORD_97 = 0xa5ec;
const FLAGS = { at: 0x0a, fastSaved: 0x4, encrypted: 0x100, secondTable: 0x200 };
const PLAIN_ONLY = "This file was read as plain text, without its headings and tables. Save it as .docx to get them.";
const FAST_SAVED = "This is a fast-saved file of Word 95 or older, which Carrel cannot read. Save it as .docx or PDF.";

export async function extractDoc(source: Source, file: CompoundFile, options: ExtractOptions): Promise<Extraction> {
  async function* read(findings: Findings): AsyncGenerator<Content[]> {
    if (file.paths.some((path) => /^objectpool\/.*\/\x01compobj$/.test(path))) findings.warnings.add(EMBEDDED_FILES);
    checkSize(file.sizeOf("WordDocument"), "the text of a .doc file", MEGABYTES.text);
    const main = await file.read("WordDocument");
    try {
      const flags = main.getUint16(FLAGS.at, true);
      if (flags & FLAGS.encrypted) throw locked();
      if (main.getUint16(0, true) !== WORD_97) return yield await readWord95(main, options, findings);
      const table = await file.read(flags & FLAGS.secondTable ? "1Table" : "0Table");
      yield await readWord97(source, file, { main, table }, findings);
    } catch (error) {
      throw error instanceof RangeError ? damaged("its text is not where it should be", error) : error;
    }
  }
  return {
    info: { format: "doc", mediaType: "application/msword", ...(await summaryOf(file)) },
    sections: flowingSections(source, read),
  };
}

async function readWord97(
  source: Source,
  file: CompoundFile,
  streams: Streams,
  findings: Findings,
): Promise<Content[]> {
  const whole = await readWhole(source, "a .doc file", MEGABYTES.file);
  // Some programs mark sectors past the file's end as used, which anydoc refuses unless they are there.
  const bytes = new Uint8Array(
    (whole.buffer as ArrayBuffer).transfer(Math.ceil(whole.length / TABLE_REACH) * TABLE_REACH + 512),
  );
  markRuns(streams);
  let at = 0;
  for (const { offset, length } of file.extentsOf("WordDocument")) {
    bytes.set(new Uint8Array(streams.main.buffer, at, length), offset);
    at += length;
  }
  const { headers, footers, comments, textBoxes } = storiesOf(streams);
  const distinct = (story: string): Content[] => [...new Set(linesOf(story))].map(paragraph);
  return [
    ...distinct(headers),
    ...readBody(bytes, streams, findings),
    ...linesOf(textBoxes).map(paragraph),
    ...comments.split("\x05").map((text) => comment(undefined, linesOf(text).join(" "))),
    ...distinct(footers),
  ];
}

/** anydoc is stricter than Word about what other programs write. */
function readBody(bytes: Uint8Array, streams: Streams, findings: Findings): Content[] {
  try {
    return convert(bytes, "doc", findings);
  } catch (error) {
    if (!(error instanceof UnreadableFile) || error.code !== "damaged_file") throw error;
    findings.warnings.add(PLAIN_ONLY);
    return linesOf(plainBody(streams)).map(paragraph);
  }
}

/** Only its plain text, which lies in one piece unless the file was fast-saved. */
async function readWord95(main: DataView, { encoding }: ExtractOptions, findings: Findings): Promise<Content[]> {
  if (main.getUint16(FLAGS.at, true) & FLAGS.fastSaved) throw new UnreadableFile("unsupported_format", FAST_SAVED);
  const bytes = new Uint8Array(main.buffer).subarray(main.getUint32(0x18, true), main.getUint32(0x1c, true));
  const lines = linesOf(Array.from(bytes, (byte) => String.fromCharCode(byte)).join("")).join("\n");
  const decoded = await decodeText(
    Uint8Array.from(lines, (letter) => letter.charCodeAt(0)),
    { override: encoding },
  );
  for (const warning of [PLAIN_ONLY, ...decoded.warnings]) findings.warnings.add(warning);
  return decoded.text.split("\n").map(paragraph);
}

/** A story's paragraphs, with what its fields show and not their instructions. */
function linesOf(story: string): string[] {
  return story.split(/\r|\x07\x07/).flatMap((marked) => {
    const line = marked
      .replace(/\x13[^\x13-\x15]*/g, "")
      .replaceAll("\x07", " | ")
      .replaceAll("\x1e", "-")
      .replace(/[\0-\x08\x0e-\x1f]/g, "");
    const isPageNumber = /\x13 *PAGE\b/i.test(marked) && isOnlyPageNumber(line);
    return isPageNumber || !line.trim() ? [] : line;
  });
}
