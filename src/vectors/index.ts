import { CarrelError } from "../errors.ts";
import type { EmbeddedVectors } from "./embedded/index.ts";
import type { VectorBackend, VectorIndex } from "./vector-index.ts";
import { type RemoteLedger, VectorizeVectors } from "./vectorize/index.ts";

export interface VectorBindings {
  VECTORS: DurableObjectNamespace<EmbeddedVectors>;
  VECTORIZE?: Vectorize;
}

export function openVectorIndex(env: VectorBindings, backend: VectorBackend): VectorIndex {
  const object = env.VECTORS.getByName("vectors");
  if (backend === "embedded") return object;
  if (!env.VECTORIZE) {
    const message = "This collection's vectors are in Vectorize, but the VECTORIZE binding is gone. Restore it.";
    throw new CarrelError(503, "vectorize_unbound", message);
  }
  const ledger = new Proxy({} as RemoteLedger, {
    get:
      (_, method: keyof RemoteLedger) =>
      (...parameters: unknown[]) =>
        object.callLedger(method, parameters),
  });
  return new VectorizeVectors(env.VECTORIZE, ledger);
}
