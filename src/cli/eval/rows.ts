import { readFile } from "node:fs/promises";
import Papa from "papaparse";
import { decodeText } from "../../extract/encoding/decode.ts";
import { UnreadableFile } from "../../extract/types.ts";
import { causeOf, Failure } from "../failure.ts";
import { warn } from "../output/terminal.ts";

const DELIMITERS = [",", ";", "\t", "|"];

export interface Row {
  /** Such as "row 3" or "line 3". */
  place: string;
  cells: [name: string, value: unknown][];
}

/** The records of a CSV or JSON Lines file. A table begins at the first row with a cell that `isKeyColumn`. */
export async function readRows(
  file: string,
  isKeyColumn: (name: string) => boolean,
  encoding?: string,
): Promise<Row[]> {
  const text = await readText(file, encoding);
  const rows = /^\s*(\{|\[\s*\{)/.test(text) ? jsonRows(file, text) : tableRows(file, text, isKeyColumn);
  if (rows) return rows;
  throw new Failure(`${file} has no column named question. \`carrel eval --help\` describes the columns.`);
}

async function readText(file: string, encoding: string | undefined): Promise<string> {
  try {
    const bytes = await readFile(file);
    if (bytes.toString("latin1", 0, 4) === "PK\x03\x04") throw new Error("it is a workbook, so save it as CSV");
    const { text, warnings } = await decodeText(bytes, { override: encoding });
    for (const warning of warnings) warn(`${file}: ${warning}`);
    return text;
  } catch (cause) {
    throw new Failure(`Can't read ${file}: ${causeOf(cause)}${cause instanceof UnreadableFile ? "" : "."}`, { cause });
  }
}

function jsonRows(file: string, text: string): Row[] {
  const parse = (json: string, place: string): unknown => {
    try {
      return JSON.parse(json);
    } catch (cause) {
      throw new Failure(`${file}, ${place}: it isn't valid JSON (${causeOf(cause)}).`);
    }
  };
  const row = (value: unknown, place: string): Row => ({ place, cells: Object.entries(value ?? {}) });
  if (text.trimStart().startsWith("["))
    return (parse(text, "as a whole") as unknown[]).map((value, index) => row(value, `item ${index + 1}`));
  return text.split("\n").flatMap((line, index) => {
    const place = `line ${index + 1}`;
    return line.trim() ? row(parse(line, place), place) : [];
  });
}

function tableRows(file: string, text: string, isKeyColumn: (name: string) => boolean): Row[] | undefined {
  // The delimiter is the one that gives the header the most columns.
  const [table] = DELIMITERS.map((delimiter) => {
    const { data, errors } = Papa.parse<string[]>(text, { delimiter });
    const at = data.findIndex((cells) => cells.some(isKeyColumn));
    return { data, errors, at, header: data[at] ?? [] };
  }).sort((one, other) => other.header.length - one.header.length);
  if (!table || table.at < 0) return undefined;
  const { data, errors, at, header } = table;
  const fault = (index: number, problem: string): Failure => new Failure(`${file}, row ${index + 1}: ${problem}`);
  const [error] = errors;
  if (error) throw fault(error.row ?? 0, 'a quotation mark is out of place. Within quotes, write " as "".');
  return data.flatMap((cells, index) => {
    if (index <= at || cells.every((cell) => !cell.trim())) return [];
    if (cells.slice(header.length).some((cell) => cell.trim()))
      throw fault(index, "it has more cells than the header. Put quotes round a cell that holds the delimiter.");
    return {
      place: `row ${index + 1}`,
      cells: header.map((name, column): Row["cells"][0] => [name, unescaped(cells[column])]),
    };
  });
}

/** An apostrophe is what keeps a spreadsheet from running a cell as a formula. */
const unescaped = (cell = ""): string => cell.replace(/^'(?=[=+@-])/, "");
