import { cleanLine, cleanText } from "./clean.ts";
import { type BlockShape, SectionWriter } from "./section-writer.ts";
import type { Section } from "./types.ts";

/** What a format's reader finds, in reading order. Text needn't be clean, and whatever is blank is dropped. */
export type Content =
  | { kind: "heading"; level: number; text: string }
  /** A list has one item a line, each with its own marker and indent. */
  | { kind: "paragraph" | "list" | "code"; text: string }
  /** Starts a table. `columns` is its header row, or empty when it has none. */
  | { kind: "table"; columns: string[] }
  | { kind: "row"; cells: string[] };

/** The sections of a document that has no pages, without the first `from`. A long one may come in batches. */
export async function* buildSections(
  contents: Iterable<Content> | AsyncIterable<Content | Content[]>,
  from = 0,
): AsyncGenerator<Section> {
  const writer = new SectionWriter();
  const render = renderer(writer);
  async function* all(): AsyncGenerator<Section> {
    for await (const batch of contents) {
      for (const content of Array.isArray(batch) ? batch : [batch]) render(content);
      for (const section of writer.take()) yield section;
    }
    if (writer.rest().text) yield writer.rest();
  }
  yield* dropSections(all(), from);
}

/** One page or slide. */
export function buildPage(page: number, contents: Iterable<Content>): Section {
  const writer = new SectionWriter(page);
  const render = renderer(writer);
  for (const content of contents) render(content);
  if (writer.rest().text) writer.skip("\n\n");
  return writer.rest();
}

/** For formats that can only be read from their beginning. */
export async function* dropSections(sections: AsyncIterable<Section>, count: number): AsyncGenerator<Section> {
  let index = 0;
  for await (const section of sections) if (index++ >= count) yield section;
}

/** A table's row as every format shows it. Empty cells keep their place, except at the end. */
function renderRow(cells: string[]): string {
  const shown = cells.map((cell) => cleanLine(cell).replaceAll(" | ", " \\| "));
  return shown.slice(0, shown.findLastIndex(Boolean) + 1).join(" | ");
}

function renderer(writer: SectionWriter): (content: Content) => void {
  let separator = "";
  let inTable = false;
  const write = (text: string, shape: BlockShape): void => {
    if (!text) return;
    writer.skip(separator);
    writer.write(text, shape);
    separator = "\n\n";
    inTable = shape.kind === "table";
  };
  return (content) => {
    if (content.kind === "heading") {
      const title = cleanLine(content.text);
      write(title, { kind: "heading", level: content.level, title });
    } else if (content.kind === "table") {
      inTable = false;
      write(renderRow(content.columns), { kind: "table", columns: content.columns.map(cleanLine) });
    } else if (content.kind === "row") {
      const row = renderRow(content.cells);
      if (!inTable) write(row, { kind: "table", columns: [] });
      else if (row) writer.extend(`\n${row}`);
    } else {
      const text = cleanText(content.text).trimEnd();
      write(content.kind === "paragraph" ? text.trimStart() : text.replace(/^\n+/, ""), { kind: content.kind });
    }
  };
}
