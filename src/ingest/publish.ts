import { CarrelError } from "../errors.ts";
import type { Services } from "../services.ts";
import { type Generation, listGenerations } from "../store/indexing/generations.ts";
import { markPublished, type UnpublishedChunk, unpublishedChunks } from "../store/indexing/publishing.ts";
import type { VectorMap } from "../vectors/vector-math.ts";
import { readVectors, writeVectors } from "./embedding/vectors.ts";
import type { Indexes } from "./indexes.ts";

const CHUNKS_AT_ONCE = 1000;

/** Vectors that came with their chunks, from an archive. */
export interface Supplied {
  generationId: number;
  vectors: VectorMap;
}

/**
 * Takes newly stored chunks into the keyword index and the embedding queue; a revision goes live with its last.
 * Gives false if there were none.
 */
export async function publish({ db }: Services, indexes: Indexes, supplied?: Supplied): Promise<boolean> {
  const chunks = await unpublishedChunks(db, CHUNKS_AT_ONCE);
  if (chunks.length === 0) return false;
  const generations = (await listGenerations(db)).filter(({ state }) => state !== "retired");
  const lacking = new Map<number, number[]>();
  for (const [collectionId, ofCollection] of Map.groupBy(chunks, (chunk) => chunk.collectionId)) {
    await (await indexes.keywords(collectionId)).add(ofCollection);
    const fresh = ofCollection.filter(({ isLive }) => !isLive);
    for (const generation of generations.filter((candidate) => candidate.collectionId === collectionId)) {
      const given = supplied?.generationId === generation.id ? supplied.vectors : undefined;
      const stored = await storeKnownVectors(indexes, generation, fresh, given);
      lacking.set(
        generation.id,
        fresh.flatMap(({ id }) => (stored.has(id) ? [] : id)),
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
async function storeKnownVectors(
  indexes: Indexes,
  generation: Generation,
  chunks: UnpublishedChunk[],
  given?: VectorMap,
): Promise<VectorMap> {
  const known: VectorMap = new Map();
  if (!indexes.canReach(generation)) return known;
  try {
    const twins = chunks.flatMap(({ twin }) => twin ?? []);
    const ofTwins = twins.length > 0 ? await readVectors(indexes, generation, twins) : undefined;
    for (const { id, twin } of chunks) {
      const vector = given?.get(id) ?? (twin === null ? undefined : ofTwins?.get(twin));
      if (vector) known.set(id, vector);
    }
    await writeVectors(indexes, generation, known);
    return known;
  } catch (error) {
    // A full index must not hold up keyword search. The embedding lane meets the same refusal and reports it.
    if (error instanceof CarrelError) return new Map();
    throw error;
  }
}
