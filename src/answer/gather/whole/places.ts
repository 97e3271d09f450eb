import type { Scope } from "../../../api/plan.ts";
import type { Entry } from "../../../store/finding/catalog.ts";
import { chunksWithin } from "../../../store/finding/stretches.ts";
import { type Span, trimSpan } from "../../../text/cuts.ts";
import type { Asking } from "../../asking.ts";
import { chunkIdsOf, type SourcePassage } from "../../passages/index.ts";
import { findSection } from "./outline.ts";

/** A document, or the part of it that a scope names. */
export interface Part {
  entry: Entry;
  chunkIds: number[];
  /** A section may begin or end within a chunk. */
  span?: Span;
}

/** No chunks if the document has no such place. */
export async function partOf({ services: { db } }: Asking, entry: Entry, { pages, section }: Scope): Promise<Part> {
  if (pages) {
    const counted = (page: number): number => (page < 0 ? (entry.pages ?? 0) : page);
    return {
      entry,
      chunkIds: await chunksWithin(db, entry.revision, { from: counted(pages.from), to: counted(pages.to) }),
    };
  }
  if (!section) return { entry, chunkIds: chunkIdsOf([entry]) };
  const span = await findSection(db, entry.revision, section);
  return span ? { entry, span, chunkIds: await chunksWithin(db, entry.revision, span) } : { entry, chunkIds: [] };
}

/** Cuts passages to their parts' spans, so that only what was named is read. */
export function clip(passages: SourcePassage[], parts: Part[]): SourcePassage[] {
  const spans = new Map(parts.map(({ entry, span }) => [entry.id, span]));
  return passages.flatMap((passage) => {
    const span = spans.get(passage.documentId);
    if (!span || (span.start <= passage.start && passage.end <= span.end)) return passage;
    const within = (offset: number): number => Math.min(Math.max(0, offset - passage.start), passage.text.length);
    const { start, end } = trimSpan(passage.text, { start: within(span.start), end: within(span.end) });
    // A chunk that holds several sections has all of their headings.
    const cut = {
      heading: null,
      text: passage.text.slice(start, end),
      start: passage.start + start,
      end: passage.start + end,
    };
    return start < end ? { ...passage, ...cut } : [];
  });
}
