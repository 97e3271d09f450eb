import { attribute, child, integerAttribute, isTrue, textOf, type XmlElement } from "../../container/xml-element.ts";
import type { Findings } from "../../flow/findings.ts";
import { builtInPattern, formatNumber } from "../number-format.ts";
import type { Part } from "../package.ts";
import { richText, SharedStrings, unescapeControls } from "./shared-strings.ts";

export type CellReader = (cell: XmlElement) => string;

const UNCALCULATED =
  "Some formulas have no saved result and were left blank. Open the file in Excel and save it again.";
const SERIAL_OF_1970 = 25_569;
const DAY_MS = 86_400_000;

/** Gives a workbook's cells as the user sees them. */
export async function cellReader(workbook: Part, from1904: boolean, findings: Findings): Promise<CellReader> {
  const strings = await SharedStrings.read(workbook);
  const patterns = await stylePatterns(workbook);
  return (cell) => {
    const { t: type, s: style = "0" } = cell.attributes;
    if (type === "inlineStr") return richText(child(cell, "is"));
    const stored = textOf(child(cell, "v"));
    if (!stored) {
      if (type !== "str" && child(cell, "f")) findings.warnings.add(UNCALCULATED);
      return "";
    }
    const pattern = patterns[Number(style)] ?? "General";
    if (type === "s") return strings.get(Number(stored));
    if (type === "b") return isTrue(stored) ? "TRUE" : "FALSE";
    if (type === "str" || type === "e") return unescapeControls(stored);
    return type === "d" ? formatIsoDate(stored, pattern) : formatNumber(stored, pattern, from1904);
  };
}

/** Strict workbooks store dates as text. */
function formatIsoDate(stored: string, pattern: string): string {
  const time = Date.parse(stored.includes("T") && !stored.endsWith("Z") ? `${stored}Z` : stored);
  if (Number.isNaN(time) || pattern === "General") return stored;
  return formatNumber(String(time / DAY_MS + SERIAL_OF_1970), pattern);
}

/** The number format of each cell style. */
async function stylePatterns(workbook: Part): Promise<string[]> {
  const custom = new Map<number, string | undefined>();
  const ids: number[] = [];
  const containers = ["styleSheet", "numFmts", "cellXfs", "cellStyleXfs", "cellStyles", "fonts", "borders", "dxfs"];
  for await (const element of workbook.stream(workbook.targets("styles")[0], containers)) {
    const id = integerAttribute(element, "numFmtId") ?? 0;
    if (element.parent?.name === "numFmts") custom.set(id, attribute(element, "formatCode"));
    if (element.parent?.name === "cellXfs") ids.push(id);
  }
  return ids.map((id) => custom.get(id) || builtInPattern(id));
}
