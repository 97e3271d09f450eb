import type { RevisionChunks } from "../../chunk-id.ts";
import { forgetDocuments, forgetSomeTurns } from "../conversations/forget.ts";
import { releasePasswords } from "../indexing/reading.ts";
import { all, forRows, LISTED, ofRevision, transact } from "../sql.ts";
import { listWithMembers } from "./members.ts";

// Deleting hides a thing at once, in one transaction. The Ingestor then purges it from the indexes, D1 and R2.

/** The edge ends a query after 30 s. */
const DOCUMENTS_AT_ONCE = 1000;

export interface Discarded extends RevisionChunks {
  collectionId: number;
}

/** Their members go with them. Gives the ids of those of `named` that existed. */
export async function deleteDocuments(db: D1Database, named: string[]): Promise<string[]> {
  const ids = await listWithMembers(db, named);
  const rows = await transact<{ id: string }>(db, [
    ...forgetDocuments(db, ids),
    ...forRows(db, `UPDATE revisions SET state = 'retired' WHERE document_id IN ${LISTED}`, ids),
    ...forRows(db, `DELETE FROM documents WHERE id IN ${LISTED} RETURNING id`, ids),
  ]);
  return [...new Set(rows.map(({ id }) => id)).intersection(new Set(named))];
}

/** Only hides it, however large it is. `emptyCollection` does the rest. */
export async function deleteCollection(db: D1Database, id: number): Promise<void> {
  const statements = [
    "UPDATE generations SET state = 'retired' WHERE collection_id = ?",
    "UPDATE collections SET name = NULL, version = version + 1 WHERE id = ?",
  ];
  await db.batch(statements.map((sql) => db.prepare(sql).bind(id)));
}

/** Deletes a batch of a hidden collection's documents and conversations, and says whether any are left. */
export async function emptyCollection(db: D1Database, id: number): Promise<boolean> {
  const documents = `SELECT id FROM documents WHERE collection_id = ?1 ORDER BY path LIMIT ${DOCUMENTS_AT_ONCE}`;
  const statements = [
    `UPDATE revisions SET state = 'retired' WHERE document_id IN (${documents})`,
    `DELETE FROM documents WHERE id IN (${documents})`,
    `SELECT 1 WHERE EXISTS (SELECT 1 FROM documents WHERE collection_id = ?1)
      OR EXISTS (SELECT 1 FROM conversations WHERE collection_id IN (?1, -?1))`,
  ];
  const left = await transact(db, [...forgetSomeTurns(db, id), ...statements.map((sql) => db.prepare(sql).bind(id))]);
  return left.length > 0;
}

/** Retired revisions, and failed ones that still have text. Beyond the first, they have `mostChunks` in all. */
export async function discardedRevisions(db: D1Database, limit: number, mostChunks: number): Promise<Discarded[]> {
  const sql = `SELECT id AS revision, collection_id AS collectionId, chunks FROM revisions
    WHERE state = 'retired' OR (state = 'failed' AND sections > 0) LIMIT ?`;
  let chunks = 0;
  return (await all<Discarded>(db.prepare(sql).bind(limit))).filter((revision, index) => {
    chunks += revision.chunks;
    return index === 0 || chunks <= mostChunks;
  });
}

/** A failed revision keeps its row and its original, so that it can say why and be tried again. */
export async function purgeRevisions(db: D1Database, revisions: number[]): Promise<void> {
  const rowsOf = (table: string): string =>
    `DELETE FROM ${table} WHERE id IN (SELECT t.id FROM json_each(?1) CROSS JOIN ${table} t ON ${ofRevision("t.id", "value")})`;
  const unsharedOriginals = `SELECT original FROM revisions r WHERE id IN ${LISTED} AND state = 'retired'
    AND NOT EXISTS (SELECT 1 FROM revisions WHERE document_id = r.document_id AND original = r.original
      AND NOT (state = 'retired' AND id IN ${LISTED}))`;
  const statements = [
    `DELETE FROM unembedded WHERE (generation_id, chunk_id) IN (SELECT u.generation_id, u.chunk_id FROM json_each(?1)
      CROSS JOIN revisions r ON r.id = value CROSS JOIN generations g ON g.collection_id = r.collection_id
      CROSS JOIN unembedded u ON u.generation_id = g.id AND ${ofRevision("u.chunk_id", "r.id")})`,
    rowsOf("chunks"),
    rowsOf("sections"),
    `INSERT OR REPLACE INTO loose_objects (key, expires_at)
      SELECT original, 0 FROM (${unsharedOriginals}) WHERE original NOT IN (SELECT key FROM inline_originals)`,
    `DELETE FROM inline_originals WHERE key IN (${unsharedOriginals})`,
    `DELETE FROM revisions WHERE id IN ${LISTED} AND state = 'retired'`,
    `UPDATE revisions SET sections = 0, characters = 0, chunks = 0, published = 0 WHERE id IN ${LISTED}`,
  ];
  await transact(db, [...releasePasswords(db, revisions), ...statements.flatMap((sql) => forRows(db, sql, revisions))]);
}

export async function deletedCollections(db: D1Database): Promise<number[]> {
  return (await all<{ id: number }>(db.prepare("SELECT id FROM collections WHERE name IS NULL"))).map(({ id }) => id);
}

export async function purgeCollection(db: D1Database, id: number): Promise<void> {
  await db.prepare("DELETE FROM collections WHERE id = ?").bind(id).run();
}
