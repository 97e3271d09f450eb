import { openingOf } from "./documents/descriptions.ts";
import { DESCRIPTION_JSON, type SectionRow, sectionOf } from "./finding/text.ts";
import type { Checkpointed, Describable, Description, StoredSection } from "./indexing/reading.ts";
import { all, forRows, LISTED, ofRevision, transact } from "./sql.ts";

/** A revision that a document shows or answers from. */
export interface CurrentRevision {
  id: number;
  documentId: string;
  path: string;
  origin: string | null;
  parentPath: string | null;
  uploadedAt: string;
  options: string;
  corrections: string;
  original: string;
  bytes: number;
  isLive: boolean;
  reader: number;
  sections: number;
  characters: number;
  chunks: number;
  description: Description;
}

export type PlacedSection = StoredSection & { id: number; start: number };

export interface PlacedChunk {
  id: number;
  start: number;
  text: string;
  heading: string | null;
}

/** Of the next `limit` documents by path: the live revision, then a newer one if that hasn't gone live. */
export async function currentRevisions(
  db: D1Database,
  collectionId: number,
  after: string,
  limit: number,
): Promise<CurrentRevision[]> {
  type Row = Omit<CurrentRevision, "isLive" | "description"> & { isLive: number; description: string };
  const sql = `SELECT r.id, d.id AS documentId, d.path, d.origin, r.uploaded_at AS uploadedAt, r.options, r.original, r.bytes,
      (SELECT path FROM documents WHERE id = d.parent_id) AS parentPath,
      d.corrections, r.id IS d.live_revision AS isLive, r.reader, r.sections, r.characters, r.chunks,
      ${DESCRIPTION_JSON} AS description
    FROM (SELECT * FROM documents WHERE collection_id = ? AND path > ? ORDER BY path LIMIT ?) d
    CROSS JOIN revisions r ON r.id IN (d.live_revision, d.latest_revision) ORDER BY d.path, r.id`;
  const rows = await all<Row>(db.prepare(sql).bind(collectionId, after, limit));
  return rows.map((row) => ({ ...row, isLive: Boolean(row.isLive), description: JSON.parse(row.description) }));
}

/** The revisions' sections that start from `from` and before `to`, with their chunks, in order. */
export async function textBetween(
  db: D1Database,
  revisions: number[],
  from: number,
  to: number,
): Promise<{ sections: PlacedSection[]; chunks: PlacedChunk[] }> {
  type Row = Omit<PlacedSection, keyof SectionRow> & SectionRow;
  const select = (columns: string, table: string, start: number, end: number): D1PreparedStatement =>
    db
      .prepare(`SELECT t.id, t.start, t.text, ${columns} FROM json_each(?1) CROSS JOIN ${table} t ON ${ofRevision("t.id", "value")}
        WHERE t.start >= ?2 AND t.start < ?3 ORDER BY t.id`)
      .bind(JSON.stringify(revisions), start, end);
  const rows = await all<Row>(select("t.page, t.ocr, t.blocks, t.words", "sections", from, to));
  if (rows.length === 0) return { sections: [], chunks: [] };
  const start = Math.min(...rows.map((row) => row.start));
  const end = Math.max(...rows.map((row) => row.start + row.text.length));
  return {
    sections: rows.map((row) => ({ id: row.id, start: row.start, ...sectionOf(row) })),
    chunks: await all(select("t.heading", "chunks", start, end)),
  };
}

export async function hasDocuments(db: D1Database, collection: string): Promise<boolean> {
  const sql = "SELECT 1 FROM documents WHERE collection_id = (SELECT id FROM collections WHERE name = ?) LIMIT 1";
  return (await db.prepare(sql).bind(collection).first()) !== null;
}

/** By path, the revisions that wait for an archive's text. */
export async function importingRevisions(
  db: D1Database,
  collectionId: number,
  paths: string[],
): Promise<Map<string, Checkpointed & Describable>> {
  const sql = `SELECT d.path, r.id, r.sections, r.characters, r.chunks, NULL AS passwordKey,
      r.uploaded_at AS uploadedAt, d.corrections, ${openingOf("r.id")} AS opening
    FROM documents d JOIN revisions r ON r.id = d.latest_revision
    WHERE d.collection_id = ?2 AND d.path IN ${LISTED} AND r.state = 'reading' AND r.text_from = 'import'`;
  const rows = await transact<Checkpointed & Describable>(db, forRows(db, sql, paths, collectionId));
  return new Map(rows.map((row) => [row.path, row]));
}
