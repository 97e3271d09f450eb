import type { Section } from "../../extract/types.ts";
import type { Span } from "../../text/cuts.ts";
import { estimateTokens } from "../../text/tokens.ts";
import { cutFixed } from "./fixed.ts";
import { type Gauge, gaugeFor, HEADING_SHARE, narrowed } from "./gauge.ts";
import { formatHeading, sharedTitles } from "./headings.ts";
import { addOverlap } from "./overlap.ts";
import { findParts, type Part } from "./parts.ts";
import { cutRecursively } from "./recursive.ts";
import { cutByTopic } from "./semantic.ts";
import type { ChunkedSection, ChunkingOptions, ChunkSpan, HeadingTrail } from "./types.ts";
import { spanOf, toUnit, type Unit } from "./units.ts";

/** Cuts a section into chunks that cover its blocks. `above` is the trail that the section before it gave. */
export async function chunkSection(
  section: Section,
  above: HeadingTrail,
  options: ChunkingOptions,
): Promise<ChunkedSection> {
  const { parts, trail } = findParts(section, above);
  const whole = parts.length > 1 ? asOneChunk(section.text, parts, options) : undefined;
  if (whole) return { chunks: [whole], trail };
  const chunks: ChunkSpan[] = [];
  for (const part of parts) {
    const gauge = gaugeFor(section.text, part, options);
    const blocks = part.blocks.map((block) => toUnit(section.text, block, block.kind));
    for (const span of await cutPart(section.text, blocks, gauge, options)) {
      chunks.push({ ...span, heading: gauge.heading(span) });
    }
  }
  return { chunks, trail };
}

async function cutPart(text: string, blocks: Unit[], gauge: Gauge, options: ChunkingOptions): Promise<Span[]> {
  const { strategy, size, overlap, embed } = options;
  if (overlap > 0 && gauge.fits(spanOf(blocks))) return [spanOf(blocks)];
  const room = narrowed(gauge, 1 - Math.min(overlap / size, 0.5));
  let spans: Span[];
  if (strategy === "fixed") spans = cutFixed(text, blocks, room);
  else if (strategy === "semantic" && embed) spans = await cutByTopic(text, blocks, room, embed);
  else spans = cutRecursively(text, blocks, room, "blocks");
  return overlap > 0 ? addOverlap(text, spans, blocks, gauge, options) : spans;
}

/** A small document, page or slide stays whole, even across its headings. */
function asOneChunk(text: string, parts: Part[], { size, maxTokens }: ChunkingOptions): ChunkSpan | undefined {
  const blocks = parts.flatMap((part) => part.blocks);
  const { start, end } = spanOf(blocks);
  if (end - start > size || parts.some(({ detached }) => detached)) return undefined;
  const spare = maxTokens - estimateTokens(text.slice(start, end));
  if (spare < 0) return undefined;
  const { path, subsections } = sharedTitles(parts.map(({ trail }) => trail));
  const columns = blocks.find((block) => block.kind === "table")?.columns.filter(Boolean) ?? [];
  const titles = [...path, subsections, columns.join(" | ")];
  return { start, end, heading: formatHeading(titles, Math.min(spare, maxTokens * HEADING_SHARE)) };
}
