import { CHUNKS_PER_REVISION } from "../../chunk-id.ts";
import { CHANGED_IN, READER_VERSION } from "../../reader-version.ts";
import { SHOWN_COLUMNS } from "../documents/descriptions.ts";
import { goLive } from "../documents/revisions.ts";
import { type SectionRow, sectionOf } from "../finding/text.ts";
import { all, firstId, forRows, LISTED, ofRevision, transact } from "../sql.ts";
import type { StoredSection } from "./reading.ts";

// A new reading is a revision that `replaces` a document's latest, and that nothing shows until it is adopted. Any
// other change to the document retires it.

const IS_NEW_READING = "replaces IS NOT NULL AND state <> 'retired'";

/** The revisions `r` that an older reader made, that are at rest, and whose new reading hasn't begun. */
const OUTDATED = `revisions r INDEXED BY revisions_by_reader
  CROSS JOIN documents d ON d.id = r.document_id AND d.latest_revision = r.id
  WHERE r.reader < ${READER_VERSION} AND (r.state = 'failed' OR r.id = d.live_revision)
    AND NOT EXISTS (SELECT 1 FROM revisions WHERE replaces = r.id AND ${IS_NEW_READING})`;

const BY_VISION = "ocr AND words IS NULL";

export interface Rereadings {
  underWay: number;
  hasOutdated: number;
  hasAdrift: number;
}

export async function surveyRereadings(db: D1Database): Promise<Rereadings> {
  const sql = `SELECT (SELECT count(*) FROM revisions WHERE ${IS_NEW_READING}) AS underWay,
    EXISTS (SELECT 1 FROM ${OUTDATED}) AS hasOutdated, EXISTS (SELECT 1 FROM turn_passages WHERE is_adrift) AS hasAdrift`;
  return (await db.prepare(sql).first()) as Rereadings;
}

/** Whether the embedder is at work on anything but new readings. */
export async function isEmbeddingUploads(db: D1Database): Promise<boolean> {
  const sql = `SELECT 1 FROM collections c CROSS JOIN generations g ON g.collection_id = c.id AND g.state <> 'retired'
    CROSS JOIN unembedded u ON u.generation_id = g.id AND u.refusal IS NULL
    CROSS JOIN revisions r ON r.id = u.chunk_id / ${CHUNKS_PER_REVISION}
    WHERE c.pause_code IS NULL AND r.replaces IS NULL LIMIT 1`;
  return (await db.prepare(sql).first()) !== null;
}

/** Takes the next outdated revisions. Those with nothing to gain are only marked as current. */
export async function beginRereadings(db: D1Database, limit: number): Promise<void> {
  const mayGain = `iif(r.state = 'failed', r.error_code NOT IN ('password_required', 'wrong_password'),
    r.reader < (SELECT value FROM json_each(?2) WHERE key = r.format)
      AND EXISTS (SELECT 1 FROM sections WHERE ${ofRevision("id", "r.id")} AND NOT (${BY_VISION})))`;
  const next = db.prepare(`SELECT r.id, ${mayGain} AS mayGain FROM ${OUTDATED} LIMIT ?1`);
  const outdated = await all<{ id: number; mayGain: number | null }>(next.bind(limit, JSON.stringify(CHANGED_IN)));
  const ids = (gain: boolean): number[] => outdated.flatMap(({ id, mayGain }) => (Boolean(mayGain) === gain ? id : []));
  // It keeps `created_at`, by which a document is known to be waiting for the embedder.
  const copied = `document_id, collection_id, created_at, uploaded_at, original, bytes, sha256, options, ${SHOWN_COLUMNS}`;
  const begin = `INSERT INTO revisions (reader, replaces, ${copied})
    SELECT ${READER_VERSION}, id, ${copied} FROM revisions WHERE id IN ${LISTED} AND state <> 'retired'`;
  await transact(db, [
    ...forRows(db, begin, ids(true)),
    ...forRows(db, `UPDATE revisions SET reader = ${READER_VERSION} WHERE id IN ${LISTED}`, ids(false)),
  ]);
}

const lacksVectors = (revision: string): string =>
  `EXISTS (SELECT 1 FROM unembedded WHERE generation_id = g.id AND ${ofRevision("chunk_id", revision)} AND refusal IS NULL)`;

const SAME_COLUMNS = ["sections", "characters", "format", "pages", "warnings", "stated", "awaits_vision"];
const IS_SAME = `${SAME_COLUMNS.map((column) => `fresh.${column} IS old.${column}`).join(" AND ")} AND NOT EXISTS (
  SELECT 1 FROM sections a CROSS JOIN sections b ON b.id = a.id - ${firstId("fresh.id")} + ${firstId("old.id")}
  WHERE ${ofRevision("a.id", "fresh.id")} AND (a.text <> b.text OR a.blocks <> b.blocks))`;

/** A readable document waits until the new text has vectors wherever the old has, so that its status stays. */
const VERDICT = `CASE
  WHEN fresh.state = 'failed' THEN iif(old.state = 'failed' AND fresh.error_code <> 'password_required', 'adopt', 'drop')
  WHEN old.state = 'read' AND fresh.published = 0 AND ${IS_SAME} THEN 'drop'
  WHEN fresh.published < fresh.chunks THEN 'wait'
  WHEN old.state = 'read' AND EXISTS (SELECT 1 FROM generations g WHERE g.collection_id = old.collection_id
    AND g.state <> 'retired' AND ${lacksVectors("fresh.id")} AND NOT ${lacksVectors("old.id")}) THEN 'wait'
  ELSE 'adopt' END`;

/** Adopts the new readings that are ready, and drops those that failed or changed nothing. Gives how many that was. */
export async function settleRereadings(db: D1Database): Promise<number> {
  const ended = await all<{ id: number; verdict: "adopt" | "drop" | "wait" }>(
    db.prepare(`SELECT fresh.id, ${VERDICT} AS verdict
      FROM (SELECT * FROM revisions INDEXED BY revisions_replacing WHERE ${IS_NEW_READING}) fresh
      CROSS JOIN revisions old ON old.id = fresh.replaces WHERE fresh.state <> 'reading'`),
  );
  const [adopted = [], dropped = []] = ["adopt", "drop"].map((wanted) =>
    ended.flatMap(({ id, verdict }) => (verdict === wanted ? id : [])),
  );
  const listed = `id IN ${LISTED} AND ${IS_NEW_READING}`;
  const replaced = `SELECT replaces FROM revisions WHERE ${listed}`;
  const drop = [
    `UPDATE revisions SET reader = ${READER_VERSION} WHERE id IN (${replaced})`,
    `UPDATE revisions SET state = 'retired' WHERE ${listed}`,
  ];
  const adopt = [
    `UPDATE revisions SET is_reread = 1 WHERE ${listed}
      AND replaces = (SELECT live_revision FROM documents WHERE id = document_id)`,
    `UPDATE turn_passages SET is_adrift = 1
      WHERE role <> 'dropped' AND document_id IN (SELECT document_id FROM revisions WHERE ${listed} AND is_reread)`,
    `UPDATE documents SET latest_revision = fresh.id FROM (SELECT id, document_id FROM revisions WHERE ${listed}) fresh
      WHERE documents.id = fresh.document_id`,
    `UPDATE revisions SET state = 'retired' WHERE id IN (${replaced})`,
    `UPDATE revisions SET replaces = NULL WHERE ${listed}`,
  ];
  await transact(db, [
    ...drop.flatMap((sql) => forRows(db, sql, dropped)),
    ...adopt.flatMap((sql) => forRows(db, sql, adopted)),
    ...goLive(db, adopted),
  ]);
  return adopted.length + dropped.length;
}

/** By page, the ids of a revision's sections that a vision model read. */
export async function visionSections(db: D1Database, revision: number): Promise<Map<number | null, number>> {
  const sql = `SELECT page, id FROM sections WHERE ${ofRevision("id", "?1")} AND ${BY_VISION}`;
  const rows = await all<{ page: number | null; id: number }>(db.prepare(sql).bind(revision));
  return new Map(rows.map(({ page, id }) => [page, id]));
}

export async function readSection(db: D1Database, id: number): Promise<StoredSection | null> {
  const select = db.prepare("SELECT page, ocr, blocks, text, words FROM sections WHERE id = ?");
  const row = await select.bind(id).first<SectionRow>();
  return row && sectionOf(row);
}
