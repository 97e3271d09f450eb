import { firstIndex, type Span } from "../../text/cuts.ts";
import type { Gauge } from "./gauge.ts";
import { atomsOf, piecesOf, spanOf, type Unit } from "./units.ts";

/** Shares of a chunk. A small one is made only to keep a paragraph whole, a tiny one only to keep a sentence whole. */
const SMALL = 1 / 4;
const TINY = 1 / 8;

/** What the units being cut are. The ranks of `topics` measure meaning, so they outweigh making fewer chunks. */
export type Grain = "blocks" | "atoms" | "topics";

/** Cuts between `units[index - 1]` and `units[index]`, for each index from `first` to `last`. */
interface Gaps {
  first: number;
  last: number;
}

/**
 * Cuts at the best-ranked gap, then likewise on each side, until everything fits. Ranks come from the text beside a
 * gap and not from its position, so an edit changes only the chunks around it, where filling each chunk in turn would
 * shift all that follow.
 */
export function cutRecursively(text: string, units: Unit[], gauge: Gauge, grain: Grain): Span[] {
  const chunks: Span[] = [];
  const pending = [{ units, grain }];
  for (let run = pending.pop(); run; run = pending.pop()) {
    const { units, grain } = run;
    if (gauge.fits(spanOf(units))) {
      chunks.push(spanOf(units));
      continue;
    }
    const gap = chooseGap(units, gauge, grain);
    if (gap !== undefined) {
      pending.push({ units: units.slice(gap), grain }, { units: units.slice(0, gap), grain });
      continue;
    }
    const finer = takeApart(text, units, gauge, grain);
    if (grain === "blocks" || finer.length > units.length) pending.push({ units: finer, grain: "atoms" });
    // Only white space, between a heading and what follows it, makes these too long.
    else chunks.push(...units.map(({ start, end }) => ({ start, end })));
  }
  return chunks;
}

function takeApart(text: string, units: Unit[], gauge: Gauge, grain: Grain): Unit[] {
  if (grain === "blocks") {
    return units.flatMap((unit) => (unit.kind === "code" && gauge.fits(unit) ? unit : atomsOf(text, unit)));
  }
  // When all of them fit, it is a heading above that leaves no room.
  const share = units.every((unit) => gauge.fits(unit)) ? SMALL : 1;
  return units.flatMap((unit) => (gauge.fits(unit, share) ? unit : piecesOf(text, unit)));
}

/** Among equals, the gap nearest the middle. Undefined when the units have to be taken apart first. */
function chooseGap(units: Unit[], gauge: Gauge, grain: Grain): number | undefined {
  const { start, end } = spanOf(units);
  const rank = (unit: Unit): number => unit.rank;
  const balance = (unit: Unit): number => Math.min(unit.start - start, end - unit.start) / (end - start);
  const best = (gaps: Gaps, score: (unit: Unit) => number): number | undefined => {
    let chosen: { gap: number; unit: Unit } | undefined;
    for (let gap = gaps.first; gap <= gaps.last; gap++) {
      const unit = units[gap] as Unit;
      if (!chosen || (score(unit) - score(chosen.unit) || balance(unit) - balance(chosen.unit)) > 0)
        chosen = { gap, unit };
    }
    return chosen?.gap;
  };

  const roomy = gapsLeaving(units, gauge, SMALL);
  if (grain === "blocks") {
    return best(roomy, rank) ?? best(common(gapsLeaving(units, gauge, TINY), gapsHalving(units, gauge)), balance);
  }
  // A paragraph that goes in two chunks is cut near its middle, after a full stop if there is one.
  const halving = common(roomy, gapsHalving(units, gauge));
  const middle = grain === "atoms" ? best(halving, (unit) => Math.floor(unit.rank)) : undefined;
  const good = middle ?? best(roomy, rank);
  // What has to be cut up in any case can take a small neighbour into one of its pieces.
  if (good !== undefined || units.some((unit) => !gauge.fits(unit))) return good;
  const firstBody = units.findIndex(({ kind }) => kind !== "heading");
  return best({ first: Math.min(Math.max(1, firstBody + 1), roomy.first), last: units.length - 1 }, balance);
}

/** The gaps with more than a share of a chunk on each side. */
function gapsLeaving(units: Unit[], gauge: Gauge, share: number): Gaps {
  const fromStart = countWhile(units.length, (count) => gauge.fits(spanOf(units, 0, count), share));
  const fromEnd = countWhile(units.length, (count) => gauge.fits(spanOf(units, units.length - count), share));
  return { first: fromStart + 1, last: units.length - fromEnd - 1 };
}

/** The gaps that leave two chunks. */
function gapsHalving(units: Unit[], gauge: Gauge): Gaps {
  if (!gauge.fits(spanOf(units), 2)) return { first: 1, last: 0 };
  const { first, last } = gapsLeaving(units, gauge, 1);
  return { first: last + 1, last: first - 1 };
}

function common(a: Gaps, b: Gaps): Gaps {
  return { first: Math.max(a.first, b.first), last: Math.min(a.last, b.last) };
}

/** The largest count, up to `most`, that fits. */
function countWhile(most: number, fits: (count: number) => boolean): number {
  return firstIndex(most, (index) => !fits(index + 1));
}
