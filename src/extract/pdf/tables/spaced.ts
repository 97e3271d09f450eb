import type { Extent } from "../../measure/geometry.ts";
import { groupWhile, sum } from "../../measure/lists.ts";
import type { Content } from "../../sections.ts";
import { type Cell, isAmount } from "../layout/cells.ts";
import type { Frame } from "../layout/frames.ts";
import type { JoinLines } from "../layout/line-breaks.ts";
import { interlocks, type Line, lineOf } from "../layout/lines.ts";
import { wallsAt } from "../layout/rules.ts";
import { columnOf, findColumns, findSeams, settleColumns } from "./columns.ts";
import type { PageContent } from "./grid.ts";
import { findHeader } from "./header.ts";
import { nameColumns } from "./names.ts";
import { rowsOf } from "./rows.ts";

/** Beyond this it is a chart's or a map's labels. */
const MAX_COLUMNS = 40;

/** A table that white space sets out, with whatever rules it has as evidence. */
export function readSpaced(drawn: Line[], { rules, mirrored }: Frame, join: JoinLines): PageContent[] {
  const seams = findSeams(drawn);
  const part = (lines: Line[], columns: Extent[]) => {
    const gutters = columns.slice(1).map(({ left }, at) => ({ left: (columns[at] as Extent).right, right: left }));
    return lines.map((line) => lineOf(line.pieces, mirrored, { walls: [...wallsAt(rules, line), ...seams], gutters }));
  };
  const parted = part(drawn, []);
  const rowsRoughly = interlocked(parted);
  const withFigures = rowsRoughly.filter(({ cells }) => cells.slice(1).some(isAmount));
  const rough = findColumns(withFigures.length > rowsRoughly.length / 3 ? withFigures : rowsRoughly);
  if (rough.length < 2 || rough.length > MAX_COLUMNS) return asTheyStand(drawn);

  const lines = part(parted, rough);
  const { start, end, isGuessed } = findHeader(lines, rough, rules);
  const body = lines.slice(end);
  const found = findColumns(interlocked(body));
  if (found.length < 2 || found.length > MAX_COLUMNS) return asTheyStand(drawn);
  const header = part(lines.slice(start, end), found);
  const columns = settleColumns(found, body, header);
  const strips = rowsOf(body, columns, rules, join);
  if (!isGrid(strips.flat(), columns, header.length > 0)) return asTheyStand(drawn);

  const names = header.length > 0 ? nameColumns(header, body[0] as Line, columns, rules, join) : [];
  const rows = strips.flatMap((strip) => {
    const aligned = strip.map((row) => align(row, columns));
    return strips.length > 1 ? withGroupLabel(aligned) : aligned;
  });
  return [
    ...lines.slice(0, start).map(({ text }): Content => ({ kind: "paragraph", text })),
    { kind: "table", columns: names, extents: columns, isHeaderGuessed: isGuessed },
    ...rows.map((cells): Content => ({ kind: "row", cells })),
  ];
}

/** A label that wraps around its figures has no line in common with them, but has a column. */
function interlocked(lines: Line[]): { cells: Cell[] }[] {
  return groupWhile(lines, interlocks).flatMap((set) => {
    const cells = set.flatMap((line) => line.cells).sort((a, b) => a.left - b.left);
    return set.length <= 3 ? [{ cells }] : set;
  });
}

/** No cell is put under a name that may not be its own. That is worth a warning where there are figures to misplace. */
function asTheyStand(lines: Line[]): PageContent[] {
  const isDoubtful =
    lines.filter(({ cells }) => cells.filter(isAmount).length > 1 && /\p{L}{3}/u.test(cells[0]?.text ?? "")).length >=
    3;
  const rows = lines.map(({ cells }): Content => ({ kind: "row", cells: cells.map(({ text }) => text) }));
  return [{ kind: "table", columns: [], isDoubtful }, ...rows];
}

/** Forms and diagrams have cells too, but so scattered that empty cells would only be noise. */
function isGrid(rows: Line[], columns: Extent[], hasHeader: boolean): boolean {
  const filled = rows.filter(({ cells }) => cells.length > 1);
  const clashing = filled.filter(({ cells }) => {
    const amounts = cells.filter(isAmount).map((cell) => columnOf(cell, columns));
    return new Set(amounts).size < amounts.length;
  });
  const share = sum(filled, ({ cells }) => cells.length) / (filled.length * columns.length);
  const isDense = share > (hasHeader ? 0.35 : 0.5) || filled.some(({ cells }) => cells.length === columns.length);
  return isDense && clashing.length <= filled.length / 10;
}

/** Leaves an empty cell wherever a row skips a column. */
function align({ cells }: Line, columns: Extent[]): string[] {
  const texts = columns.map(() => "");
  for (const cell of cells) {
    const at = columnOf(cell, columns);
    texts[at] = texts[at]
      ? `${texts[at]}${isAmount(cell) && /\d$/.test(texts[at]) ? ";" : ""} ${cell.text}`
      : cell.text;
  }
  return texts;
}

/** Between two rules, one label beside several rows that have names of their own is a merged cell. */
function withGroupLabel(rows: string[][]): string[][] {
  const labels = rows.map(([label]) => label).filter(Boolean);
  const areNamed = rows.every(([, name = ""]) => /\p{L}/u.test(name));
  return labels.length === 1 && areNamed ? rows.map((row) => row.with(0, labels[0] as string)) : rows;
}
