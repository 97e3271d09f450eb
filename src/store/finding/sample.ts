import { all, firstId } from "../sql.ts";

const DOCUMENTS_SAMPLED = 24;

/** The middle chunk of some of a collection's documents. Their ids are random, so the first are a fair sample. */
export async function sampleTexts(db: D1Database, collectionId: number): Promise<string[]> {
  const statement = db.prepare(`SELECT k.text FROM (
      SELECT live_revision FROM documents WHERE collection_id = ? AND live_revision IS NOT NULL ORDER BY id LIMIT ?
    ) d JOIN revisions r ON r.id = d.live_revision JOIN chunks k ON k.id = ${firstId("r.id")} + r.chunks / 2`);
  return (await all<{ text: string }>(statement.bind(collectionId, DOCUMENTS_SAMPLED))).map(({ text }) => text);
}
