import type { Span } from "../../text/cuts.ts";
import { estimateTokens } from "../../text/tokens.ts";
import { formatHeading } from "./headings.ts";
import type { Part } from "./parts.ts";
import type { ChunkingOptions } from "./types.ts";

/** The share of the window that a heading may take. */
export const HEADING_SHARE = 0.5;

interface Heading {
  text: string | null;
  tokens: number;
}

/** Measures spans of one part against the limits, each with the heading that it would get. */
export interface Gauge {
  /** Whether the span takes no more than this share of a chunk. */
  fits(span: Span, share?: number): boolean;
  heading(span: Span): string | null;
}

export function gaugeFor(text: string, part: Part, { size, maxTokens }: ChunkingOptions): Gauge {
  const titles = part.trail.map(({ title }) => title);
  const measure = (columns: string[]): Heading => {
    const heading = formatHeading([...titles, columns.filter(Boolean).join(" | ")], maxTokens * HEADING_SHARE);
    return { text: heading, tokens: estimateTokens(heading ?? "") };
  };
  const plain = measure([]);
  const tables = part.blocks.flatMap((block) =>
    block.kind === "table" && block.columns.length > 0 ? [{ ...block, heading: measure(block.columns) }] : [],
  );
  const headingOf = ({ start, end }: Span): Heading =>
    tables.find((table) => table.start < end && table.end > start)?.heading ?? plain;
  return {
    heading: (span) => headingOf(span).text,
    fits: (span, share = 1) =>
      span.end - span.start <= size * share &&
      estimateTokens(text.slice(span.start, span.end)) <= (maxTokens - headingOf(span).tokens) * share,
  };
}

/** A gauge that leaves room in each chunk, for the overlap. */
export function narrowed(gauge: Gauge, factor: number): Gauge {
  return { heading: gauge.heading, fits: (span, share = 1) => gauge.fits(span, share * factor) };
}
