import { CarrelError } from "../../errors.ts";
import type { Generation } from "../../store/indexing/generations.ts";
import { packBatch, unpackBatch, type VectorMap } from "../../vectors/vector-math.ts";
import type { Indexes } from "../indexes.ts";

export async function readVectors(indexes: Indexes, generation: Generation, ids: number[]): Promise<VectorMap> {
  const index = await indexes.vectors(generation);
  return unpackBatch(await index.get(generation, [...new Set(ids)]), generation.dimensions);
}

export async function writeVectors(indexes: Indexes, generation: Generation, byId: VectorMap): Promise<void> {
  if (byId.size === 0) return;
  const index = await indexes.vectors(generation);
  const refusal = await index.put(generation, packBatch(byId, generation.dimensions));
  if (refusal) throw new CarrelError(507, "index_full", refusal);
}
