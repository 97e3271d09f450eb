import { createRoute, z } from "@hono/zod-openapi";
import { suggestQuestions } from "../../answer/suggestions.ts";
import { Collection, SettingsChange } from "../../api/collections.ts";
import { CarrelError } from "../../errors.ts";
import { ModelError } from "../../models/errors.ts";
import type { Services } from "../../services.ts";
import {
  changeSettings,
  createCollection,
  DEFAULT_SETTINGS,
  findCollection,
  type StoredCollection,
  withChange,
} from "../../store/collections.ts";
import { countDocuments, countQueued } from "../../store/documents/counts.ts";
import { deleteCollection } from "../../store/documents/deletion.ts";
import { rechunkCollection } from "../../store/documents/revisions.ts";
import type { Generation } from "../../store/indexing/generations.ts";
import { transact } from "../../store/sql.ts";
import { FAILURES, jsonBody, jsonReply, router } from "../context.ts";
import { CollectionParameter, existingCollection, visibleCollections } from "../named.ts";
import { review } from "./review.ts";

export const collectionRoutes = router();

collectionRoutes.openapi(
  createRoute({
    method: "get",
    path: "/api/collections",
    summary: "List the collections",
    responses: { 200: jsonReply(z.object({ collections: z.array(Collection) }), "The caller's, by name"), ...FAILURES },
  }),
  async (c) => {
    const { db } = c.var.services;
    return c.json({ collections: (await visibleCollections(c)).map(await describer(db)) }, 200);
  },
);

collectionRoutes.openapi(
  createRoute({
    method: "get",
    path: "/api/collections/{name}",
    summary: "Read a collection's settings and progress",
    request: { params: CollectionParameter },
    responses: { 200: jsonReply(Collection, "The collection"), ...FAILURES },
  }),
  async (c) => c.json(await describeNamed(c.var.services.db, c.var.access.collection(c.req.valid("param").name)), 200),
);

collectionRoutes.openapi(
  createRoute({
    method: "get",
    path: "/api/collections/{name}/suggestions",
    summary: "Get questions that the collection can answer",
    request: { params: CollectionParameter },
    responses: {
      200: jsonReply(z.object({ questions: z.array(z.string()) }), "Three, or none if it is empty"),
      ...FAILURES,
    },
  }),
  async (c) => {
    const { services, access } = c.var;
    const { id } = await existingCollection(services.db, access.collection(c.req.valid("param").name));
    return c.json({ questions: await suggestQuestions(services.db, id) }, 200);
  },
);

collectionRoutes.openapi(
  createRoute({
    method: "patch",
    path: "/api/collections/{name}",
    summary: "Change a collection's settings, or create it",
    description: "New chunking cuts every document again. A new embedding model builds a new index beside the old one.",
    request: { params: CollectionParameter, body: jsonBody(SettingsChange) },
    responses: { 200: jsonReply(Collection, "The collection"), ...FAILURES },
  }),
  async (c) => {
    const { services } = c.var;
    const { name } = c.req.valid("param");
    await applySettings(services, name, c.req.valid("json"));
    await services.ingestor().wake();
    await review(services);
    return c.json(await describeNamed(services.db, name), 200);
  },
);

collectionRoutes.openapi(
  createRoute({
    method: "delete",
    path: "/api/collections/{name}",
    summary: "Delete a collection, with its documents and conversations",
    request: { params: CollectionParameter },
    responses: { 204: { description: "Deleted" }, ...FAILURES },
  }),
  async (c) => {
    const { services } = c.var;
    await deleteCollection(services.db, (await existingCollection(services.db, c.req.valid("param").name)).id);
    await services.ingestor().purge();
    return c.body(null, 204);
  },
);

async function applySettings({ db, models }: Services, name: string, change: SettingsChange): Promise<void> {
  const before = (await findCollection(db, name))?.settings ?? DEFAULT_SETTINGS;
  const { chunking } = withChange(before, change);
  if (chunking.overlap > chunking.size / 2) {
    throw new CarrelError(
      400,
      "invalid_request",
      `An overlap of ${chunking.overlap} is over half of the size, ${chunking.size}. Lower it.`,
    );
  }
  if (change.embeddingModel) {
    // While Ollama sleeps the name can't be checked, and the switch simply waits.
    await models.embedder(change.embeddingModel).catch((error: unknown) => {
      if (!(error instanceof ModelError) || error.status < 500) throw error;
    });
  }
  const isRecut = JSON.stringify(chunking) !== JSON.stringify(before.chunking);
  await transact(db, [
    createCollection(db, name),
    changeSettings(db, name, change),
    ...(isRecut ? rechunkCollection(db, name) : []),
  ]);
}

async function describeNamed(db: D1Database, name: string): Promise<Collection> {
  const collection = await existingCollection(db, name);
  return (await describer(db))(collection);
}

async function describer(db: D1Database): Promise<(collection: StoredCollection) => Collection> {
  const [counts, queued] = await Promise.all([countDocuments(db), countQueued(db)]);
  return ({ name, settings, active, building, pause }) => {
    const { documents = 0, chunks = 0 } = counts.find(({ collection }) => collection === name) ?? {};
    const progress = ({ id, model, digest, dimensions, backend }: Generation): Collection["index"] => ({
      model,
      digest,
      dimensions,
      backend,
      embedded: Math.max(0, chunks - (queued.get(id) ?? 0)),
    });
    return {
      name,
      documents,
      chunks,
      settings,
      index: active && progress(active),
      nextIndex: building && progress(building),
      waiting: pause?.reason ?? null,
    };
  };
}
