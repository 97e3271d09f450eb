import type { EmbeddedVectors } from "./embedded/index.ts";
import type { VectorBackend, VectorIndex } from "./vector-index.ts";

export interface VectorBindings {
  VECTORS: DurableObjectNamespace<EmbeddedVectors>;
  VECTORIZE?: Vectorize;
}

export function openVectorIndex(env: VectorBindings, _backend: VectorBackend): VectorIndex {
  return env.VECTORS.getByName("vectors");
}
