import type { VectorBatch, VectorSpace } from "./vector-index.ts";

export type VectorsById = Map<number, Float32Array>;

export const unpackBatch = ({ dimensions }: VectorSpace, { ids, vectors }: VectorBatch): VectorsById =>
  new Map(ids.map((id, index) => [id, vectors.subarray(index * dimensions, (index + 1) * dimensions)]));

export function packBatch({ dimensions }: VectorSpace, byId: VectorsById): VectorBatch {
  const vectors = new Float32Array(byId.size * dimensions);
  for (const [index, vector] of [...byId.values()].entries()) vectors.set(vector, index * dimensions);
  return { ids: [...byId.keys()], vectors };
}
