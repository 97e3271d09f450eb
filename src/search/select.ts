import type { StoredCollection } from "../store/collections.ts";
import { readPassagesIfCurrent } from "../store/finding/passages.ts";
import { StaleCollection } from "./collection-cache.ts";
import { copyFinder } from "./near-duplicates.ts";
import type { FoundPassage, Hit } from "./types.ts";

export interface Selection {
  /** Best first. */
  distinct: FoundPassage[];
  /** Those that are copies of a better one. */
  repeats: FoundPassage[];
  /** Whether any hit was of a revision that is being added or removed. */
  sawDead: boolean;
}

/** Reads hits back from D1, in growing batches, until `count` of them are live and distinct or none is left. */
export async function selectPassages(
  db: D1Database,
  collection: StoredCollection,
  hits: Hit[],
  count: number,
  setRepeatsAside: boolean,
): Promise<Selection> {
  const selection: Selection = { distinct: [], repeats: [], sawDead: false };
  const originalOf = copyFinder<FoundPassage>();
  let from = 0;
  // A few spare rows cost far less than a second query.
  let size = setRepeatsAside ? count + 2 : count;
  do {
    const scores = new Map(hits.slice(from, from + size).map(({ id, score }) => [id, score]));
    const passages = await readPassagesIfCurrent(db, [...scores.keys()], collection);
    if (!passages) throw new StaleCollection();
    selection.sawDead ||= passages.length < scores.size;
    for (const passage of passages) {
      passage.score = scores.get(passage.chunkId) ?? 0;
      (setRepeatsAside && originalOf(passage) ? selection.repeats : selection.distinct).push(passage);
    }
    from += size;
    size *= 2;
  } while (selection.distinct.length < count && from < hits.length);
  return selection;
}

/** Caps each score at the one before it, so that scores still fall after passages have been moved. */
export function withFallingScores(passages: FoundPassage[]): FoundPassage[] {
  let cap = Number.POSITIVE_INFINITY;
  return passages.map((passage) => {
    cap = Math.min(cap, passage.score);
    return { ...passage, score: cap };
  });
}
