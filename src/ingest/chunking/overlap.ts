import { characterStart, type Span } from "../../text/cuts.ts";
import type { Gauge } from "./gauge.ts";
import type { ChunkingOptions } from "./types.ts";
import { atomsOf, piecesOf, type Unit, words } from "./units.ts";

/** Starts each chunk up to `overlap` characters early: at a sentence or row if one is in reach, or else at a word. */
export function addOverlap(
  text: string,
  chunks: Span[],
  blocks: Unit[],
  gauge: Gauge,
  options: ChunkingOptions,
): Span[] {
  return chunks.map((chunk, index) => {
    const previous = chunks[index - 1];
    if (!previous) return chunk;
    const earliest = Math.max(previous.start + 1, chunk.start - options.overlap);
    const usable = ({ start }: Span): boolean => start >= earliest && gauge.fits({ start, end: chunk.end });
    const atoms = blocks
      .filter(({ start, end }) => start < previous.end && end > earliest)
      .flatMap((block) =>
        atomsOf(text, {
          ...block,
          start: Math.max(block.start, previous.start),
          end: Math.min(block.end, previous.end),
        }),
      );
    const last = atoms.at(-1);
    const atom = options.strategy !== "fixed" || last?.kind === "table" ? atoms.find(usable) : undefined;
    if (atom || !last || last.kind === "table") return { start: atom?.start ?? chunk.start, end: chunk.end };
    const tail = { start: characterStart(text, earliest - 1), end: previous.end };
    const word = words(text, tail).find(usable) ?? piecesOf(text, { ...last, ...tail }).find(usable);
    return { start: word?.start ?? chunk.start, end: chunk.end };
  });
}
