import { waitUntil } from "cloudflare:workers";
import { ModelError, orFailure } from "../models/errors.ts";
import type { Services } from "../services.ts";
import type { StoredCollection } from "../store/collections.ts";
import type { Generation } from "../store/indexing/generations.ts";

export interface QueryVector {
  generation: Generation;
  vector: Float32Array;
}

/** After this, keywords alone are the better answer. */
const PATIENCE_SECONDS = 15;
/** After the server has kept one search waiting in vain, the next ones don't wait for it again. */
const REST_MS = 10_000;
const silences = new WeakMap<Services, { until: number; reason: string }>();

/** The question's vector in a generation that can be searched, or the reason that there is none. */
export async function embedQuestion(
  services: Services,
  { active, building, pause }: StoredCollection,
  question: string,
  signal?: AbortSignal,
): Promise<QueryVector | string> {
  if (!active) return pause?.reason ?? "Nothing has been embedded yet.";
  const silence = silences.get(services);
  if (silence && Date.now() < silence.until) return silence.reason;

  const embedIn = async (generation: Generation): Promise<QueryVector | ModelError> => {
    const vector = await orFailure(patiently(services, services.models.embedQuery(generation, question), signal));
    return vector instanceof ModelError ? vector : { generation, vector };
  };
  const outcome = await embedIn(active);
  if (!(outcome instanceof ModelError)) return outcome;
  if (outcome.code === "ollama_timeout")
    silences.set(services, { until: Date.now() + REST_MS, reason: outcome.message });
  if (outcome.code !== "model_changed" && outcome.code !== "model_missing") return outcome.message;
  await services.ingestor().wake();
  const next = building ? await embedIn(building) : outcome;
  return next instanceof ModelError ? outcome.message : next;
}

/** Stops waiting without hanging up, which would make Ollama drop a model that it is loading, and so never load it. */
async function patiently(
  services: Services,
  vector: Promise<Float32Array>,
  signal?: AbortSignal,
): Promise<Float32Array> {
  waitUntil(vector.then(() => silences.delete(services)).catch(() => {}));
  signal?.throwIfAborted();
  const { promise: givenUp, reject } = Promise.withResolvers<never>();
  const message = `The embedding model was silent for ${PATIENCE_SECONDS} s. It is probably still loading: try again shortly.`;
  const timer = setTimeout(() => reject(new ModelError("ollama_timeout", message)), PATIENCE_SECONDS * 1000);
  signal?.addEventListener("abort", () => reject(signal.reason));
  return Promise.race([vector, givenUp]).finally(() => clearTimeout(timer));
}
