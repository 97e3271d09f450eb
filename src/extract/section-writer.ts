import { characterStart, cutRank, type Span, splitAfter } from "../text/cuts.ts";
import { splitDefinitions } from "../text/definitions.ts";
import { splitSentences } from "../text/sentences.ts";
import type { Block, Section } from "./types.ts";

type Unplaced<T> = T extends Block ? Omit<T, "start" | "end"> : never;
/** A block before it has a place. */
export type BlockShape = Unplaced<Block>;

const SHORTEST_SECTION = 16_000;
const LONGEST_SECTION = 64_000;
const MOST_COLUMNS = 300;
const LONGEST_COLUMN_NAME = 200;

/** Gathers clean text and its blocks, and cuts them into sections where the chunker would cut anyway. */
export class SectionWriter {
  #text = "";
  #blocks: Block[] = [];
  #finished: Section[] = [];
  readonly #page: number | null;

  /** A page is never cut. */
  constructor(page: number | null = null) {
    this.#page = page;
  }

  /** Adds text that belongs to no block: the white space between two. */
  skip(text: string): void {
    this.#text += text;
    this.#cutWhileLong();
  }

  /** Adds a block. */
  write(text: string, shape: BlockShape): void {
    const kept = shape.kind === "table" ? { ...shape, columns: shorten(shape.columns) } : shape;
    this.#blocks.push({ start: this.#text.length, end: this.#text.length + text.length, ...kept });
    this.skip(text);
  }

  /** Adds to the last block. */
  extend(text: string): void {
    const last = this.#blocks.at(-1);
    if (last) last.end = this.#text.length + text.length;
    this.skip(text);
  }

  /** The sections completed since the last call. */
  take(): Section[] {
    return this.#finished.splice(0);
  }

  /** The last section, which is what `take` will never give. */
  rest(): Section {
    return { page: this.#page, text: this.#text, blocks: this.#blocks };
  }

  #cutWhileLong(): void {
    while (this.#page === null && this.#text.length >= LONGEST_SECTION + SHORTEST_SECTION) {
      const cut = chooseCut(this.#text, this.#blocks);
      const before = this.#blocks.filter(({ start }) => start < cut);
      const after = this.#blocks.filter(({ end }) => end > cut);
      this.#finished.push({
        page: null,
        text: this.#text.slice(0, cut),
        blocks: before.map((block) => ({ ...block, end: Math.min(block.end, cut) })),
      });
      this.#text = this.#text.slice(cut);
      this.#blocks = after.map((block) => ({ ...block, start: Math.max(0, block.start - cut), end: block.end - cut }));
    }
  }
}

/** Every section of a table repeats its column names, so they are cut to more than any heading can show. */
function shorten(columns: string[]): string[] {
  return columns.slice(0, MOST_COLUMNS).map((name) => name.slice(0, characterStart(name, LONGEST_COLUMN_NAME)));
}

/** The best-ranked start of the largest kind of unit that begins in range, as the chunker ranks them. */
function chooseCut(text: string, blocks: Block[]): number {
  const reach = { start: 0, end: LONGEST_SECTION + SHORTEST_SECTION };
  const free = blocks.filter((_, index) => blocks[index - 1]?.kind !== "heading");
  const longBlock = blocks.find(({ end }) => end > LONGEST_SECTION)?.kind;
  const unitsByKind: (() => Span[])[] = [
    () => free.filter(({ kind }) => kind === "heading"),
    () => free,
    () => (longBlock === "paragraph" ? splitSentences(text.slice(0, reach.end)) : []),
    () => (longBlock === "code" ? splitDefinitions(text, reach) : []),
    () => splitAfter(text, reach, /\n/g),
    () => splitAfter(text, reach, /[\s,，、]/g),
  ];
  for (const units of unitsByKind) {
    let best: { start: number; rank: number } | undefined;
    for (const unit of units()) {
      if (unit.start < SHORTEST_SECTION || unit.start > LONGEST_SECTION) continue;
      const rank = cutRank(text, unit);
      if (!best || rank >= best.rank) best = { start: unit.start, rank };
    }
    if (best) return best.start;
  }
  return characterStart(text, LONGEST_SECTION);
}
