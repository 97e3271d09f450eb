import { all } from "../sql.ts";
import { STATUS, UNSETTLED_DOCUMENTS } from "./state.ts";

export interface Counts {
  collection: string;
  documents: number;
  /** Of live revisions. */
  chunks: number;
  pending: number;
  waiting: number;
  failed: number;
}

/** One row for each collection that has documents. */
export function countDocuments(db: D1Database): Promise<Counts[]> {
  // A revision that is read and published has gone live. Only the others need a look at their document.
  const isLive = "published = chunks OR r.id = (SELECT live_revision FROM documents WHERE id = document_id)";
  const tallies = `SELECT collection_id AS id, 'documents' AS kind, count(*) AS amount FROM documents GROUP BY 1
    UNION ALL SELECT collection_id, 'chunks', sum(chunks) FROM revisions r WHERE state = 'read' AND replaces IS NULL
      AND (${isLive}) GROUP BY 1
    UNION ALL SELECT c.id, ${STATUS}, count(*) FROM ${UNSETTLED_DOCUMENTS} GROUP BY 1, 2`;
  const total = (...kinds: string[]): string => `sum(amount * (kind IN ('${kinds.join("', '")}')))`;
  return all(
    db.prepare(`SELECT name AS collection, ${total("documents")} AS documents, ${total("chunks")} AS chunks,
        ${total("queued", "indexing", "waiting")} AS pending, ${total("waiting")} AS waiting, ${total("failed")} AS failed
      FROM (${tallies}) JOIN collections USING (id) WHERE name IS NOT NULL GROUP BY id`),
  );
}

/** How many chunks each generation still has to embed, by its id. */
export async function countQueued(db: D1Database): Promise<Map<number, number>> {
  const sql = "SELECT generation_id AS id, count(*) AS chunks FROM unembedded WHERE refusal IS NULL GROUP BY 1";
  return new Map((await all<{ id: number; chunks: number }>(db.prepare(sql))).map(({ id, chunks }) => [id, chunks]));
}
