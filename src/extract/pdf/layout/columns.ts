import { isFigure } from "../../flow/first-rows.ts";
import { extentOf, widthOf } from "../../measure/geometry.ts";
import { cheapest, groupWhile, least, quantile, sum } from "../../measure/lists.ts";
import { MAX_HEADER_LINES } from "../tables/header.ts";
import type { Piece } from "./frames.ts";
import { drawnTogether, rowsOf } from "./lines.ts";

type Row = Piece[];

const MAX_DEPTH = 8;
const MAX_GUTTERS_TRIED = 24;
/** A line of running text is at least this wide. Most cells of a table are not. */
const PROSE_EMS = 8;
const PHRASE_EMS = 3.5;

/**
 * Cuts a frame's text into regions of one column each, in reading order. A gutter looks just like the gap between two
 * columns of a table, whose rows must stay whole, so what stands on either side decides, with the order of drawing.
 */
export function regionsOf(pieces: Piece[], depth = 0): Row[][] {
  const rows = rowsOf(pieces);
  if (rows.length === 0) return [];
  const em = quantile(
    pieces.map(({ size }) => size),
    0.5,
  );
  const splits = (depth < MAX_DEPTH ? likelyGutters(pieces, em) : []).map((x) => ({ x, bands: bandsAt(rows, x, em) }));
  const best = cheapest(splits, ({ bands }) => -sum(bands, (band) => band.length));
  if (!best?.bands.length) return [rows];

  const bandOf = new Map(best.bands.flatMap((band) => band.map((row) => [row, band])));
  return groupWhile(rows, (row, last) => bandOf.get(row) === bandOf.get(last)).flatMap((group) => {
    const parts = bandOf.has(group[0] as Row) ? sidesOf(group, best.x) : [group];
    return parts.flatMap((part) => regionsOf(part.flat(), depth + 1));
  });
}

/** Just outside the edges at which the most text starts or ends. */
function likelyGutters(pieces: Piece[], em: number): number[] {
  const { left, right } = extentOf(pieces);
  const edges = pieces.flatMap((piece) => [piece.left - em / 2, piece.right + em / 2]);
  const inside = edges.filter((x) => x > left + 3 * em && x < right - 3 * em);
  return [...Map.groupBy(inside, (x) => Math.round((3 * x) / em)).values()]
    .filter((alike) => alike.length >= 2)
    .sort((a, b) => b.length - a.length)
    .slice(0, MAX_GUTTERS_TRIED)
    .map((alike) => quantile(alike, 0.5));
}

/** The bands of rows that are set as two columns, parted at `x`. */
function bandsAt(rows: Row[], x: number, em: number): Row[][] {
  const isClear = (row: Row) => row.every(({ left, right }) => right < x - em / 8 || left > x + em / 8);
  return groupWhile(rows, (row, last) => isClear(row) && isClear(last))
    .filter((clear) => clear.length >= 3 && clear.some(hasSide(x, "left")) && clear.some(hasSide(x, "right")))
    .flatMap((clear) => {
      const bands = stretchesOf(clear, x, em).filter((band) => band.length >= 3 && areColumns(band, x, em));
      return bands.filter((band) => !headsFigures(band, rows, x, em)).map((band) => withEnds(band, clear, x));
    });
}

/** Column names that wrap stand side by side like short columns of text, but have figures under them. */
function headsFigures(band: Row[], rows: Row[], x: number, em: number): boolean {
  if (band.length > MAX_HEADER_LINES) return false;
  const end = rows.indexOf(band.at(-1) as Row) + 1;
  const isNear = ([piece]: Row) => piece && piece.y - (band.at(-1)?.[0]?.y ?? 0) < 5 * em;
  const hasFigures = (row: Row) => row.filter(({ text }) => isFigure(text)).length > 1;
  const areShort = sidesOf(band, x).every((side) => quantile(side.flat().map(widthOf), 0.5) < 2 * PROSE_EMS * em);
  return (
    areShort &&
    rows
      .slice(end, end + 4)
      .filter(isNear)
      .some(hasFigures)
  );
}

const hasSide = (x: number, side: "left" | "right") => (row: Row) =>
  row.some(({ left }) => left < x === (side === "left"));

/** Cuts rows where the drawing shows that one thing ends and another begins, unless a sentence runs over the cut. */
function stretchesOf(rows: Row[], x: number, em: number): Row[][] {
  const runsOn = (stretch: Row[]) =>
    sidesOf(stretch, x).some(
      ([row]) => row && widthOf(extentOf(row)) > PROSE_EMS * em && /^\p{Ll}/u.test(row[0]?.text ?? ""),
    );
  // Rows that were drawn one by one are judged together: they are a table, or columns drawn line by line.
  const drawn = drawnTogether(rows, (row) => row);
  const alike = groupWhile(drawn, (next, last) => next.length === 1 && last.length === 1).map((set) => set.flat());
  return groupWhile(alike, runsOn).map((set) => set.flat());
}

/** Adds the rows by which the left column starts higher and the right one ends lower. */
function withEnds(band: Row[], rows: Row[], x: number): Row[] {
  let start = rows.indexOf(band[0] as Row);
  let end = start + band.length;
  while (start > 0 && !hasSide(x, "right")(rows[start - 1] as Row)) start--;
  while (end < rows.length && !hasSide(x, "left")(rows[end] as Row)) end++;
  return rows.slice(start, end);
}

function sidesOf(rows: Row[], x: number): [Row[], Row[]] {
  const side = (keep: (piece: Piece) => boolean) => rows.map((row) => row.filter(keep)).filter((row) => row.length > 0);
  return [side(({ left }) => left < x), side(({ left }) => left >= x)];
}

function areColumns(band: Row[], x: number, em: number): boolean {
  const sides = sidesOf(band, x);
  if (sides.some((side) => side.length === 0)) return false;
  const [a, b] = sides.map((side) => describe(side, em)) as [Side, Side];
  const drawn = band.flat().sort((p, q) => p.order - q.order);
  const crossings = groupWhile(drawn, (piece, last) => piece.left < x === last.left < x).length - 1;
  const shorter = Math.min(a.rows, b.rows);

  if (crossings > Math.max(1, shorter / 3)) {
    return [a, b].every((side) => side.long >= Math.max(3, 0.6 * side.rows) && (side.flows || side.ems >= 14));
  }
  if ((a.flows && (b.rows >= 3 || b.long > 0)) || (b.flows && (a.rows >= 3 || a.long > 0))) return true;
  const sharedBaselines = a.rows + b.rows - band.length;
  return shorter >= 3 && (sharedBaselines < shorter / 4 || [a, b].every((side) => side.phrases >= 0.7 * side.rows));
}

interface Side {
  rows: number;
  /** How many rows are words, and neither a label nor several cells. */
  phrases: number;
  /** How many rows are as wide as running text. */
  long: number;
  /** Whether sentences run on from row to row. */
  flows: boolean;
  /** The usual width of a row. */
  ems: number;
}

function describe(rows: Row[], em: number): Side {
  const described = rows.map((row) => {
    const text = row.map((piece) => piece.text).join("");
    const spans = groupWhile(row, (piece, last) => piece.left - last.right < 1.6 * em).map(extentOf);
    const narrowest = least(spans, widthOf) / em;
    const worded = narrowest >= PHRASE_EMS && text.replace(/[^\p{L}\p{M}]+/gu, "").length > text.length / 2;
    return {
      phrase: worded && !/: ?$/.test(text),
      long: worded && narrowest >= PROSE_EMS,
      runsOn: /^[\p{Ll}\p{Lo}]/u.test(text),
      narrowest,
    };
  });
  const long = described.filter((row) => row.long);
  const mostlyLong = long.length >= Math.min(8, Math.max(3, rows.length / 2));
  return {
    rows: rows.length,
    phrases: described.filter((row) => row.phrase).length,
    long: long.length,
    flows: mostlyLong && long.filter((row) => row.runsOn).length >= long.length / 4,
    ems: quantile(
      described.map((row) => row.narrowest),
      0.5,
    ),
  };
}
