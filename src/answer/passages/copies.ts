import { copyFinder } from "../../search/near-duplicates.ts";
import type { SourcePassage } from "./index.ts";

const MOST_NAMED = 20;

/** Keeps the first of each passage's true copies, and has it name the other documents that hold it. */
export function foldCopies(passages: SourcePassage[]): SourcePassage[] {
  const originalOf = copyFinder<SourcePassage>();
  const kept: SourcePassage[] = [];
  for (const passage of passages) {
    const own = { ...passage };
    const original = originalOf(own);
    // The same words on another day are another event, as in a diary.
    if (!original || original.date !== own.date) kept.push(own);
    else {
      const places = [
        ...(original.alsoIn ?? []),
        { documentId: own.documentId, path: own.path },
        ...(own.alsoIn ?? []),
      ];
      const others = new Map(places.map((place) => [place.documentId, place]));
      others.delete(original.documentId);
      if (others.size > 0 && original.place) original.alsoIn = [...others.values()].slice(0, MOST_NAMED);
    }
  }
  return kept;
}
