import { CarrelError } from "../../errors.ts";
import type { Generation } from "../../store/generations.ts";
import type { Indexes } from "../indexes.ts";

export async function readVectors(
  indexes: Indexes,
  generation: Generation,
  ids: number[],
): Promise<Map<number, Float32Array>> {
  const found = await (await indexes.vectors(generation)).get(generation, [...new Set(ids)]);
  const { dimensions } = generation;
  return new Map(
    found.ids.map((id, index) => [id, found.vectors.subarray(index * dimensions, (index + 1) * dimensions)]),
  );
}

export async function writeVectors(
  indexes: Indexes,
  generation: Generation,
  byId: Map<number, Float32Array>,
): Promise<void> {
  if (byId.size === 0) return;
  const vectors = new Float32Array(byId.size * generation.dimensions);
  for (const [index, vector] of [...byId.values()].entries()) vectors.set(vector, index * generation.dimensions);
  const refusal = await (await indexes.vectors(generation)).put(generation, { ids: [...byId.keys()], vectors });
  if (refusal) throw new CarrelError(507, "index_full", refusal);
}

/** Gives the chunks `to` whose `from` had a vector. */
export async function copyVectors(
  indexes: Indexes,
  generation: Generation,
  pairs: { from: number; to: number }[],
): Promise<number[]> {
  const known = await readVectors(
    indexes,
    generation,
    pairs.map(({ from }) => from),
  );
  const copies = new Map<number, Float32Array>();
  for (const { from, to } of pairs) {
    const vector = known.get(from);
    if (vector) copies.set(to, vector);
  }
  await writeVectors(indexes, generation, copies);
  return [...copies.keys()];
}
