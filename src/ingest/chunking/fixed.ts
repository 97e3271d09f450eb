import { firstIndex, type Span } from "../../text/cuts.ts";
import type { Gauge } from "./gauge.ts";
import { atomsOf, piecesOf, spanOf, type Unit, words } from "./units.ts";

/** A run without spaces that takes more of a chunk than this is no word, and may be cut. */
const LONGEST_WORD = 1 / 4;

/** Fills each chunk in turn, keeping only words and table rows whole. */
export function cutFixed(text: string, blocks: Unit[], gauge: Gauge): Span[] {
  const shrink = (unit: Unit): Unit[] => {
    if (gauge.fits(unit, unit.kind === "table" ? 1 : LONGEST_WORD)) return [unit];
    const pieces = piecesOf(text, unit);
    return pieces.length > 1 ? pieces.flatMap(shrink) : pieces;
  };
  const units = blocks
    .flatMap((block) =>
      block.kind === "table" ? atomsOf(text, block) : words(text, block).map((word) => ({ ...block, ...word })),
    )
    .flatMap(shrink);
  const chunks: Span[] = [];
  for (let from = 0; from < units.length; ) {
    const more = firstIndex(units.length - from - 1, (count) => !gauge.fits(spanOf(units, from, from + count + 2)));
    chunks.push(spanOf(units, from, from + more + 1));
    from += more + 1;
  }
  return chunks;
}
