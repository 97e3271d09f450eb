import { revisionOf } from "../../chunk-id.ts";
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

/** Rows of the embedding queue to add or delete in one query, since the edge ends a query after 30 s. */
const QUEUE_ROWS_AT_ONCE = 20_000;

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

/**
 * Adds a generation in place of any that was being built. It is active at once unless another stays so. Until its queue
 * is whole it counts as retired, so nothing sees it, and the sweep takes it after a crash. The caller must hold a turn
 * at the indexes, which keeps the sweep and publishing away meanwhile.
 */
export async function startGeneration(
  db: D1Database,
  generation: Omit<Generation, "id" | "state">,
  active: "keep" | "replace" = "keep",
): Promise<void> {
  const { collectionId, backend, model, digest, queryPrefix, documentPrefix, window, dimensions } = generation;
  const insert = `INSERT INTO generations
      (collection_id, state, backend, model, digest, query_prefix, document_prefix, window_tokens, dimensions)
    VALUES (?, 'retired', ?, ?, ?, ?, ?, ?, ?)`;
  const { meta } = await db
    .prepare(insert)
    .bind(collectionId, backend, model, digest, queryPrefix, documentPrefix, window, dimensions)
    .run();
  const id = meta.last_row_id;
  await queueEverything(db, { id, collectionId });

  const retireAll = "UPDATE generations SET state = 'retired' WHERE collection_id = ?";
  const reveal = `UPDATE generations
    SET state = iif(EXISTS (SELECT 1 FROM generations WHERE collection_id = ?2 AND state = 'active'), 'building', 'active')
    WHERE id = ?1 AND EXISTS (SELECT 1 FROM collections WHERE id = ?2 AND name IS NOT NULL)`;
  await db.batch([
    ...retireBuilding(db, collectionId),
    ...(active === "replace" ? [db.prepare(retireAll).bind(collectionId)] : []),
    db.prepare(reveal).bind(id, collectionId),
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

/** Queues a collection's published chunks, a batch at a time. The rest are queued as they are published. */
export async function queueEverything(
  db: D1Database,
  { id, collectionId }: Pick<Generation, "id" | "collectionId">,
): Promise<void> {
  // The plus turns an index off, so that the revisions come in the order of their ids and nothing has to be sorted.
  const batch = `SELECT k.id FROM revisions r CROSS JOIN documents d ON d.id = r.document_id
    CROSS JOIN chunks k ON k.id >= max(?3, ${firstId("r.id")}) AND k.id < ${firstId("r.id")} + ${QUEUED_CHUNKS}
    WHERE +r.collection_id = ?1 AND r.id >= ?2 AND r.state IN ('reading', 'read')
    ORDER BY r.id, k.id LIMIT ${QUEUE_ROWS_AT_ONCE}`;
  const queue = `INSERT OR IGNORE INTO unembedded (generation_id, chunk_id) SELECT ?4, id FROM (${batch})`;
  const nextStart = `SELECT max(id) + 1 AS start FROM (${batch}) HAVING count(*) = ${QUEUE_ROWS_AT_ONCE}`;
  for (let start: number | undefined = 0; start !== undefined; ) {
    const place: number[] = [collectionId, revisionOf(start), start];
    const statements = [db.prepare(queue).bind(...place, id), db.prepare(nextStart).bind(...place)];
    start = (await transact<{ start: number }>(db, statements))[0]?.start;
  }
}

/** Deletes a batch of its queue, and the generation itself with the last. Says whether any is left. */
export async function deleteGeneration(db: D1Database, id: number): Promise<boolean> {
  const queued = "SELECT chunk_id FROM unembedded WHERE generation_id = ?1";
  const statements = [
    `DELETE FROM unembedded WHERE generation_id = ?1 AND chunk_id IN (${queued} LIMIT ${QUEUE_ROWS_AT_ONCE})`,
    `DELETE FROM generations WHERE id = ?1 AND NOT EXISTS (${queued})`,
    `${queued} LIMIT 1`,
  ].map((sql) => db.prepare(sql).bind(id));
  return (await transact(db, statements)).length > 0;
}

const retireBuilding = (db: D1Database, collectionId: number): D1PreparedStatement[] =>
  [
    "UPDATE generations SET state = 'retired' WHERE collection_id = ? AND state = 'building'",
    "UPDATE collections SET version = version + 1 WHERE id = ?",
  ].map((sql) => db.prepare(sql).bind(collectionId));
