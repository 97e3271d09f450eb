import type { Passage } from "../../api/search.ts";
import { CHUNKS_PER_REVISION } from "../../chunk-id.ts";
import { displayTitle } from "../../text/title.ts";
import { all } from "../sql.ts";

export interface FoundPassage extends Passage {
  chunkId: number;
}

interface Row
  extends Pick<FoundPassage, "chunkId" | "documentId" | "path" | "page" | "heading" | "start" | "text" | "url"> {
  title: string | null;
  ocr: number;
}

const LIVE_PASSAGES = `SELECT k.id AS chunkId, d.id AS documentId, d.path, r.title, k.page, k.heading, k.start, k.text, k.ocr,
    iif(json_type(r.metadata, '$.url') = 'text', r.metadata ->> 'url', NULL) AS url
  FROM json_each(?1) wanted CROSS JOIN chunks k ON k.id = wanted.value
  CROSS JOIN revisions r ON r.id = k.id / ${CHUNKS_PER_REVISION}
  CROSS JOIN documents d ON d.id = r.document_id AND d.live_revision = r.id`;

/** As many as `LIVE_PASSAGES` has columns. */
const ROW_OF_NULLS = Array(10).fill("NULL").join();

/** Those of the chunks that belong to a live revision, in the order given, with a score of zero. */
export async function readPassages(db: D1Database, chunkIds: number[]): Promise<FoundPassage[]> {
  return (await all<Row>(db.prepare(LIVE_PASSAGES).bind(JSON.stringify(chunkIds)))).map(fromRow);
}

/** The same, unless the collection has changed or gone since this copy of it was read. One query tells both. */
export async function readPassagesIfCurrent(
  db: D1Database,
  chunkIds: number[],
  { id, name, version }: { id: number; name: string; version: number },
): Promise<FoundPassage[] | null> {
  const sql = `${LIVE_PASSAGES} UNION ALL SELECT ${ROW_OF_NULLS}
    WHERE NOT EXISTS (SELECT 1 FROM collections WHERE id = ?2 AND name = ?3 AND version = ?4)`;
  const rows = await all<Row>(db.prepare(sql).bind(JSON.stringify(chunkIds), id, name, version));
  return rows.some((row) => row.chunkId === null) ? null : rows.map(fromRow);
}

const fromRow = ({ chunkId, documentId, path, title, page, heading, start, text, ocr, url }: Row): FoundPassage => ({
  chunkId,
  id: String(chunkId),
  documentId,
  path,
  title: displayTitle(title, path),
  page,
  heading,
  start,
  end: start + text.length,
  text,
  score: 0,
  ocr: ocr === 1,
  url,
});
