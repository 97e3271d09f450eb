import { areAligned, centreOf, type Extent, extentOf, overlap, widthOf } from "../../measure/geometry.ts";
import { cheapest } from "../../measure/lists.ts";
import type { Cell } from "../layout/cells.ts";
import type { JoinLines } from "../layout/line-breaks.ts";
import type { Line } from "../layout/lines.ts";
import { type Rules, reachOf, rulesBetween, wallsAt } from "../layout/rules.ts";
import { nearestColumn } from "./columns.ts";

/** The first and the last column that a cell of the header names. */
type Span = [first: number, last: number];

/** A cell of the header, once it is known what it names. */
interface Head {
  cell: Cell;
  line: Line;
  span: Span;
}

/** What is known of the columns from the body and from the header's lower lines. */
interface Below {
  columns: Extent[];
  names: string[];
  /** For each column, the highest cell over it so far. */
  heads: (Head | undefined)[];
  firstRow: Line;
  rules: Rules;
}

/** A column's name is all that stands over it. The header is read upwards, since a group is known by what it holds. */
export function nameColumns(header: Line[], firstRow: Line, body: Extent[], rules: Rules, join: JoinLines): string[] {
  const below: Below = { columns: [...body], names: body.map(() => ""), heads: [], firstRow, rules };
  const { columns, names, heads } = below;
  for (const line of header.toReversed()) {
    for (const head of headsOf(line, below).toReversed()) {
      const { cell, span } = head;
      for (let column = span[0]; column <= span[1]; column++) {
        const name = names[column];
        names[column] = name ? join(cell.text, name) : cell.text;
        heads[column] = head;
      }
      // A name shows how wide its column is, which narrow figures don't.
      if (span[0] === span[1]) columns[span[0]] = extentOf([columns[span[0]] as Extent, cell]);
    }
  }
  return names;
}

function headsOf(line: Line, below: Below): Head[] {
  const owns = line.cells.map((cell) => columnsUnder(cell, below.columns));
  const overFigures = owns.filter(([, last]) => last > 0);
  const groups = repeatedGroups(below.names);
  const fitGroups =
    groups.length === overFigures.length && groups.every((group, at) => contains(group, overFigures[at] as Span));
  let free = 1;
  return line.cells.map((cell, at) => {
    const own = owns[at] as Span;
    const room: Span = [Math.min(free, own[0]), Math.max(own[1], (owns[at + 1]?.[0] ?? below.columns.length) - 1)];
    const group = fitGroups ? groups[overFigures.indexOf(own)] : undefined;
    const span = own[1] > 0 ? widen({ cell, line, span: own }, room, group, below) : own;
    free = span[1] + 1;
    return { cell, line, span };
  });
}

/** The columns that a cell names, which may be more than it stands over. The surest sign comes first. */
function widen(head: Head, room: Span, group: Span | undefined, { columns, heads, firstRow, rules }: Below): Span {
  const { cell, line, span: own } = head;
  const under = heads[own[0]] ?? heads[own[1]];
  if (!under) {
    const isOverOne = own[0] === own[1] && overlap(cell, columns[own[0]] as Extent) >= 0;
    if (own[0] === 0 || isOverOne) return own;
    return ruledSpan(head, firstRow, columns, rules) ?? (own[0] < own[1] ? centredSpan(cell, own, room, columns) : own);
  }
  const ruled = ruledSpan(head, under.line, columns, rules);
  if (ruled) return ruled;
  const isStacked = areStacked(head, under, rules);
  if (isStacked && under.span[0] < under.span[1]) return under.span;
  if (group) return group;
  // A word that stands alone in the middle heads all the columns, though it lines up with the name under it.
  const headsAll = line.cells.length === 1 && isMidway(cell, columns) && !/^[\p{Ll}(]/u.test(under.cell.text);
  return isStacked && !headsAll ? own : centredSpan(cell, own, room, columns);
}

const contains = (outer: Span, inner: Span): boolean => outer[0] <= inner[0] && inner[1] <= outer[1];

function spanOf(columns: Extent[], isIn: (column: Extent) => boolean): Span | undefined {
  const first = columns.findIndex(isIn);
  return first < 0 ? undefined : [first, columns.findLastIndex(isIn)];
}

function columnsUnder(cell: Cell, columns: Extent[]): Span {
  const nearest = nearestColumn(cell, columns);
  const isUnder = (column: Extent) => overlap(column, cell) > Math.min(widthOf(column), widthOf(cell)) / 3;
  return spanOf(columns, isUnder) ?? [nearest, nearest];
}

/** Whether two cells are lines of one text. */
function areStacked({ cell, line, span }: Head, lower: Head, rules: Rules): boolean {
  const isParted = rulesBetween(rules, line, lower.line).some((rule) => overlap(reachOf(rule), cell) > 0);
  return !isParted && contains(lower.span, span) && areAligned(cell, lower.cell, 0.6 * line.size);
}

/** The columns between the upright rules beside a cell, or over the rule under it, if it has those to itself. */
function ruledSpan({ cell, line }: Head, lower: Line, columns: Extent[], rules: Rules): Span | undefined {
  const labels = columns[0] as Extent;
  const walls = wallsAt(rules, line);
  const wallLeft = walls.findLast((x) => x < cell.left + 1) ?? Number.NEGATIVE_INFINITY;
  const wallRight = walls.find((x) => x > cell.right - 1) ?? Number.POSITIVE_INFINITY;
  // A rule no longer than the words only stresses them.
  const rule = rulesBetween(rules, line, lower)
    .map(reachOf)
    .find((reach) => overlap(reach, cell) > widthOf(cell) / 2 && Math.abs(widthOf(reach) - widthOf(cell)) > 1);
  if (!rule && wallLeft <= labels.left) return undefined;
  const left = Math.max(wallLeft, labels.right, rule?.left ?? wallLeft);
  const right = Math.min(wallRight, rule?.right ?? wallRight);
  const isWithin = (other: Extent) => centreOf(other) > left && centreOf(other) < right;
  const span = line.cells.some((other) => other !== cell && isWithin(other)) ? undefined : spanOf(columns, isWithin);
  if (!span || rule) return span;
  // Upright rules may part only groups of columns, and then a wrapped name stands between them too.
  const spanned = extentOf(columns.slice(span[0], span[1] + 1));
  return Math.abs(centreOf(spanned) - centreOf(cell)) < widthOf(spanned) / 6 ? span : undefined;
}

/** Names that come round again, as in "Men, Women, Men, Women", mark out the groups over them. */
function repeatedGroups(names: string[]): Span[] {
  const first = names.findIndex((name, at) => at > 0 && name && names.indexOf(name, at + 1) > 0);
  if (first < 0) return [];
  const starts = names.flatMap((name, at) => (at >= first && name === names[first] ? [at] : []));
  // The last group ends where a name comes that the one before it lacks, such as "Total".
  const usual = names.slice(starts.at(-2), starts.at(-1));
  const other = names.findIndex((name, at) => at > (starts.at(-1) ?? 0) && !usual.includes(name));
  return starts.map((start, at): Span => [start, (starts[at + 1] ?? (other < 0 ? names.length : other)) - 1]);
}

function isMidway(cell: Cell, columns: Extent[]): boolean {
  return Math.abs(centreOf(extentOf(columns.slice(1))) - centreOf(cell)) < widthOf(cell) / 2;
}

/** The widest run of columns, within the room that its neighbours leave, over whose middle a cell stands. */
function centredSpan(cell: Cell, own: Span, room: Span, columns: Extent[]): Span {
  const offCentre = ([first, last]: Span) =>
    Math.abs(((columns[first] as Extent).left + (columns[last] as Extent).right) / 2 - centreOf(cell));
  const pitch = widthOf(extentOf(columns.slice(1))) / (columns.length - 1);
  const ends = Array.from({ length: room[1] - own[1] + 1 }, (_, at) => own[1] + at);
  for (let first = room[0]; first <= own[0]; first++) {
    const best = cheapest(
      ends.map((last): Span => [first, last]),
      offCentre,
    ) as Span;
    if (offCentre(best) < pitch / 3) return best;
  }
  return own;
}
