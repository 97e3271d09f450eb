import type { Section } from "../../api/sections.ts";
import { MARKDOWN_RULE } from "../../text/cells.ts";
import type { Span } from "../../text/cuts.ts";

export interface Table extends Span {
  kind: "table";
  hasHeader: boolean;
  /** Without a Markdown table's rule. */
  lines: Span[];
}

/** A block of a document, with offsets into its whole text. `page` is set on the first block of each. */
export type Part = { page?: number } & (
  | Table
  | (Span & ({ kind: "paragraph" | "list" | "code" } | { kind: "heading"; level: number }))
);

export interface Structure {
  text: string;
  parts: Part[];
}

/** Joins sections, and the blocks that their ends have cut in two. */
export function structureOf(sections: Section[]): Structure {
  const text = sections.map((section) => section.text).join("");
  const parts: Part[] = [];
  let offset = 0;
  for (const { page, blocks, text: own } of sections) {
    for (const [at, block] of blocks.entries()) {
      const span = { start: offset + block.start, end: offset + block.end };
      const last = parts.at(-1);
      const isCut = at === 0 && page === null && last?.kind === block.kind && last.end === span.start;
      const place = { ...span, page: at === 0 ? (page ?? undefined) : undefined };
      if (isCut && block.kind !== "heading" && !text.endsWith("\n\n", span.start)) last.end = span.end;
      else if (block.kind !== "table") parts.push({ ...block, ...place });
      else parts.push({ ...place, kind: "table", hasHeader: block.columns.some(Boolean), lines: [] });
    }
    offset += own.length;
  }
  for (const part of parts) {
    if (part.kind !== "table") continue;
    part.lines = linesOf(text, part).filter(
      ({ start, end }, at) => at !== 1 || !MARKDOWN_RULE.test(text.slice(start, end)),
    );
  }
  return { text, parts };
}

export function linesOf(text: string, { start, end }: Span): Span[] {
  return Array.from(text.slice(start, end).matchAll(/[^\n]+/g), ({ 0: line, index }) => ({
    start: start + index,
    end: start + index + line.length,
  }));
}
