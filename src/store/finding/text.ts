import type { ScanWords } from "../../api/scans.ts";
import { chunkId } from "../../chunk-id.ts";
import { STATED } from "../documents/descriptions.ts";
import { IS_SHOWN } from "../documents/state.ts";
import type { Description, StoredSection } from "../indexing/reading.ts";
import { all, ofRevision } from "../sql.ts";

const SECTIONS_AT_ONCE = 200;
const CHARACTERS_AT_ONCE = 1_000_000;

/** The version of a document that its text, file and passages belong to: the live one, or else the latest. */
export interface ShownRevision {
  id: number;
  collection: string;
  path: string;
  original: string;
  bytes: number;
  mediaType: string | null;
  isLive: number;
  error: string | null;
}

export function findShownRevision(db: D1Database, documentId: string): Promise<ShownRevision | null> {
  return db
    .prepare(`SELECT r.id, d.path, r.original, r.bytes, r.media_type AS mediaType, r.id IS d.live_revision AS isLive, r.error,
        (SELECT name FROM collections WHERE id = d.collection_id) AS collection
      FROM documents d JOIN revisions r ON r.id = coalesce(d.live_revision, d.latest_revision)
      WHERE d.id = ? AND ${IS_SHOWN}`)
    .bind(documentId)
    .first();
}

export interface SectionRow {
  page: number | null;
  ocr: number;
  blocks: string;
  text: string;
  words: string | null;
}

export const sectionOf = ({ page, ocr, blocks, text, words }: SectionRow): StoredSection => ({
  page,
  text,
  blocks: JSON.parse(blocks),
  ocr: Boolean(ocr),
  words: words === null ? undefined : JSON.parse(words),
});

/** A revision's sections from the ordinal `from` on, fetched a few at a time. Fails if the revision goes meanwhile. */
export async function* readSections(db: D1Database, revision: number, from = 0): AsyncGenerator<StoredSection> {
  type Row = SectionRow & { total: number };
  const sql = `SELECT s.page, s.ocr, s.blocks, s.text, s.words, r.sections AS total FROM revisions r CROSS JOIN sections s
    WHERE r.id = ?1 AND ${ofRevision("s.id", "?1")} AND s.id >= ?2 AND s.id < ?2 + ${SECTIONS_AT_ONCE}
      AND s.start < (SELECT start FROM sections WHERE id = ?2) + ${CHARACTERS_AT_ONCE} ORDER BY s.id`;
  for (let ordinal = from, total = Number.POSITIVE_INFINITY; ordinal < total; ) {
    const rows = await all<Row>(db.prepare(sql).bind(revision, chunkId(revision, ordinal)));
    if (!rows[0] && ordinal === from) return;
    if (!rows[0]) throw new Error("The document was replaced or deleted while its text was being read");
    total = rows[0].total;
    ordinal += rows.length;
    for (const row of rows) yield sectionOf(row);
  }
}

export async function readScanWords(db: D1Database, revision: number, page: number): Promise<ScanWords | null> {
  const sql = `SELECT words FROM sections WHERE ${ofRevision("id", "?1")} AND page = ?2 AND words IS NOT NULL`;
  const json = await db.prepare(sql).bind(revision, page).first<string>("words");
  return json && JSON.parse(json);
}

/** A column for a query over `revisions r`. */
export const DESCRIPTION_JSON = `json_object('format', r.format, 'mediaType', r.media_type, 'stated', json(${STATED}),
  'pages', r.pages, 'warnings', json(r.warnings),
  'awaitsVision', json(iif(r.awaits_vision, 'true', 'false')))`;

export async function readDescription(db: D1Database, revision: number): Promise<Description | null> {
  const json = await db
    .prepare(`SELECT ${DESCRIPTION_JSON} AS json FROM revisions r WHERE id = ?`)
    .bind(revision)
    .first<string>("json");
  return json && JSON.parse(json);
}
