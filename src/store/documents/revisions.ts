import { READER_VERSION } from "../../reader-version.ts";
import { all, forRows, LISTED, LISTED_IDS, transact } from "../sql.ts";
import { SHOWN_COLUMNS } from "./descriptions.ts";

/**
 * Makes each document's newest revision its latest, and retires those that are neither latest, live, nor a new reading of
 * the latest.
 * `documents` is a query for their ids, which reads `rows` as `forRows` does.
 */
export function adoptNewest(
  db: D1Database,
  documents: string,
  rows: unknown[],
  ...parameters: unknown[]
): D1PreparedStatement[] {
  return [
    `UPDATE documents SET latest_revision = (SELECT max(id) FROM revisions WHERE document_id = documents.id
        AND replaces IS NULL)
      WHERE id IN (${documents})`,
    retireUnused(documents),
  ].flatMap((sql) => forRows(db, sql, rows, ...parameters));
}

/** Puts those of these revisions that are wholly searchable in the place of their predecessors. */
export function goLive(db: D1Database, revisions: number[]): D1PreparedStatement[] {
  const finished = `SELECT document_id FROM revisions WHERE id IN ${LISTED} AND state = 'read' AND published = chunks`;
  return [
    `UPDATE documents SET live_revision = latest_revision WHERE id IN (${finished})
      AND EXISTS (SELECT 1 FROM revisions WHERE id = latest_revision AND state = 'read' AND published = chunks)`,
    retireUnused(finished),
  ].flatMap((sql) => forRows(db, sql, revisions));
}

const retireUnused = (
  documents: string,
): string => `UPDATE revisions SET state = 'retired' WHERE document_id IN (${documents})
  AND NOT EXISTS (SELECT 1 FROM documents WHERE id = document_id
    AND (revisions.id IN (latest_revision, live_revision) OR revisions.replaces = latest_revision))`;

export interface Redo {
  /** Extracts the original again. Otherwise the text that was extracted before is only chunked and indexed again. */
  extract: boolean;
  encoding?: string;
  /** A loose object's key. */
  passwordKey?: string;
}

/** Gives each document a new revision of the same original. `documents` is as in `adoptNewest`. */
export function redo(
  db: D1Database,
  documents: string,
  rows: unknown[],
  { extract, encoding, passwordKey }: Redo,
): D1PreparedStatement[] {
  const keepsText = "NOT ?3 AND (r.id = d.live_revision OR r.text_from = 'live')";
  const insert = `INSERT INTO revisions (document_id, collection_id, created_at, uploaded_at, original, bytes, sha256,
      options, password_key, text_from, reader, format, ${SHOWN_COLUMNS})
    SELECT d.id, d.collection_id, ?2, r.uploaded_at, r.original, r.bytes, r.sha256,
      iif(?4 IS NULL, r.options, json_set(r.options, '$.encoding', ?4)), coalesce(?5, r.password_key),
      iif(${keepsText}, 'live', 'original'), iif(${keepsText}, r.reader, ${READER_VERSION}),
      r.format, ${SHOWN_COLUMNS}
    FROM documents d JOIN revisions r ON r.id = d.latest_revision WHERE d.id IN (${documents})`;
  const handOverPassword = `UPDATE revisions SET password_key = NULL
    WHERE ?2 IS NULL AND id IN (SELECT latest_revision FROM documents WHERE id IN (${documents}))`;
  const ownPassword = `DELETE FROM loose_objects WHERE key = ?2 AND EXISTS (SELECT 1 FROM documents WHERE id IN (${documents}))`;
  return [
    ...forRows(db, insert, rows, Date.now(), Number(extract), encoding ?? null, passwordKey ?? null),
    ...[handOverPassword, ownPassword].flatMap((sql) => forRows(db, sql, rows, passwordKey ?? null)),
    ...adoptNewest(db, documents, rows),
  ];
}

export async function redoDocuments(db: D1Database, ids: string[], how: Redo): Promise<void> {
  await transact(db, redo(db, LISTED_IDS, ids, how));
}

/** Failed documents are left alone: new chunks would not mend them. */
export const rechunkCollection = (db: D1Database, name: string): D1PreparedStatement[] =>
  redo(
    db,
    `SELECT d.id FROM collections c JOIN documents d ON d.collection_id = c.id JOIN revisions r ON r.id = d.latest_revision
      WHERE c.name IN ${LISTED} AND r.state <> 'failed'`,
    [name],
    { extract: false },
  );

export async function documentsAwaitingVision(db: D1Database): Promise<string[]> {
  const sql = `SELECT d.id FROM revisions r CROSS JOIN documents d ON d.id = r.document_id AND d.latest_revision = r.id
    WHERE r.awaits_vision AND r.state <> 'reading'`;
  return (await all<{ id: string }>(db.prepare(sql))).map(({ id }) => id);
}
