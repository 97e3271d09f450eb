import type { Metadata } from "../../api/common.ts";
import type { Corrections, DateFrom } from "../../api/documents.ts";
import { all, firstId, forRows, LISTED, transact } from "../sql.ts";
import { LISTED_WITH_MEMBERS } from "./members.ts";

/** How much of a text's first section is its top, where its date may stand. */
export const OPENING_LENGTH = 2000;

/** What a file and its uploader say of a document. It is kept, so that a correction can be withdrawn. */
export interface Stated {
  title: string | null;
  author: string | null;
  /** The file's, as an instant. The uploader's is in `metadata`. */
  date: string | null;
  metadata: Metadata;
}

/** All that decides how a revision is shown. */
export interface Facts {
  stated: Stated;
  corrections: Corrections;
  path: string;
  format: string | null;
  opening: string;
  uploadedAt: string;
}

export interface Dating {
  date: string;
  ownDate: string | null;
  dateFrom: DateFrom;
  unclearDate: string | null;
}

/** The values that listings, filters and answers read, and what was stated. */
export interface Shown extends Omit<Stated, "date">, Dating {
  stated: Stated;
}

export const SHOWN_COLUMNS = "stated, title, author, metadata, date, own_date, date_from, unclear_date";

/** The values for `SHOWN_COLUMNS`, from the SQL of a `Shown` in JSON. */
export const shownValues = (json: string): string =>
  ["stated", "title", "author", "metadata", "date", "ownDate", "dateFrom", "unclearDate"]
    .map((key) => `${json} ->> '${key}'`)
    .join(", ");

/** Columns for a query over `revisions r`. A revision of an earlier release shows just what was stated. */
export const STATED = `coalesce(r.stated, json_object('title', r.title, 'author', r.author,
  'date', nullif(r.date, r.uploaded_at), 'metadata', json(r.metadata)))`;
export const openingOf = (revision: string): string =>
  `(SELECT substr(text, 1, ${OPENING_LENGTH}) FROM sections WHERE id = ${firstId(revision)})`;

// A revision that is being made from the live one's text has none of its own yet.
const FACTS = `r.id, ${STATED} AS stated, d.corrections, d.path, r.format, r.uploaded_at AS uploadedAt,
  coalesce(${openingOf("iif(r.text_from = 'live' AND r.sections = 0, d.live_revision, r.id)")}, '') AS opening`;

type RevisionFacts = Facts & { id: number };

async function readFacts(statement: D1PreparedStatement): Promise<RevisionFacts[]> {
  type Row = Omit<RevisionFacts, "stated" | "corrections"> & { stated: string; corrections: string };
  const rows = await all<Row>(statement);
  return rows.map((row) => ({ ...row, stated: JSON.parse(row.stated), corrections: JSON.parse(row.corrections) }));
}

export function undatedRevisions(db: D1Database, limit: number): Promise<RevisionFacts[]> {
  const sql = `SELECT ${FACTS} FROM revisions r INDEXED BY revisions_undated CROSS JOIN documents d ON d.id = r.document_id
    WHERE r.stated IS NULL AND r.state IN ('read', 'failed') LIMIT ?`;
  return readFacts(db.prepare(sql).bind(limit));
}

/** Of a document's live revision and its latest, in that order. */
export function documentFacts(db: D1Database, id: string): Promise<RevisionFacts[]> {
  const sql = `SELECT ${FACTS} FROM documents d CROSS JOIN revisions r ON r.id IN (d.live_revision, d.latest_revision)
    WHERE d.id = ? ORDER BY r.id`;
  return readFacts(db.prepare(sql).bind(id));
}

/** The same for each of its members, at every depth. */
export function memberFacts(db: D1Database, id: string): Promise<RevisionFacts[]> {
  const sql = `SELECT ${FACTS} FROM documents d CROSS JOIN revisions r ON r.id IN (d.live_revision, d.latest_revision)
    WHERE d.id IN (${LISTED_WITH_MEMBERS}) AND d.id <> ?2`;
  return readFacts(db.prepare(sql).bind(JSON.stringify([id]), id));
}

/** By path, for those of the documents that have any. */
export async function correctionsAt(
  db: D1Database,
  collection: string,
  paths: string[],
): Promise<Map<string, Corrections>> {
  const sql = `SELECT path, corrections FROM documents
    WHERE collection_id = (SELECT id FROM collections WHERE name = ?2) AND path IN ${LISTED} AND corrections <> '{}'`;
  const rows = await transact<{ path: string; corrections: string }>(db, forRows(db, sql, paths, collection));
  return new Map(rows.map(({ path, corrections }) => [path, JSON.parse(corrections)]));
}

export type ShownRow = Shown & { id: number };

export const SET_SHOWN = `UPDATE revisions SET (${SHOWN_COLUMNS}) = (${shownValues("value")})
  FROM json_each(?1) WHERE revisions.id = value ->> 'id'`;

/** For what a step of reading has found. */
export const showUnread = (db: D1Database, revisions: ShownRow[]): D1PreparedStatement[] =>
  forRows(db, `${SET_SHOWN} AND state = 'reading'`, revisions);

/** For those that `undatedRevisions` gave, unless they have been corrected since. */
export async function saveShown(db: D1Database, revisions: ShownRow[]): Promise<void> {
  await transact(db, forRows(db, `${SET_SHOWN} AND stated IS NULL`, revisions));
}
