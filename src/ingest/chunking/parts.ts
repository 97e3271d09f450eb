import type { Block, Section } from "../../extract/types.ts";
import { trimSpan } from "../../text/cuts.ts";
import { descend } from "./headings.ts";
import type { HeadingTrail } from "./types.ts";

/** The blocks under one heading, that heading included. */
export interface Part {
  blocks: Block[];
  trail: HeadingTrail;
  /** Whether text that belongs to no block, such as a running header, parts it from the one before. */
  detached: boolean;
}

/** Divides a section at its headings. A heading with nothing under it stays with its neighbour. */
export function findParts({ text, blocks }: Section, above: HeadingTrail): { parts: Part[]; trail: HeadingTrail } {
  const parts: Part[] = [];
  const lastBody = blocks.findLastIndex(({ kind }) => kind !== "heading");
  let trail = above;
  for (const [index, untrimmed] of blocks.entries()) {
    const block = { ...untrimmed, ...trimSpan(text, untrimmed) };
    if (block.start >= block.end) continue;
    let part = parts.at(-1);
    const previous = part?.blocks.at(-1);
    const detached = previous !== undefined && /\S/.test(text.slice(previous.end, block.start));
    const opensPart = block.kind === "heading" && previous?.kind !== "heading" && index < lastBody;
    if (!part || detached || opensPart) {
      part = { blocks: [], trail, detached };
      parts.push(part);
    }
    part.blocks.push(block);
    if (block.kind !== "heading") continue;
    trail = descend(trail, block);
    if (index < lastBody || part.blocks.length === 1) part.trail = trail;
  }
  return { parts, trail };
}
