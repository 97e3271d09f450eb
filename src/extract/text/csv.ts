/// <reference path="./papaparse.d.ts" />
import Papa from "papaparse/papaparse.min.js";
import { GRID_SAMPLE_ROWS, openGrid } from "../flow/first-rows.ts";
import type { Content } from "../sections.ts";

/** In order of preference among equals: a comma is the likeliest to be inside a cell. */
const SEPARATORS = ["\t", ";", "|", ","];
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t ]*\n/i;
const SAMPLE_ROWS = 100;
/** Rows are held back until the header is known, but never more cells than this. */
const MOST_HELD_CELLS = 50_000;
/** A quote left open for longer than this was never meant as one. */
const LONGEST_ROW = 200_000;
/** After this many quotes that break the rules, the file evidently doesn't use quoting. */
const MOST_STRAY_QUOTES = 50;

interface Fit {
  separator: string;
  rows: string[][];
  /** The commonest number of cells, and the share of rows that have it. */
  width: number;
  regularity: number;
}

/** Whether a text that isn't named as a table is one beyond doubt. */
export function looksLikeCsv(head: string): boolean {
  if (SEPARATOR_LINE.test(head)) return true;
  const fit = bestFit(head);
  if (!fit || !/^[\t;,]$/.test(fit.separator) || fit.regularity < 0.75) return false;
  const rows = fit.rows.filter((row) => row.length === fit.width);
  // In prose a space follows each comma; in code a semicolon ends the line and a tab begins it.
  const spaced = rows.filter((row) => row.slice(1).some((cell) => cell.startsWith(" "))).length;
  const named = rows[0]?.every((cell) => /\p{L}/u.test(cell) && cell.length <= 60);
  return rows.length >= 3 && spaced < rows.length / 4 && named === true;
}

/** The rows of a table with any usual separator. `head` is how the text begins. */
export async function* readCsv(pieces: AsyncIterable<string>, head: string): AsyncGenerator<Content[]> {
  const declared = SEPARATOR_LINE.exec(head)?.[1];
  // A file of one column has no separator, and clean text has no such character.
  const separator = declared ?? bestFit(head)?.separator ?? "\x1f";
  let toSkip = declared ? 1 : 0;
  let firstRows: string[][] | undefined = [];
  for await (const batch of parseRows(pieces, separator)) {
    const rows = batch.slice(toSkip).filter(isFilled);
    if (batch.length > 0) toSkip = 0;
    if (firstRows) {
      firstRows = firstRows.concat(rows);
      if (firstRows.length < GRID_SAMPLE_ROWS && firstRows.flat().length < MOST_HELD_CELLS) continue;
      yield openGrid(firstRows.slice(0, GRID_SAMPLE_ROWS));
    }
    yield (firstRows?.slice(GRID_SAMPLE_ROWS) ?? rows).map((cells) => ({ kind: "row", cells }));
    firstRows = undefined;
  }
  if (firstRows) yield openGrid(firstRows);
}

const isFilled = (row: string[]): boolean => row.some((cell) => cell.trim());

function bestFit(head: string): Fit | undefined {
  let best: Fit | undefined;
  const unquoted = head.replace(/"[^"]*"/g, '""');
  for (const sign of SEPARATORS) {
    const separator = isPadded(unquoted, sign) ? `${sign} ` : sign;
    const { data, errors } = Papa.parse(head, { delimiter: separator, newline: "\n", preview: SAMPLE_ROWS });
    const rows = data.filter(isFilled);
    const byWidth = Map.groupBy(rows, (row) => row.length);
    byWidth.delete(1);
    const [commonest] = [...byWidth].sort(([wideA, a], [wideB, b]) => b.length - a.length || wideB - wideA);
    if (!commonest) continue;
    const [width, { length }] = commonest;
    const divided = rows.filter((row) => row.length > 1);
    // Titles above the table don't count against it.
    const body = rows.length - Math.min(rows.indexOf(divided[0] as string[]), 5, Math.floor(rows.length / 2));
    const regularity = (length + divided.length) / 2 / body - (errors.length > 0 ? 0.1 : 0);
    if (regularity > 0.5 && regularity > (best?.regularity ?? 0)) best = { separator, rows, width, regularity };
  }
  return best;
}

/** Where a space always follows the separator it counts as part of it, or it would hide a cell's opening quote. */
function isPadded(unquoted: string, sign: string): boolean {
  const cells = unquoted.split(sign).slice(1, -1);
  return unquoted.includes(`${sign} "`) && cells.every((cell) => cell.startsWith(" "));
}

/** A row with a stray quote is taken literally, so that it can't swallow those after it. */
async function* parseRows(pieces: AsyncIterable<string>, delimiter: string): AsyncGenerator<string[][]> {
  let text = "";
  let strayQuotes = 0;
  const takeRows = (isLast: boolean): string[][] => {
    const rows: string[][] = [];
    for (let literal = true; literal && text; ) {
      let taken = 0;
      literal = false;
      Papa.parse(text, {
        delimiter,
        newline: "\n",
        fastMode: strayQuotes > MOST_STRAY_QUOTES || undefined,
        step: ({ data, errors, meta }, parser) => {
          const mayGoOn = !isLast && meta.cursor >= text.length && text.length - taken < LONGEST_ROW;
          literal = !mayGoOn && errors.length > 0;
          if (mayGoOn || literal) return parser.abort();
          rows.push(data);
          taken = meta.cursor;
        },
      });
      if (literal) {
        const end = text.indexOf("\n", taken) + 1 || text.length;
        rows.push(text.slice(taken, end).split(delimiter));
        taken = end;
        strayQuotes++;
      }
      text = text.slice(taken);
    }
    return rows;
  };
  for await (const piece of pieces) {
    text += piece;
    yield takeRows(false);
  }
  yield takeRows(true);
}
