import type { Embedder } from "../../models/types.ts";
import type { VectorBackend, VectorSpace } from "../../vectors/vector-index.ts";
import { all, firstId, transact } from "../sql.ts";

/** One embedder's vectors for one collection. It serves as the `Embedder` for Ollama and the `VectorSpace` for the index. */
export interface Generation extends Embedder, VectorSpace {
  collectionId: number;
  dimensions: number;
  state: "building" | "active" | "retired";
  backend: VectorBackend;
}

const UNQUEUED_AT_ONCE = 20_000;

const AS_JSON = `json_object('id', g.id, 'collectionId', g.collection_id, 'state', g.state, 'backend', g.backend,
  'model', g.model, 'digest', g.digest, 'queryPrefix', g.query_prefix, 'documentPrefix', g.document_prefix,
  'window', g.window_tokens, 'dimensions', g.dimensions)`;

/** A column for a query over `collections c`. */
export const GENERATIONS_JSON = `(SELECT json_group_array(${AS_JSON}) FROM generations g WHERE g.collection_id = c.id)`;

/** How many of `revisions r`'s chunks have reached the embedding queue, given its `documents d`. */
export const QUEUED_CHUNKS = "iif(r.id = d.live_revision, r.chunks, r.published)";

/** Retired ones too, as long as they may hold vectors. */
export async function listGenerations(db: D1Database): Promise<Generation[]> {
  const rows = await all<{ json: string }>(db.prepare(`SELECT ${AS_JSON} AS json FROM generations g`));
  return rows.map(({ json }) => JSON.parse(json));
}

/** Adds a generation in place of any that was being built. It is active at once unless another stays so. */
export async function startGeneration(
  db: D1Database,
  generation: Omit<Generation, "id" | "state">,
  active: "keep" | "replace" = "keep",
): Promise<void> {
  const { collectionId, backend, model, digest, queryPrefix, documentPrefix, window, dimensions } = generation;
  const retireAll = db.prepare("UPDATE generations SET state = 'retired' WHERE collection_id = ?").bind(collectionId);
  await db.batch([
    ...retireBuilding(db, collectionId),
    ...(active === "replace" ? [retireAll] : []),
    db
      .prepare(`INSERT INTO generations
          (collection_id, state, backend, model, digest, query_prefix, document_prefix, window_tokens, dimensions)
        SELECT id, iif(EXISTS (SELECT 1 FROM generations WHERE collection_id = ?1 AND state = 'active'), 'building', 'active'),
          ?2, ?3, ?4, ?5, ?6, ?7, ?8
        FROM collections WHERE id = ?1 AND name IS NOT NULL`)
      .bind(collectionId, backend, model, digest, queryPrefix, documentPrefix, window, dimensions),
    queuePublishedChunks(db, "(SELECT max(id) FROM generations WHERE collection_id = ?1)").bind(collectionId),
  ]);
}

export async function abandonBuilding(db: D1Database, collectionId: number): Promise<void> {
  await db.batch(retireBuilding(db, collectionId));
}

/** Makes a generation the active one, provided that it has nothing left to embed. */
export function switchIfComplete(db: D1Database, { id, collectionId }: Generation): D1PreparedStatement[] {
  const isComplete = `EXISTS (SELECT 1 FROM generations WHERE id = ?1 AND state = 'building')
    AND NOT EXISTS (SELECT 1 FROM unembedded WHERE generation_id = ?1 AND refusal IS NULL)`;
  return [
    `UPDATE collections SET version = version + 1 WHERE id = ?2 AND ${isComplete}`,
    `UPDATE generations SET state = 'retired' WHERE collection_id = ?2 AND state = 'active' AND ${isComplete}`,
    `UPDATE generations SET state = 'active' WHERE id = ?1 AND collection_id = ?2 AND ${isComplete}`,
  ].map((sql) => db.prepare(sql).bind(id, collectionId));
}

export async function queueEverything(db: D1Database, generation: Generation): Promise<void> {
  await queuePublishedChunks(db, "?1").bind(generation.id).run();
}

/** Deletes a batch of its queue, and the generation itself with the last. Says whether any is left. */
export async function deleteGeneration(db: D1Database, id: number): Promise<boolean> {
  const queued = "SELECT chunk_id FROM unembedded WHERE generation_id = ?1";
  const statements = [
    `DELETE FROM unembedded WHERE generation_id = ?1 AND chunk_id IN (${queued} LIMIT ${UNQUEUED_AT_ONCE})`,
    `DELETE FROM generations WHERE id = ?1 AND NOT EXISTS (${queued})`,
    `${queued} LIMIT 1`,
  ];
  return (
    (
      await transact(
        db,
        statements.map((sql) => db.prepare(sql).bind(id)),
      )
    ).length > 0
  );
}

/** The rest of a revision's chunks are queued as they are published. */
const queuePublishedChunks = (db: D1Database, generationId: string): D1PreparedStatement =>
  db.prepare(`INSERT OR IGNORE INTO unembedded (generation_id, chunk_id)
    SELECT g.id, k.id FROM generations g
    CROSS JOIN documents d ON d.collection_id = g.collection_id
    CROSS JOIN revisions r ON r.document_id = d.id AND r.state IN ('reading', 'read')
    CROSS JOIN chunks k ON k.id >= ${firstId("r.id")} AND k.id < ${firstId("r.id")} + ${QUEUED_CHUNKS}
    WHERE g.id = ${generationId}`);

const retireBuilding = (db: D1Database, collectionId: number): D1PreparedStatement[] =>
  [
    "UPDATE generations SET state = 'retired' WHERE collection_id = ? AND state = 'building'",
    "UPDATE collections SET version = version + 1 WHERE id = ?",
  ].map((sql) => db.prepare(sql).bind(collectionId));
