import { sameEmbedder } from "../../models/embedding/embedders.ts";
import { ModelError } from "../../models/errors.ts";
import { sameModel } from "../../models/names.ts";
import type { Embedder } from "../../models/types.ts";
import type { Services } from "../../services.ts";
import type { StoredCollection } from "../../store/collections.ts";
import { abandonBuilding, type Generation, startGeneration } from "../../store/indexing/generations.ts";
import type { Indexes } from "../indexes.ts";

/** The embedder that a collection should have. With no model set it keeps its own, so a download re-embeds nothing. */
export async function wantedEmbedder(
  { config, models }: Services,
  collection: StoredCollection | null,
): Promise<Embedder> {
  const named = collection?.settings.embeddingModel ?? config.TEXT_EMBEDDING_MODEL;
  if (named) return models.embedder(named);
  const current = (collection?.building ?? collection?.active)?.model;
  if (!current) return models.embedder();
  return models.embedder(current).catch((error: unknown) => {
    if (!(error instanceof ModelError) || error.code !== "model_missing") throw error;
    return models.embedder().catch(() => Promise.reject(error));
  });
}

/** Whether, as far as can be told without Ollama, the collection's vectors are the ones that the settings ask for. */
export function looksSettled({ config, backend }: Services, { settings, active, building }: StoredCollection): boolean {
  const named = settings.embeddingModel ?? config.TEXT_EMBEDDING_MODEL;
  return !building && active?.backend === backend && (!named || sameModel(named, active.model));
}

export async function hasWantedEmbedder(services: Services, collection: StoredCollection): Promise<boolean> {
  return fits(services, collection.building ?? collection.active, await wantedEmbedder(services, collection));
}

const fits = ({ backend }: Services, generation: Generation | null, wanted: Embedder): boolean =>
  generation?.backend === backend && sameEmbedder(generation, wanted);

/** Starts or abandons a generation if the wanted embedder or back end has changed, and says whether it did. */
export async function planGenerations(
  services: Services,
  indexes: Indexes,
  collection: StoredCollection,
): Promise<boolean> {
  const { db, models, backend } = services;
  const { id, active, building } = collection;
  const wanted = await wantedEmbedder(services, collection);
  if (fits(services, building ?? active, wanted)) return false;
  if (fits(services, active, wanted)) {
    await indexes.turns.take(() => abandonBuilding(db, id));
    return true;
  }
  const dimensions = active && sameEmbedder(active, wanted) ? active.dimensions : await models.dimensionsOf(wanted);
  await indexes.turns.take(() => startGeneration(db, { ...wanted, collectionId: id, backend, dimensions }));
  return true;
}
