import type { ChunkingSettings } from "../../api/collections.ts";

/** The headings above a place in a document, outermost first. Stored as JSON in checkpoints. */
export type HeadingTrail = { level: number; title: string }[];

export interface ChunkingOptions extends ChunkingSettings {
  /** The embedder's window, less its prefix and the document's title. A chunk and its heading fit in it. */
  maxTokens: number;
  /** For the semantic strategy. Without it, that strategy cuts as the recursive one does. */
  embed?: (texts: string[]) => Promise<Float32Array[]>;
}

/** Offsets count UTF-16 units from the start of the section. */
export interface ChunkSpan {
  start: number;
  end: number;
  heading: string | null;
}

export interface ChunkedSection {
  chunks: ChunkSpan[];
  /** The trail to give to the next section. */
  trail: HeadingTrail;
}
