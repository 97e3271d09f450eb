import { characterStart } from "../../text/cuts.ts";
import { type BlockShape, SectionWriter } from "../section-writer.ts";
import type { Section } from "../types.ts";

/** Where a block begins. It runs to the next mark. */
export interface Mark {
  start: number;
  shape: BlockShape;
}

/** Finds the blocks in a window of text that begins with one. */
export type Outliner = (text: string) => Mark[];

/** How much is outlined at once. It bounds the cost of a parser that is worse than linear on odd input. */
const WINDOW = 16_000;
const LONGEST_OPENING = 2000;

/** The sections of a text that is kept as it was written, so that offsets in it are offsets in the file. */
export async function* verbatimSections(pieces: AsyncIterable<string>, outline: Outliner): AsyncGenerator<Section> {
  const writer = new SectionWriter();
  // The first lines of a block longer than a window. They tell the outliner that it is still in a fence or a table.
  let opening = "";

  /** Writes the blocks that can't change with what follows, and says how much of the window they took. */
  const write = (window: string, isLast: boolean): number => {
    const marks = outline(opening + window)
      .map(({ start, shape }) => ({ start: start - opening.length, shape }))
      .filter(({ start }) => start >= 0);
    const last = marks.at(-1);
    const end = !isLast && last && last.start > 0 ? last.start : window.length;
    const before = window.slice(0, marks[0]?.start);
    if (opening) writer.extend(before);
    else writer.skip(before);
    for (const [index, { start, shape }] of marks.entries()) {
      if (start < end) writer.write(window.slice(start, marks[index + 1]?.start), shape);
    }
    if (end < window.length) opening = "";
    else if (last) opening = openingOf(window);
    return end;
  };

  let text = "";
  for await (const piece of pieces) {
    text += piece;
    while (text.length > WINDOW) text = text.slice(write(text.slice(0, windowEnd(text)), false));
    yield* writer.take();
  }
  write(text, true);
  yield* writer.take();
  if (writer.rest().text) yield writer.rest();
}

/** After the window's last filled line, so that the blank lines which end a block are seen with the next. */
function windowEnd(text: string): number {
  const filled = text.slice(0, text.lastIndexOf("\n", WINDOW) + 1).trimEnd();
  return filled.length > 0 ? text.indexOf("\n", filled.length) + 1 : characterStart(text, WINDOW);
}

function openingOf(block: string): string {
  const head = block.slice(0, LONGEST_OPENING);
  return /^.*\n(?:.*\n)?/.exec(head)?.[0] ?? (block.endsWith("\n") ? `${head}\n` : head);
}
