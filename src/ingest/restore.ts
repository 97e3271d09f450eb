import type { ArchivedEmbedder, CollectionRecord, DocumentImport, TextRecord } from "../api/archive.ts";
import { chunkId } from "../chunk-id.ts";
import { sameEmbedder } from "../models/embedding/embedders.ts";
import type { Services } from "../services.ts";
import { hasDocuments, importingRevisions } from "../store/archive.ts";
import { changeSettings, createCollection, findCollection, type StoredCollection } from "../store/collections.ts";
import { type Generation, startGeneration } from "../store/indexing/generations.ts";
import {
  type Checkpointed,
  type Describable,
  noProgress,
  type Progress,
  saveProgress,
} from "../store/indexing/reading.ts";
import { transact } from "../store/sql.ts";
import type { VectorMap } from "../vectors/vector-math.ts";
import { describe, titleOf } from "./describing/shown.ts";
import type { Indexes } from "./indexes.ts";
import { newChunks } from "./new-chunks.ts";
import { publish } from "./publish.ts";

/**
 * Gives an empty or new collection the archive's settings and embedder; one with documents keeps its own.
 * Says whether the archive's vectors can be used.
 */
export async function restoreCollection(
  { db, backend }: Services,
  { name, settings, embedder }: CollectionRecord,
): Promise<boolean> {
  const isEmpty = !(await hasDocuments(db, name));
  if (isEmpty) await transact(db, [createCollection(db, name), changeSettings(db, name, settings)]);
  const collection = await findCollection(db, name);
  if (!collection || !embedder) return false;
  if (generationFor(collection, embedder)) return true;
  if (collection.active && !isEmpty) return false;
  await startGeneration(db, { ...embedder, collectionId: collection.id, backend }, "replace");
  return true;
}

/** Appends archived text to the revisions that wait for it. A record that doesn't come next has been applied before. */
export async function restoreText(
  services: Services,
  indexes: Indexes,
  { collection: name, embedder, texts }: DocumentImport,
): Promise<void> {
  const { db } = services;
  const collection = await findCollection(db, name);
  if (!collection) return;
  const generation = embedder && generationFor(collection, embedder);
  const waiting = await importingRevisions(
    db,
    collection.id,
    texts.map(({ path }) => path),
  );
  const vectors: VectorMap = new Map();
  const steps: Progress[] = [];
  for (const [path, records] of Map.groupBy(texts, (record) => record.path)) {
    const revision = waiting.get(path);
    if (revision) steps.push(await append(collection.id, revision, records, vectors));
  }
  await saveProgress(db, steps);
  for (const [id, vector] of vectors) if (vector.length !== generation?.dimensions) vectors.delete(id);
  const supplied = generation ? { generationId: generation.id, vectors } : undefined;
  while (await publish(services, indexes, supplied));
}

async function append(
  collectionId: number,
  revision: Checkpointed & Describable,
  records: TextRecord[],
  vectors: VectorMap,
): Promise<Progress> {
  const progress = noProgress(revision);
  let start = revision.characters;
  for (const { first, last, description, sections } of records) {
    if (first !== revision.sections + progress.sections.length) continue;
    for (const { chunks, ...section } of sections) {
      const placed = { ...section, start };
      for (const [index, { vector }] of chunks.entries()) {
        const bytes = Uint8Array.fromBase64(vector ?? "");
        const id = chunkId(revision.id, revision.chunks + progress.chunks.length + index);
        vectors.set(id, new Float32Array(bytes.buffer, 0, bytes.length >> 2));
      }
      progress.chunks.push(
        ...(await newChunks({ collectionId, title: titleOf(revision, description) }, placed, chunks)),
      );
      progress.sections.push(placed);
      start += section.text.length;
    }
    const { title, author, date, metadata, ...rest } = description;
    const stated = { title, author, date: date === revision.uploadedAt ? null : date, metadata };
    progress.description = describe(revision, { ...rest, stated }, progress.sections);
    if (last) progress.state = "read";
  }
  return progress;
}

const generationFor = ({ active, building }: StoredCollection, embedder: ArchivedEmbedder): Generation | undefined =>
  [active, building].find(
    (generation) => generation && sameEmbedder(generation, embedder) && generation.dimensions === embedder.dimensions,
  ) ?? undefined;
