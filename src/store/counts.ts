import { DOCUMENTS, STATUS } from "./document-state.ts";
import { all } from "./sql.ts";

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
  return all(
    db.prepare(`SELECT collection, sum(documents) AS documents, sum(chunks) AS chunks,
        sum(documents * (status NOT IN ('ready', 'failed'))) AS pending,
        sum(documents * (status = 'waiting')) AS waiting, sum(documents * (status = 'failed')) AS failed
      FROM (SELECT c.name AS collection, ${STATUS} AS status, count(*) AS documents,
          sum(iif(d.live_revision = r.id, r.chunks, coalesce((SELECT chunks FROM revisions WHERE id = d.live_revision), 0))) AS chunks
        FROM ${DOCUMENTS} GROUP BY 1, 2)
      GROUP BY collection`),
  );
}

/** How many chunks each generation still has to embed, by its id. */
export async function countQueued(db: D1Database): Promise<Map<number, number>> {
  const sql = "SELECT generation_id AS id, count(*) AS chunks FROM unembedded WHERE refusal IS NULL GROUP BY 1";
  return new Map((await all<{ id: number; chunks: number }>(db.prepare(sql))).map(({ id, chunks }) => [id, chunks]));
}
