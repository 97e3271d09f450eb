import { type Box, type Extent, heightOf, overlap, widthOf } from "../../measure/geometry.ts";
import { groupWhile, sum } from "../../measure/lists.ts";
import type { Shape } from "../shapes.ts";

/** A line at `at` on one axis, which reaches from `from` to `to` on the other. */
export interface Rule {
  at: number;
  from: number;
  to: number;
}

/** Drawn lines and the edges of filled bands, each list in the order of `at`. */
export interface Rules {
  across: Rule[];
  down: Rule[];
}

/** In points: a filled rectangle up to this thick is a line, and lines this near each other are one. */
const THICKEST = 3;
const NEAR = 1.5;
const SHORTEST = 5;
/** With more, it is a chart or a map. */
const MAX_RULES = 1500;
/** How many of the bands before it may lie under a band. Word shades a cell, and then each of its lines. */
const RECENT_BANDS = 50;
const WHITE = /^#(?:f[d-f]){3}$/;

export function rulesOf(shapes: Shape[]): Rules {
  const isLine = (shape: Shape) => Math.min(widthOf(shape), heightOf(shape)) <= THICKEST;
  const seen = [
    ...shapes.filter(({ fill }) => fill === undefined),
    ...asSeen(shapes.filter(({ fill }) => fill !== undefined)),
  ];
  const lines = seen.filter(isLine);
  const bands = seen.filter((shape) => !isLine(shape) && !WHITE.test(shape.fill ?? ""));
  const across = joined([
    ...lines.filter((line) => heightOf(line) <= THICKEST).map((line) => level(line, (line.top + line.bottom) / 2)),
    ...bands.flatMap((band) => [level(band, band.top), level(band, band.bottom)]),
  ]);
  const down = joined([
    ...lines.filter((line) => widthOf(line) <= THICKEST).map((line) => upright(line, (line.left + line.right) / 2)),
    ...bands.flatMap((band) => [upright(band, band.left), upright(band, band.right)]),
  ]);
  return across.length + down.length > MAX_RULES ? { across: [], down: [] } : { across, down };
}

const level = ({ left, right }: Box, at: number): Rule => ({ at, from: left, to: right });
const upright = ({ top, bottom }: Box, at: number): Rule => ({ at, from: top, to: bottom });
export const reachOf = ({ from, to }: Rule): Extent => ({ left: from, right: to });

/** Filled rectangles as they are seen: an edge between two of one colour doesn't show. */
function asSeen(fills: Shape[]): Shape[] {
  const bands: Shape[] = [];
  for (const fill of fills) {
    const alike = bands.slice(-RECENT_BANDS).filter((band) => band.fill === fill.fill);
    const isWithin = (band: Box) => fill.top > band.top - NEAR && fill.bottom < band.bottom + NEAR;
    if (alike.some((band) => isWithin(band) && overlap(band, fill) > widthOf(fill) - Math.min(NEAR, widthOf(fill) / 2)))
      continue;
    const beside = alike.findLast(
      (band) => isWithin(band) && heightOf(band) - heightOf(fill) < NEAR && overlap(band, fill) > -0.3,
    );
    if (!beside) bands.push({ ...fill });
    else Object.assign(beside, { left: Math.min(beside.left, fill.left), right: Math.max(beside.right, fill.right) });
  }
  return bands;
}

/** A rule is often drawn cell by cell, or dash by dash. */
function joined(parts: Rule[]): Rule[] {
  const sorted = parts.filter(({ at, from, to }) => Number.isFinite(at + from + to)).sort((a, b) => a.at - b.at);
  const rules: Rule[] = [];
  for (const inLine of groupWhile(sorted, (part, _, [first = part]) => part.at - first.at < NEAR)) {
    let rule: Rule | undefined;
    for (const part of inLine.sort((a, b) => a.from - b.from)) {
      if (rule && part.from - rule.to < NEAR) rule.to = Math.max(rule.to, part.to);
      else {
        rule = { ...part };
        rules.push(rule);
      }
    }
  }
  return rules.filter(({ from, to }) => to - from >= SHORTEST).sort((a, b) => a.at - b.at);
}

interface Placed {
  y: number;
  size: number;
}

/** The rules that pass between two lines of text, or just over the lower one if it is the first. */
export function rulesBetween({ across }: Rules, upper: Placed | undefined, lower: Placed): Rule[] {
  const top = upper ? upper.y - upper.size / 4 : lower.y - 2.5 * lower.size;
  return across.filter(({ at }) => at > top && at < lower.y - lower.size / 3);
}

/** Where upright rules cut a line of text. */
export function wallsAt({ down }: Rules, { y, size }: Placed): number[] {
  return down.filter(({ from, to }) => from < y - size / 2 && to > y - size / 4).map(({ at }) => at);
}

/** How much of an extent the rules run along, from 0 to 1. */
export function coverage(rules: Rule[], extent: Extent): number {
  let reached = extent.left;
  const covered = sum(
    rules.toSorted((a, b) => a.from - b.from),
    ({ from, to }) => {
      const added = Math.max(0, Math.min(to, extent.right) - Math.max(from, reached));
      reached = Math.max(reached, to);
      return added;
    },
  );
  return covered / widthOf(extent);
}
