import type { Span } from "./cuts.ts";

/** The line under a Markdown table's header. */
export const MARKDOWN_RULE = /^[ \t|:]*-[ \t|:-]*$/;

/** Markdown keeps its own bars, and every other format parts its cells by " | ". A bar within a cell is escaped. */
function splitRow(line: string, isMarkdown: boolean): string[] {
  if (!isMarkdown) return line.split(" | ");
  return line
    .trim()
    .replace(/^\||(?<!\\)\|$/g, "")
    .split(/(?<!\\)\|/)
    .map((cell) => cell.trim());
}

/** What the cells of a table's row say. */
export function cellsOf(line: string, isMarkdown: boolean): string[] {
  const cells = splitRow(line, isMarkdown);
  return line.includes("\\|") ? cells.map((cell) => cell.replaceAll("\\|", "|")) : cells;
}

/** Where the cells of a row are in its text. */
export function cellSpans(text: string, row: Span, isMarkdown: boolean): Span[] {
  let end = row.start;
  return splitRow(text.slice(row.start, row.end), isMarkdown).map((written) => {
    const cell = written.trim();
    const start = text.indexOf(cell, end);
    end = start + cell.length;
    return { start, end };
  });
}
