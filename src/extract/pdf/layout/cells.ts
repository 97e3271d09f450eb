import { type Extent, extentOf, overlap, widthOf } from "../../measure/geometry.ts";
import { groupWhile, least } from "../../measure/lists.ts";
import type { Run } from "./frames.ts";
import { spell } from "./spelling.ts";

/** A stretch of a line with clear space on both sides. */
export interface Cell extends Extent {
  text: string;
  /** Its place in the order of drawing. */
  order: number;
}

const BULLET = /[•◦▪▫■□●○‣⁃∙·►▶➢✓*–-]/;
const ENUMERATOR = /\(?(?:\d{1,3}|[a-z]|[ivx]{2,5})\)|(?:\d{1,2}|[a-z]|[ivx]{2,5})\.|\[\d{1,3}\]/;
export const LIST_ITEM = new RegExp(`^[•◦▪■●○‣]|^(?:${BULLET.source}|${ENUMERATOR.source}) `);
const MARKER = new RegExp(`^(?:${BULLET.source}|${ENUMERATOR.source})$`);
/** What the bullets of symbol fonts are read as, in a file that doesn't say what its glyphs mean. */
const MISREAD_BULLET = /^[!"§¨Øüo]$/;
const CURRENCY = /^[A-Z]{0,2}\p{Sc}$/u;
const LEADER = /(?: ?[.·…_]){5,} ?/g;
/** A currency sign, or a number that can't be one of another number's groups of digits. */
const FIGURE = /^(?:\p{Sc}|—|[-−(\p{Sc}]*\d+(?:[.,]\d+)+[)%]*|[(\p{Sc}]\d+[)%]*|\d+%)$/u;

/** A figure in a table's body. Years and footnote marks are left out, because they also stand in its header. */
export function isAmount({ text }: { text: string }): boolean {
  const figure = text.replace(/(?<=[\d)%])(?:\^\d+| ?[*†‡§¶]+|\(\w\))$|^[*<>≤≥~]+/g, "");
  return /^[-−–+(\p{Sc} ]*(?:\.?\d[\d.,' ]*|—)[)%\p{Sc} ]*$/u.test(figure) && !/^(?:19|20)\d\d$|^\(\d\)$/.test(figure);
}

/** What stands in a column of figures where there is none. */
export const isPlaceholder = ({ text }: { text: string }): boolean =>
  /^(?:[-–—‒−.…*†‡]+|\(?(?:n\/?\.?a\.?|x)\)?)$/i.test(text);

/** An amount that no column is named by, as it may be by an age or a grade. */
export const isMeasure = (cell: { text: string }): boolean => isAmount(cell) && /\d[.,]\d/.test(cell.text);

/** What is known of a table's columns: text is parted at any wall, and in a gutter at any gap wider than a space. */
export interface Partings {
  walls?: number[];
  gutters?: Extent[];
}

/** Parts a line's runs, given from left to right, into cells. */
export function cellsOf(runs: Run[], mirrored: boolean, { walls = [], gutters = [] }: Partings): Cell[] {
  let reach = Number.NEGATIVE_INFINITY;
  const groups = groupWhile(withoutSpacedDots(runs, mirrored), (run, last) => {
    reach = Math.max(reach, last.right);
    const gap = { left: reach, right: run.left };
    const ems = widthOf(gap) / Math.max(run.size, last.size);
    if (ems > 0.1 && walls.some((x) => x > gap.left - 1 && x < gap.right + 1)) return false;
    return (
      ems < cellGapEms(last, run) &&
      !(ems > (last.text.endsWith(" ") ? 0.35 : 0.2) && gutters.some((gutter) => overlap(gutter, gap) > 0))
    );
  });
  const spelt = groups.map((group) => {
    return { ...extentOf(group), text: spell(group, mirrored), order: least(group, ({ order }) => order) };
  });
  const parted = spelt.flatMap(splitAtLeaders).filter(({ text }) => text && text !== ".");
  return joinAffixes(parted.length > 1 && !mirrored ? parted.flatMap(splitFigures) : parted);
}

/** A leader may be drawn dot by dot. */
function withoutSpacedDots(runs: Run[], glyphByGlyph: boolean): Run[] {
  const isDot = (at: number) => runs[at]?.text.trim() === ".";
  const isLeader = (at: number) =>
    isDot(at) && [at - 2, at - 1, at].some((from) => [0, 1, 2].every((n) => isDot(from + n)));
  if (glyphByGlyph) return runs;
  return runs.flatMap((run, at) => {
    if (isLeader(at)) return [];
    return isLeader(at + 1) ? [{ ...run, text: run.text.replace(/ \. ?$/, "") }] : [run];
  });
}

/** Numbers in a tight table stand closer together than words in a loose line. */
function cellGapEms(last: Run, run: Run): number {
  return /^[-−(\p{Sc}]?\d|^\p{Sc} ?$/u.test(run.text) && /[\d)%—] ?$/.test(last.text) ? 0.55 : 0.9;
}

/** A leader of dots or underscores is a gap. Its marks are about half as wide as letters. */
function splitAtLeaders(cell: Cell): Cell[] {
  const marked = cell.text.replace(LEADER, (leader) => "\t".repeat(leader.length / 2));
  return marked === cell.text ? [cell] : split({ ...cell, text: marked }, /[^\t]+/g);
}

/** Figures that only a space parts have been joined as one phrase. */
function splitFigures(cell: Cell): Cell[] {
  const words = cell.text.split(" ");
  const areFigures = (word: string, at: number) =>
    FIGURE.test(word) || (/^\d+$/.test(word) && CURRENCY.test(words[at - 1] ?? ""));
  // "1,50 €" is one amount, while in "1.50 $" the sign opens the next column.
  const endsInOwnSign = words.length === 2 && words[1] !== "$" && CURRENCY.test(words[1] ?? "");
  return words.length > 1 && !endsInOwnSign && words.every(areFigures) ? split(cell, /\S+/g) : [cell];
}

function split(cell: Cell, part: RegExp): Cell[] {
  const x = (index: number) => cell.left + (widthOf(cell) * index) / cell.text.length;
  return [...cell.text.matchAll(part)].map(({ 0: text, index }) => {
    return { ...cell, text, left: x(index), right: x(index + text.length) };
  });
}

/** A list's marker, a currency sign or a percent sign stands apart from what it belongs to, but is no cell. */
function joinAffixes(cells: Cell[]): Cell[] {
  const joined: Cell[] = [];
  for (const cell of cells) {
    const last = joined.at(-1);
    if (last && last === cells[0] && MISREAD_BULLET.test(last.text) && /^\p{P}?\p{L}/u.test(cell.text)) last.text = "•";
    const marked = last === cells[0] && MARKER.test(last?.text ?? "") && /\p{L}/u.test(cell.text);
    const priced = CURRENCY.test(last?.text ?? "") && /^[-−–—(\d.]/.test(cell.text);
    const closed = /^[)%]+$/.test(cell.text) && /[\d)—–]$/.test(last?.text ?? "");
    if (last && (marked || priced || closed)) {
      joined[joined.length - 1] = { ...last, right: cell.right, text: last.text + (marked ? " " : "") + cell.text };
    } else joined.push(cell);
  }
  return joined;
}
