import { ordinalOf, revisionOf } from "../../chunk-id.ts";
import type { KeywordEntry } from "../../keywords/types.ts";
import { type Label, labelsOf } from "../../text/labels.ts";
import { goLive } from "../documents/revisions.ts";
import { all, firstId, forRows, transact } from "../sql.ts";

export interface UnpublishedChunk extends KeywordEntry {
  collectionId: number;
  /** Set when a keyword index is being rebuilt: the vectors are seen to already. */
  isLive: number;
  /** An earlier chunk that was embedded from the same text. */
  twin: number | null;
}

interface Row extends Omit<UnpublishedChunk, "labels"> {
  author: string | null;
  /** Only in a revision's first row, since it may be far longer than a chunk. */
  metadata: string | null;
}

/** A new reading is left until it is whole, since it may turn out to be the same as the old. */
export async function unpublishedChunks(db: D1Database, limit: number): Promise<UnpublishedChunk[]> {
  const sql = `SELECT k.id, r.collection_id AS collectionId, d.path, r.title, k.heading, k.page, k.text,
      r.author, iif(k.id = ${firstId("r.id")} + r.published, r.metadata, NULL) AS metadata,
      r.id IS d.live_revision AS isLive,
      (SELECT max(id) FROM chunks WHERE hash = k.hash AND id < ${firstId("r.id")}) AS twin
    FROM revisions r INDEXED BY revisions_unpublished CROSS JOIN documents d ON d.id = r.document_id
    CROSS JOIN chunks k ON k.id >= ${firstId("r.id")} + r.published AND k.id < ${firstId("r.id")} + r.chunks
    WHERE r.published < r.chunks AND r.state IN ('reading', 'read') AND (r.replaces IS NULL OR r.state = 'read')
    ORDER BY r.id, k.id LIMIT ?`;
  let labels: Label[] = [];
  return (await all<Row>(db.prepare(sql).bind(limit))).map(({ author, metadata, ...chunk }) => {
    if (metadata !== null) labels = labelsOf(author, JSON.parse(metadata));
    return { ...chunk, labels };
  });
}

/** Records that these chunks are in the keyword index, and queues what each generation, by its id, lacks of them. */
export async function markPublished(db: D1Database, ids: number[], lacking: Map<number, number[]>): Promise<void> {
  const counts = new Map(ids.map((id) => [revisionOf(id), ordinalOf(id) + 1]));
  const queue = "INSERT OR IGNORE INTO unembedded (generation_id, chunk_id) SELECT ?2, value FROM json_each(?1)";
  await transact(db, [
    ...[...lacking].flatMap(([generation, chunks]) => forRows(db, queue, chunks, generation)),
    ...forRows(db, "UPDATE revisions SET published = value ->> 1 FROM json_each(?1) WHERE revisions.id = value ->> 0", [
      ...counts,
    ]),
    ...goLive(db, [...counts.keys()]),
  ]);
}

export async function unpublishCollection(db: D1Database, collectionId: number): Promise<void> {
  await db
    .prepare("UPDATE revisions SET published = 0 WHERE collection_id = ? AND published > 0")
    .bind(collectionId)
    .run();
}
