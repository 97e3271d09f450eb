import { type CellObject, read, SSF, set_cptable, utils, type WorkBook, type WorkSheet } from "@e965/xlsx";
import { zipSync } from "fflate";
import type { CompoundFile } from "../container/compound-file.ts";
import { damaged, locked } from "../container/faults.ts";
import { checkSize, readWhole } from "../container/pieces.ts";
import type { Zip } from "../container/zip.ts";
import { decodeText } from "../encoding/decode.ts";
import { comment, heading } from "../flow/contents.ts";
import { EMBEDDED_FILES, type Findings } from "../flow/findings.ts";
import { flowingSections } from "../flow/reading.ts";
import { SheetRows } from "../office/excel/rows.ts";
import { builtInPattern, formatNumber } from "../office/number-format.ts";
import { coreProperties } from "../office/package.ts";
import type { Content } from "../sections.ts";
import type { Extraction, Extractor, Source } from "../types.ts";
import { summaryOf } from "./summary.ts";

/** SheetJS keeps an object for every cell. */
const MOST_MEGABYTES = 16;
const XLS = { format: "xls", mediaType: "application/vnd.ms-excel" };
const XLSB = { format: "xlsb", mediaType: "application/vnd.ms-excel.sheet.binary.macroEnabled.12" };
const LAST_BUILT_IN_FORMAT = 58;
/** SheetJS gives the dates that vary with the computer in the American order. */
const SYSTEM_DATES: Record<string, number> = { "m/d/yy": 14, "m/d/yy h:mm": 22 };
/** Of the record that opens a workbook. Its sixth gives the version. */
const FIRST_BYTE = 0x09;
const BIFF8 = 6;

export async function extractXls(source: Source, file: CompoundFile, stream: string): Promise<Extraction> {
  checkSize(file.sizeOf(stream), "the sheets of an .xls file", MOST_MEGABYTES);
  const sections = flowingSections(source, async function* (findings) {
    if (file.paths.some((path) => path.startsWith("mbd"))) findings.warnings.add(EMBEDDED_FILES);
    yield* readWorkbook(await parseRecords(new Uint8Array((await file.read(stream)).buffer)));
  });
  return { info: { ...XLS, ...(await summaryOf(file)) }, sections };
}

/** A workbook with no container: Excel's oldest records, or its XML of 2003. */
export const extractBareWorkbook: Extractor = async (source, { encoding }) => {
  async function* sheets(findings: Findings): AsyncGenerator<Content[]> {
    const bytes = await readWhole(source, "an .xls file", MOST_MEGABYTES);
    if (bytes[0] === FIRST_BYTE) return yield* readWorkbook(await parseRecords(bytes));
    const { text, warnings } = await decodeText(bytes, { override: encoding });
    for (const warning of warnings) findings.warnings.add(warning);
    if (!/Workbook>\s*$/.test(text.slice(-1000))) throw damaged("the XML in it is cut short");
    yield* readWorkbook(parse(text.trimStart()));
  }
  return { info: XLS, sections: flowingSections(source, sheets) };
};

/** The parts are unpacked here and packed again as they are, since SheetJS would unpack any amount. */
export async function extractXlsb(source: Source, zip: Zip): Promise<Extraction> {
  const names = zip.names.filter((name) => !/^xl\/(?:media|embeddings|pivotcache|calcchain|vbaproject)/.test(name));
  const size = names.reduce((sum, name) => sum + zip.sizeOf(name), 0);
  checkSize(size, "the unpacked sheets of an .xlsb file", MOST_MEGABYTES);
  async function* sheets(): AsyncGenerator<Content[]> {
    const parts = await Array.fromAsync(names, async (name) => [name, await zip.bytes(name)] as const);
    yield* readWorkbook(parse(zipSync(Object.fromEntries(parts.splice(0)), { level: 0 })));
  }
  return { info: { ...XLSB, ...(await coreProperties(zip)) }, sections: flowingSections(source, sheets) };
}

async function parseRecords(records: Uint8Array): Promise<WorkBook> {
  // SheetJS would take anything else for some other format.
  if (records[0] !== FIRST_BYTE) throw damaged("its sheets are missing");
  // Text was in a code page before Excel 97.
  if (records[5] !== BIFF8) set_cptable(await import("@e965/xlsx/dist/cpexcel.full.mjs"));
  // SheetJS lacks the East Asian formats, and keeps those that the last file redefined.
  for (let id = 0; id <= LAST_BUILT_IN_FORMAT; id++) SSF.load(builtInPattern(id), id);
  return parse(records);
}

function parse(data: Uint8Array | string): WorkBook {
  const type = typeof data === "string" ? "string" : "buffer";
  try {
    return read(data, { type, dense: true, cellNF: true, cellText: false, cellFormula: false, cellHTML: false });
  } catch (error) {
    throw /password|encrypt/i.test(String(error)) ? locked() : damaged("its sheets are cut short or malformed", error);
  }
}

function* readWorkbook({ SheetNames, Sheets, Workbook }: WorkBook): Generator<Content[]> {
  for (const name of new Set(SheetNames)) {
    const pending = [heading(1, name)];
    for (const batch of readSheet(Sheets[name] ?? {}, Workbook?.WBProps?.date1904 === true)) {
      if (batch.length > 0) yield pending.splice(0).concat(batch);
    }
  }
}

function* readSheet(sheet: WorkSheet, from1904: boolean): Generator<Content[]> {
  // A chart's figures are in the sheets already.
  if (sheet["!type"] === "chart") return;
  const merged = (sheet["!merges"] ?? []).filter(({ s, e }) => e.r > s.r);
  const rows = new SheetRows(new Map(merged.map(({ s, e }) => [`${s.c} ${s.r + 1}`, e.r + 1])));
  const comments: Content[] = [];
  for (const [row, cells] of filledPlaces<CellObject[]>(sheet["!data"])) {
    const texts = filledPlaces(cells).map(([column, cell]): [number, string] => {
      for (const { t } of cell.c ?? []) {
        if (t) comments.push(comment(undefined, `(${utils.encode_cell({ r: row, c: column })}) ${t}`));
      }
      return [column, shown(cell, from1904)];
    });
    yield rows.add(row + 1, texts);
  }
  yield rows.end();
  yield comments;
}

/** Without stepping through the holes, of which a stray cell can leave billions. */
const filledPlaces = <T>(list: T[] | undefined): [number, T][] =>
  Object.entries(list ?? []).flatMap(([index, item]) => (item ? [[Number(index), item]] : []));

function shown(cell: CellObject, from1904: boolean): string {
  if (cell.t === "b" || cell.t === "e") return utils.format_cell(cell);
  if (cell.t !== "n") return String(cell.v ?? "");
  const pattern = String(cell.z ?? "General");
  const id = SYSTEM_DATES[pattern];
  return formatNumber(String(cell.v), id ? builtInPattern(id) : pattern, from1904);
}
