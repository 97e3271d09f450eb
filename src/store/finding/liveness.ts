import { all, LISTED } from "../sql.ts";

/** Those of the revisions that searches see. An index also holds those that are being added or removed. */
export async function liveAmong(db: D1Database, revisions: number[]): Promise<Set<number>> {
  const sql = `SELECT r.id FROM revisions r CROSS JOIN documents d ON d.id = r.document_id AND d.live_revision = r.id
    WHERE r.id IN ${LISTED}`;
  const rows = await all<{ id: number }>(db.prepare(sql).bind(JSON.stringify(revisions)));
  return new Set(rows.map(({ id }) => id));
}
