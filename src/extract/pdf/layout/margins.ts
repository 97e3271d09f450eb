import type { Frame, Piece } from "./frames.ts";
import { type Line, lineOf, rowsOf } from "./lines.ts";

/** The lines at the top or the bottom of a frame, from the edge inwards. */
export interface Margin {
  page: number;
  side: "top" | "bottom" | "slanted";
  lines: (Line & { /** From the page's edge, as a share of its height. */ depth: number })[];
}

const MAX_LINES = 4;
const MARGIN_DEPTH = 0.115;
/** Books and proofs with wide margins set their headers this far in. Only a page number makes it safe to believe. */
const NUMBERED_DEPTH = 0.25;
const PAGE_WORD =
  /^(?:page|pg|p|seite|s|p[aá]g(?:ina)?|side|sida|strona|sayfa|стр|страница|第 ?页|第 ?頁|ページ|صفحة|עמוד)?$/u;
const ROMAN = /^[-– ]*(?=[ivx])x{0,3}(?:ix|iv|v?i{0,3})[-– ]*$/;

export function marginsOf(page: number, { pieces, mirrored, height, angle }: Frame): Margin[] {
  const rows = rowsOf(pieces);
  const margin = (side: Margin["side"], outermost: Piece[][]): Margin => ({
    page,
    side,
    lines: outermost.slice(0, MAX_LINES + 1).map((row) => {
      const line = lineOf(row, mirrored);
      return { ...line, depth: side === "bottom" ? 1 - line.y / height : line.y / height };
    }),
  });
  return angle % 90 === 0 ? [margin("top", rows), margin("bottom", rows.toReversed())] : [margin("slanted", rows)];
}

/** The running headers, footers, page numbers and watermarks in a margin, found by comparing it with nearby pages'. */
export function runningLines(margin: Margin, nearby: Margin[], bodySize: number): Line[] {
  const others = nearby.filter(({ page, side }) => page !== margin.page && side === margin.side);
  const needed = Math.min(2, Math.max(1, new Set(nearby.map(({ page }) => page)).size - 2));
  const recurs = (matches: (other: Margin["lines"][number], pagesOn: number) => boolean): boolean =>
    others.filter(({ lines, page }) => lines.some((other) => matches(other, page - margin.page))).length >= needed;
  if (margin.side === "slanted") {
    return margin.lines.filter((line) => line.size > 2 * bodySize && recurs(({ text }) => text === line.text));
  }

  let count = 0;
  let numbered = false;
  for (const [index, line] of margin.lines.slice(0, MAX_LINES).entries()) {
    const isLevel = (other: { depth: number }) => Math.abs(other.depth - line.depth) < 0.006;
    const folio = isFolio(line, margin, recurs, isLevel);
    const repeated = recurs((other) => isLevel(other) && other.text === line.text);
    if (!folio && (!repeated || line.size > 1.25 * bodySize)) break;
    numbered ||= folio;
    if (!folio && line.depth > (numbered ? NUMBERED_DEPTH : MARGIN_DEPTH)) break;
    // What touches the body belongs to it, and a table's header is repeated on purpose.
    const inner = margin.lines[index + 1];
    const apart = !inner || Math.abs(inner.y - line.y) > 1.7 * Math.min(line.size, inner.size);
    const headsTable = !folio && line.cells.length > 1 && (inner?.cells.length ?? 0) >= Math.max(2, line.cells.length);
    if (headsTable && inner && Math.abs(inner.y - line.y) < 3 * line.size) continue;
    if (apart || (folio && line.cells.length === 1 && !/\p{L}/u.test(line.text))) count = index + 1;
  }
  return margin.lines.slice(0, count);
}

/** Whether a line is there to show the page's number, alone or beside a title. */
function isFolio(
  line: Margin["lines"][number],
  margin: Margin,
  recurs: (matches: (other: Margin["lines"][number], pagesOn: number) => boolean) => boolean,
  isLevel: (other: { depth: number }) => boolean,
): boolean {
  if (ROMAN.test(line.text)) return line.depth < MARGIN_DEPTH;
  const words = line.text
    .toLowerCase()
    .replace(/\b(?:of|von|de|sur|di|van)\b|\P{L}+/gu, " ")
    .trim();
  const numbers = numbersIn(line.text);
  if (numbers.length === 0) return false;
  const countsOn = (other: Line, pagesOn: number) =>
    withoutNumbers(other.text) === withoutNumbers(line.text) &&
    differences(numbersIn(other.text), numbers).join() === String(pagesOn);

  if (PAGE_WORD.test(words) && numbers.length <= 2 && line.cells.length === 1) {
    // A page printed from the web has its number wherever its text ends.
    if (margin.side === "top" && line.depth > NUMBERED_DEPTH) return false;
    const plain = !/\d[.,]\d|[%\p{Sc}]/u.test(line.text);
    return plain && (recurs(countsOn) || (numbers[0] === margin.page && line.depth < 1.5 * MARGIN_DEPTH));
  }
  if (line.depth > NUMBERED_DEPTH) return false;
  const own = edgeNumber(line);
  if (own !== undefined) return recurs((other, pagesOn) => isLevel(other) && edgeNumber(other) === own + pagesOn);
  // "Chapter 3" or "Invoice 1003" may count up with the pages too, and so may a sentence.
  const namesPage = line.cells.length > 1 || /[|·•–—]|\s-\s/.test(line.text) || words.split(" ").some(isPageWord);
  const inMargin = line.depth < MARGIN_DEPTH && !/\p{L}[.!?]$/u.test(line.text);
  return (
    (margin.side === "bottom" ? inMargin : namesPage && (inMargin || line.cells.length > 1)) &&
    recurs((other, pagesOn) => isLevel(other) && countsOn(other, pagesOn))
  );
}

const isPageWord = (word: string): boolean => word.length > 2 && PAGE_WORD.test(word);
const withoutNumbers = (text: string): string => text.replace(/\d+/g, "#");
const numbersIn = (text: string): number[] => (text.match(/\d+/g) ?? []).map(Number);
const differences = (a: number[], b: number[]): number[] => a.map((value, at) => value - (b[at] ?? 0)).filter(Boolean);

/** A number that stands well apart at either end of a short header, whose words may change with each section. */
function edgeNumber({ cells, size }: Line): number | undefined {
  const [first, second] = cells;
  const [last, beforeLast] = cells.toReversed();
  if (!first || !second || !last || !beforeLast || cells.length > 3) return undefined;
  if (/^\d{1,4}$/.test(first.text) && second.left - first.right > 2 * size) return Number(first.text);
  return /^\d{1,4}$/.test(last.text) && last.left - beforeLast.right > 2 * size ? Number(last.text) : undefined;
}
