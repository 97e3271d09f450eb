import { CarrelError } from "../../errors.ts";
import type { Generation } from "../../store/generations.ts";
import { packBatch, unpackBatch, type VectorsById } from "../../vectors/batches.ts";
import type { Indexes } from "../indexes.ts";

export async function readVectors(indexes: Indexes, generation: Generation, ids: number[]): Promise<VectorsById> {
  return unpackBatch(generation, await (await indexes.vectors(generation)).get(generation, [...new Set(ids)]));
}

export async function writeVectors(indexes: Indexes, generation: Generation, byId: VectorsById): Promise<void> {
  if (byId.size === 0) return;
  const refusal = await (await indexes.vectors(generation)).put(generation, packBatch(generation, byId));
  if (refusal) throw new CarrelError(507, "index_full", refusal);
}
