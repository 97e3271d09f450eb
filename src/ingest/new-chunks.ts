import { sha256 } from "../hash.ts";
import type { NewChunk, StoredSection } from "../store/indexing/reading.ts";
import type { ChunkSpan } from "./chunking/types.ts";
import { embeddingText } from "./embedding/text.ts";

const HASH_DIGITS = 16;

/** The rows for a section's chunks. `section.start` is its offset in the document. */
export function newChunks(
  { collectionId, title }: { collectionId: number; title: string | null },
  section: StoredSection & { start: number },
  spans: ChunkSpan[],
): Promise<NewChunk[]> {
  const { page, ocr } = section;
  return Promise.all(
    spans.map(async ({ start, end, heading }) => {
      const text = section.text.slice(start, end);
      const hash = await sha256(`${collectionId} ${embeddingText({ title, heading, text })}`);
      return { page, start: section.start + start, ocr, heading, text, hash: hash.slice(0, HASH_DIGITS) };
    }),
  );
}
