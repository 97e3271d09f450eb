import { commonest, groupWhile } from "../../measure/lists.ts";
import type { Content } from "../../sections.ts";
import type { TaggedTable } from "../structure.ts";
import { findTables } from "../tables/find.ts";
import type { PageContent } from "../tables/grid.ts";
import { readSpaced } from "../tables/spaced.ts";
import { takeStatedTables } from "../tables/stated.ts";
import { withNamesUpright } from "../tables/turned.ts";
import { LIST_ITEM } from "./cells.ts";
import { regionsOf } from "./columns.ts";
import type { Frame, Piece } from "./frames.ts";
import { type BodyType, findTitle, lengthOfTitle, rankByType, titleKey } from "./headings.ts";
import type { JoinLines } from "./line-breaks.ts";
import { type Line, lineOf } from "./lines.ts";
import { type Paragraph, paragraphsOf } from "./paragraphs.ts";
import { wallsAt } from "./rules.ts";

/** An entry of the outline that points at this page. */
export interface Title {
  title: string;
  level: number;
  /** From the top of the page. */
  y: number | undefined;
}

export interface Surroundings {
  titles: Title[];
  /** 0 when the document has no outline. */
  outlineDepth: number;
  tagged: TaggedTable[];
  bodySize: number;
  join: JoinLines;
}

/** A paragraph, or a table or heading that is already in its final form. */
interface Part extends Paragraph {
  contents?: PageContent[];
}

/** One column of a frame: its lines, and the tables that stand before a line or, under `undefined`, after the last. */
interface Region {
  frame: Frame;
  lines: Line[];
  tablesBefore: Map<Line | undefined, PageContent[]>;
}

/** A page's headings, paragraphs, lists and tables, in reading order. */
export function layOut(drawn: Frame[], { titles, outlineDepth, tagged, bodySize, join }: Surroundings): PageContent[] {
  const { frames, tables } = takeStatedTables(drawn, tagged, join);
  const unplaced = new Set(tables.values());
  const regions = withNamesUpright(frames, join).flatMap((frame) =>
    regionsOf(frame.pieces).map((rows) => regionOf(rows, frame, tables, unplaced)),
  );
  const { shown, unshown } = matchTitles(
    titles,
    regions.flatMap(({ lines }) => lines),
  );
  const parts = joinBrokenWords(
    regions.map((region) => partsOf(region, shown, join)),
    join,
  );
  for (const title of unshown) partRunInTitle(title, parts);

  const runs = drawn.flatMap(({ pieces }) => pieces.flatMap((piece) => piece.runs));
  const body = { size: bodySize, font: commonest(runs, ({ font }) => font) };
  return joinListItems(
    parts.flatMap((part, at) => part.contents ?? classify(part, parts.slice(at + 1, at + 4), body, outlineDepth)),
  );
}

function regionOf(
  rows: Piece[][],
  frame: Frame,
  tables: Map<Piece, PageContent[]>,
  unplaced: Set<PageContent[]>,
): Region {
  const region: Region = { frame, lines: [], tablesBefore: new Map() };
  let waiting: PageContent[] = [];
  for (const row of rows) {
    for (const table of row.map((piece) => tables.get(piece)))
      if (table && unplaced.delete(table)) waiting.push(...table);
    const pieces = row.filter((piece) => !tables.has(piece));
    const line = pieces[0] && lineOf(pieces, frame.mirrored, { walls: wallsAt(frame.rules, pieces[0]) });
    if (!line?.text) continue;
    region.lines.push(line);
    if (waiting.length > 0) region.tablesBefore.set(line, waiting);
    waiting = [];
  }
  if (waiting.length > 0) region.tablesBefore.set(undefined, waiting);
  return region;
}

function partsOf({ frame, lines: all, tablesBefore }: Region, shown: Map<Line, Title>, join: JoinLines): Part[] {
  const before = (line?: Line): Part[] => {
    const contents = tablesBefore.get(line);
    return contents ? [{ text: "", lines: [], contents }] : [];
  };
  const read = (lines: Line[]): Part[] => {
    const title = shown.get(lines[0] as Line);
    if (title) {
      const text = lines.map((line) => line.text).reduce((joined, next) => join(joined, next));
      return [{ text, lines, contents: [{ kind: "heading", level: title.level, text }] }];
    }
    return findTables(lines, frame.rules).flatMap(({ isTable, lines }): Part[] =>
      isTable ? [{ text: "", lines, contents: readSpaced(lines, frame, join) }] : paragraphsOf(lines, all, join),
    );
  };
  const stretches = groupWhile(all, (line, above) => shown.get(line) === shown.get(above) && !tablesBefore.has(line));
  return [...stretches.flatMap((lines) => [...before(lines[0]), ...read(lines)]), ...before()];
}

/** A word that is broken at the foot of a column goes on in the next, past any footnotes, captions and tables. */
function joinBrokenWords(regions: Part[][], join: JoinLines): Part[] {
  const parts: Part[] = [];
  for (const region of regions) {
    const earlier = parts.length;
    for (const part of region) {
      const size = part.lines[0]?.size ?? 0;
      const isAlike = (other: Part) => !other.contents && Math.abs((other.lines.at(-1)?.size ?? 0) - size) < size / 20;
      const at = isAlike(part) && /^\p{Ll}/u.test(part.text) ? parts.findLastIndex(isAlike) : -1;
      const broken = parts[at];
      if (broken && (at < earlier || at < parts.length - 1) && /\p{L}[-‐]$/u.test(broken.text.slice(-3))) {
        parts[at] = { text: join(broken.text, part.text), lines: [...broken.lines, ...part.lines] };
      } else parts.push(part);
    }
  }
  return parts;
}

function matchTitles(titles: Title[], lines: Line[]): { shown: Map<Line, Title>; unshown: Title[] } {
  const keys = titles.length > 0 ? lines.map(({ text }) => titleKey(text)) : [];
  const shown = new Map<Line, Title>();
  const unshown = titles.filter((title) => {
    const found = findTitle(title.title, title.y, lines, keys);
    for (const line of found ?? []) {
      shown.set(line, title);
      keys[lines.indexOf(line)] = "";
    }
    return !found;
  });
  return { shown, unshown };
}

/** A title that has no line of its own may open a paragraph. Otherwise it isn't on the page, and is left out. */
function partRunInTitle({ title, level }: Title, parts: Part[]): void {
  for (const [at, part] of parts.entries()) {
    const length = part.contents ? 0 : lengthOfTitle(title, part.text);
    if (length === 0) continue;
    const text = part.text.slice(0, length);
    const heading: Part = { text, lines: [], contents: [{ kind: "heading", level, text }] };
    parts.splice(at, 1, heading, { text: part.text.slice(length), lines: [] });
    return;
  }
}

function classify(part: Part, following: Part[], body: BodyType, outlineDepth: number): Content {
  const rank = rankByType(part, body);
  // The labels of a figure stand out too, but no text follows them. Beside an outline, only size or a number counts.
  const leadsText = following.some(({ text, contents }) => contents || text.length > 60);
  const runsOn = /^\p{Ll}/u.test(following[0]?.text ?? "");
  if (rank && leadsText && !runsOn && (outlineDepth === 0 || rank < 4 || /^\d+\.\d/.test(part.text))) {
    return { kind: "heading", level: outlineDepth + rank, text: part.text };
  }
  return { kind: LIST_ITEM.test(part.text) ? "list" : "paragraph", text: part.text };
}

function joinListItems(contents: PageContent[]): PageContent[] {
  const joined: PageContent[] = [];
  for (const content of contents) {
    const last = joined.at(-1);
    if (last?.kind === "list" && content.kind === "list") last.text += `\n${content.text}`;
    else joined.push(content);
  }
  return joined;
}
