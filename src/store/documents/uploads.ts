import type { Metadata } from "../../api/common.ts";
import type { Corrections, Document } from "../../api/documents.ts";
import { READER_VERSION } from "../../reader-version.ts";
import { createCollection } from "../collections.ts";
import { forRows, LISTED } from "../sql.ts";
import { SHOWN_COLUMNS, type Shown, shownValues } from "./descriptions.ts";
import { selectByPaths, transactForDocuments } from "./documents.ts";
import type { Parent } from "./members.ts";
import { adoptNewest } from "./revisions.ts";

/** What came with an upload, beside its bytes. The same bytes with other options make a new revision. */
export interface UploadOptions {
  title?: string;
  metadata?: Metadata;
  encoding?: string;
}

/** What a document keeps when it is restored from an archive. */
export interface Archived {
  id: string;
  uploadedAt: string;
  /** Its text and vectors follow, so the original isn't read. */
  hasText: boolean;
  /** The version that read that text. The first release's archives don't say. */
  reader?: number;
  corrections?: Corrections;
}

export interface StoredUpload {
  path: string;
  origin?: string;
  options: UploadOptions;
  bytes: number;
  sha256: string;
  /** A loose object's key, or an inline key if there is `inlineText`. */
  original: string;
  inlineText?: string;
  passwordKey?: string;
  archived?: Archived;
  parent?: Parent;
  uploadedAt: string;
  /** As far as it is known before the file is read. */
  shown: Shown;
}

/** Holds for the upload `u` when its document `d` has had it already. */
const IS_REPEAT = `EXISTS (SELECT 1 FROM revisions r WHERE r.id = d.latest_revision AND r.state <> 'failed'
  AND NOT (r.state = 'reading' AND r.text_from = 'import')
  AND r.sha256 = u.value ->> 'sha256' AND r.options = u.value ->> 'options')`;
/** A member's container may have been deleted, replaced or renamed meanwhile. A member never replaces another's document. */
const IS_WANTED = `(u.value -> 'parent' IS NULL OR EXISTS (
  SELECT 1 FROM documents p CROSS JOIN revisions v ON v.id = p.latest_revision
  WHERE p.id = u.value ->> '$.parent.id' AND v.original = u.value ->> '$.parent.original'
    AND instr(u.value ->> 'path', p.path || '/') = 1 AND NOT EXISTS (SELECT 1 FROM documents
      WHERE collection_id = p.collection_id AND path = u.value ->> 'path' AND parent_id IS NOT p.id)))`;
const UPLOADS = `json_each(?1) u CROSS JOIN documents d
  ON d.collection_id = (SELECT id FROM collections WHERE name = ?2) AND d.path = u.value ->> 'path'`;
const ITS_REVISION = `revisions r ON r.id = d.latest_revision AND r.original = u.value ->> 'original'`;

/** One transaction decides what is new, so the same upload sent twice at once is stored once. */
export async function commitUploads(db: D1Database, collection: string, uploads: StoredUpload[]): Promise<Document[]> {
  const rows = uploads.map(({ inlineText, options, archived, ...upload }) => ({
    ...upload,
    id: crypto.randomUUID(),
    archivedId: archived?.id,
    corrections: JSON.stringify(archived?.corrections ?? {}),
    textFrom: archived?.hasText ? "import" : "original",
    reader: archived?.hasText ? (archived.reader ?? 1) : READER_VERSION,
    options: canonicalJson(options),
  }));
  const inline = uploads.flatMap(({ path, original, inlineText }) =>
    inlineText === undefined ? [] : { path, original, inlineText },
  );
  const objects = rows.filter((_, index) => uploads[index]?.inlineText === undefined);
  const paths = uploads.map(({ path }) => path);
  const documents = await transactForDocuments(db, [
    ...(uploads[0]?.parent ? [] : [createCollection(db, collection)]),
    ...forRows(
      db,
      `INSERT INTO documents (id, collection_id, path, origin, corrections, parent_id, parent_original)
        SELECT coalesce((SELECT value ->> 'archivedId' WHERE value ->> 'archivedId' NOT IN (SELECT id FROM documents)),
          value ->> 'id'), c.id, value ->> 'path', value ->> 'origin', value ->> 'corrections',
          value ->> '$.parent.id', value ->> '$.parent.original'
        FROM collections c, json_each(?1) u WHERE c.name = ?2 AND ${IS_WANTED}
        ON CONFLICT (collection_id, path) DO UPDATE
          SET (origin, parent_id, parent_original) = (excluded.origin, excluded.parent_id, excluded.parent_original)
          WHERE origin IS NOT excluded.origin OR parent_original IS NOT excluded.parent_original`,
      rows,
      collection,
    ),
    ...forRows(
      db,
      `INSERT INTO revisions
          (document_id, collection_id, created_at, uploaded_at, text_from, original, bytes, sha256, options,
            password_key, reader, ${SHOWN_COLUMNS})
        SELECT d.id, d.collection_id, ?3, u.value ->> 'uploadedAt', u.value ->> 'textFrom',
          u.value ->> 'original', u.value ->> 'bytes', u.value ->> 'sha256',
          u.value ->> 'options', u.value ->> 'passwordKey', u.value ->> 'reader', ${shownValues("u.value -> 'shown'")}
        FROM ${UPLOADS} WHERE NOT ${IS_REPEAT} AND ${IS_WANTED}`,
      rows,
      collection,
      Date.now(),
    ),
    ...adoptNewest(
      db,
      `SELECT d.id FROM ${UPLOADS}`,
      paths.map((path) => ({ path })),
      collection,
    ),
    // The text stays in its JSON form, in which a NUL survives SQLite's string handling.
    ...forRows(
      db,
      `INSERT INTO inline_originals (key, content) SELECT r.original, u.value -> 'inlineText' FROM ${UPLOADS} CROSS JOIN ${ITS_REVISION}`,
      inline,
      collection,
    ),
    ...forRows(
      db,
      `DELETE FROM loose_objects WHERE key IN (SELECT k.value FROM ${UPLOADS} CROSS JOIN ${ITS_REVISION}
        CROSS JOIN json_each(json_array(r.original, r.password_key)) k)`,
      objects,
      collection,
    ),
    ...forRows(
      db,
      `UPDATE loose_objects SET expires_at = 0 WHERE key IN ${LISTED}`,
      objects.flatMap(({ original, passwordKey }) => [original, passwordKey ?? null]),
    ),
    ...selectByPaths(db, collection, paths),
  ]);
  const byPath = new Map(documents.map((document) => [document.path, document]));
  return paths.flatMap((path) => byPath.get(path) ?? []);
}

/** The same for equal values, whatever the order of their keys. */
const canonicalJson = (value: unknown): string =>
  JSON.stringify(value, (_, part: unknown) =>
    part !== null && typeof part === "object" && !Array.isArray(part)
      ? Object.fromEntries(Object.entries(part).sort(([one], [other]) => (one < other ? -1 : 1)))
      : part,
  );
