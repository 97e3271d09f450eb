import type { Block, Section } from "../extract/types.ts";
import { cellsOf, MARKDOWN_RULE } from "../text/cells.ts";

/** A table as it is stored. Rows stay text until they are walked, since split into cells they take ten times the room. */
export interface Grid {
  /** Its place among its document's tables. */
  index: number;
  /** Empty if it has no header. */
  header: string[];
  /** The heading that it stands under, which in a workbook is the sheet's name. */
  heading: string;
  /** The short paragraph above it, if any. */
  caption: string;
  /** Its first line, as a slice of the document. */
  opening: { text: string; start: number; page: number | null };
  isMarkdown: boolean;
  /** Runs of lines, without the header. */
  runs: string[];
  lines: number;
}

type TableBlock = Extract<Block, { kind: "table" }>;

const LONGEST_CAPTION = 200;
const DECORATION = /^[`=_-]{3}[ |`=_-]*$/;

/** The tables of a document, each whole, however many sections or pages it runs over. */
export function findGrids(sections: Pick<Section, "page" | "text" | "blocks">[]): Grid[] {
  const grids: Grid[] = [];
  let [offset, heading, caption] = [0, "", ""];
  /** The table that the next section's first may continue. */
  let open: Grid | undefined;
  for (const { page, text, blocks } of sections) {
    let isFirst = true;
    for (const block of blocks) {
      const content = text.slice(block.start, block.end).replace(/\n+$/, "");
      if (block.kind === "heading") {
        // A printed table may repeat its title on each page.
        if (page === null || block.title !== heading) open = undefined;
        [heading, caption] = [block.title, ""];
      } else if (block.kind !== "table") {
        caption = content.length <= LONGEST_CAPTION ? content : "";
        if (page === null) open = undefined;
      } else {
        if (!open || !isFirst || !continues(open, block, content, page !== null)) {
          const opening = { text: lineAt(content, 0), start: offset + block.start, page };
          const second = lineAt(content, opening.text.length + 1);
          const isMarkdown = second.includes("|") && MARKDOWN_RULE.test(second);
          open = {
            index: grids.length,
            header: block.columns,
            heading,
            caption,
            opening,
            isMarkdown,
            runs: [],
            lines: 0,
          };
          grids.push(open);
          const headerLength = isMarkdown ? opening.text.length + second.length + 2 : opening.text.length + 1;
          append(open, block.columns.some(Boolean) ? content.slice(headerLength) : content);
        } else append(open, content);
        [isFirst, caption] = [false, ""];
      }
    }
    offset += text.length;
  }
  return grids;
}

/** On a new page the header may be missing, and then the reader may have taken the first row for one. */
function continues(grid: Grid, { columns }: TableBlock, content: string, isPaged: boolean): boolean {
  if (columns.join("\n") === grid.header.join("\n")) return true;
  const isAsWide = rowOf(grid, lineAt(content, 0)).length === rowOf(grid, grid.opening.text).length;
  return isPaged && isAsWide && (columns.length === 0 || columns.some((name) => /^\P{L}*\d\P{L}*$/u.test(name)));
}

function append(grid: Grid, run: string): void {
  if (!run) return;
  grid.runs.push(run);
  for (let at = 0; at >= 0; at = run.indexOf("\n", at + 1)) grid.lines++;
}

function lineAt(text: string, start: number): string {
  const end = text.indexOf("\n", start);
  return text.slice(start, end < 0 ? undefined : end);
}

/** Every line but rules and repeats of the header. */
export function* linesOf({ runs, header, opening }: Grid): Generator<string> {
  const repeat = header.some(Boolean) ? opening.text : "";
  for (const run of runs)
    for (const line of run.split("\n")) if (line && line !== repeat && !DECORATION.test(line)) yield line;
}

/** A line's cells, without the emphasis that Markdown may put around one. */
export function rowOf({ isMarkdown }: Grid, line: string): string[] {
  const cells = cellsOf(line, isMarkdown);
  return isMarkdown ? cells.map((cell) => cell.replace(/^(\*\*|__|[*_`])(.+)\1$/, "$2")) : cells;
}
