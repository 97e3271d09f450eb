import type { Content } from "../../sections.ts";
import { commonest, groupWhile } from "../geometry.ts";
import { LIST_ITEM } from "./cells.ts";
import { regionsOf } from "./columns.ts";
import { findTables } from "./find-tables.ts";
import type { Frame } from "./frames.ts";
import { type BodyType, findTitle, rankByType, titleKey } from "./headings.ts";
import type { JoinLines } from "./line-breaks.ts";
import { type Line, lineOf } from "./lines.ts";
import { type Paragraph, paragraphsOf } from "./paragraphs.ts";
import { readTable } from "./tables.ts";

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
  bodySize: number;
  join: JoinLines;
}

/** A paragraph, or a table or heading that is already in its final form. */
interface Part extends Paragraph {
  contents?: Content[];
}

/** A page's headings, paragraphs, lists and tables, in reading order. */
export function layOut(frames: Frame[], { titles, outlineDepth, bodySize, join }: Surroundings): Content[] {
  const regions = frames.flatMap(({ pieces, mirrored }) =>
    regionsOf(pieces).map((rows) => rows.map((row) => lineOf(row, mirrored)).filter(({ text }) => text)),
  );
  const { shown, unshown } = matchTitles(titles, regions.flat());
  const parts = regions.flatMap((region) =>
    groupWhile(region, (line, above) => shown.get(line) === shown.get(above)).flatMap((lines): Part[] => {
      const title = shown.get(lines[0] as Line);
      if (!title) return partsOf(lines, region, join);
      const text = lines.map((line) => line.text).reduce((joined, next) => join(joined, next));
      return [{ text, lines, contents: [{ kind: "heading", level: title.level, text }] }];
    }),
  );
  if (parts.length > 0) for (const title of unshown) insertTitle(title, parts);

  const runs = frames.flatMap(({ pieces }) => pieces.flatMap((piece) => piece.runs));
  const body = { size: bodySize, font: commonest(runs, ({ font }) => font) };
  return joinListItems(
    parts.flatMap((part, at) => part.contents ?? classify(part, parts.slice(at + 1, at + 4), body, outlineDepth)),
  );
}

function partsOf(lines: Line[], region: Line[], join: JoinLines): Part[] {
  return findTables(lines).flatMap(({ isTable, lines }): Part[] =>
    isTable ? [{ text: "", lines, contents: readTable(lines, join) }] : paragraphsOf(lines, region, join),
  );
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

/** A title that has no line of its own goes before the paragraph that starts with it, or else where it points. */
function insertTitle({ title, level, y = 0 }: Title, parts: Part[]): void {
  const key = titleKey(title);
  const starting = parts.findIndex((part) => !part.contents && titleKey(part.text.slice(0, 200)).startsWith(key));
  const below = parts.findIndex(({ lines }) => lines.some((line) => line.y >= y));
  const at = [starting, below, parts.length].find((index) => index >= 0) ?? 0;
  parts.splice(at, 0, { text: title, lines: [], contents: [{ kind: "heading", level, text: title }] });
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

function joinListItems(contents: Content[]): Content[] {
  const joined: Content[] = [];
  for (const content of contents) {
    const last = joined.at(-1);
    if (last?.kind === "list" && content.kind === "list") last.text += `\n${content.text}`;
    else joined.push(content);
  }
  return joined;
}
