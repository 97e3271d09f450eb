import { CarrelError } from "../errors.ts";
import type { Services } from "../services.ts";
import { type Generation, listGenerations } from "../store/generations.ts";
import { markPublished, type UnpublishedChunk, unpublishedChunks } from "../store/publishing.ts";
import { copyVectors } from "./embedding/vectors.ts";
import type { Indexes } from "./indexes.ts";

const CHUNKS_AT_ONCE = 1000;

/**
 * Takes newly stored chunks into the keyword index and the embedding queue; a revision goes live with its last.
 * Gives false if there were none.
 */
export async function publish({ db }: Services, indexes: Indexes): Promise<boolean> {
  const chunks = await unpublishedChunks(db, CHUNKS_AT_ONCE);
  if (chunks.length === 0) return false;
  const generations = (await listGenerations(db)).filter(({ state }) => state !== "retired");
  const lacking = new Map<number, number[]>();
  for (const [collectionId, ofCollection] of Map.groupBy(chunks, (chunk) => chunk.collectionId)) {
    await (await indexes.keywords(collectionId)).add(ofCollection);
    const fresh = ofCollection.filter(({ isLive }) => !isLive);
    for (const generation of generations.filter((candidate) => candidate.collectionId === collectionId)) {
      const reused = await reuseVectors(indexes, generation, fresh);
      lacking.set(
        generation.id,
        fresh.flatMap(({ id }) => (reused.has(id) ? [] : id)),
      );
    }
  }
  await markPublished(
    db,
    chunks.map(({ id }) => id),
    lacking,
  );
  return true;
}

/** Embedding is the expensive step, so a chunk whose text has been embedded before takes that vector. */
async function reuseVectors(
  indexes: Indexes,
  generation: Generation,
  chunks: UnpublishedChunk[],
): Promise<Set<number>> {
  const pairs = chunks.flatMap(({ id, twin }) => (twin === null ? [] : { from: twin, to: id }));
  if (pairs.length === 0 || !indexes.canReach(generation)) return new Set();
  try {
    return new Set(await copyVectors(indexes, generation, pairs));
  } catch (error) {
    // A full index must not hold up keyword search. The embedding lane meets the same refusal and reports it.
    if (error instanceof CarrelError) return new Set();
    throw error;
  }
}
