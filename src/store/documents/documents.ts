import type { Document, DocumentQuery, DocumentStatus } from "../../api/documents.ts";
import { AWAITS_VECTORS } from "../../api/notices.ts";
import { listed } from "../../text/listed.ts";
import { displayTitle } from "../../text/title.ts";
import { QUEUED_CHUNKS } from "../indexing/generations.ts";
import { lowered } from "../lowered.ts";
import { all, firstId, forRows, LISTED, transact } from "../sql.ts";
import { isOrphan, LISTED_WITH_MEMBERS } from "./members.ts";
import { DOCUMENTS, STATUS, UNEMBEDDED } from "./state.ts";

interface Row extends Omit<Document, "title" | "warnings" | "metadata" | "corrections"> {
  title: string | null;
  warnings: string;
  metadata: string;
  corrections: string;
  unclearDate: string | null;
  refusals: string;
  failedMembers: string;
  pause: string | null;
  hasOlderVersion: number;
  isImporting: number;
}

type Refusal = [ordinal: number, page: number | null, reason: string];

const REFUSALS_NAMED = 50;

/** At any depth, by their paths within `d`. "0" is the character after "/". */
const FAILED_MEMBERS = `SELECT json_group_array(substr(m.path, length(d.path) + 2))
  FROM documents m CROSS JOIN revisions ON revisions.id = m.latest_revision AND revisions.state = 'failed'
  WHERE m.collection_id = c.id AND m.path > d.path || '/' AND m.path < d.path || '0' AND m.parent_id IS NOT NULL`;

/** As when a file was dropped on the page, and later synced from its folder. */
const SAME_AS = `SELECT o.path FROM revisions twin CROSS JOIN documents o ON o.id = twin.document_id AND o.latest_revision = twin.id
  WHERE twin.sha256 = r.sha256 AND o.collection_id = c.id AND o.origin IS NOT d.origin
    AND coalesce(o.parent_id, d.parent_id) IS NULL LIMIT 1`;

const SELECT = `SELECT d.id, c.name AS collection, d.path, r.title, ${STATUS} AS status, r.error, r.error_code AS errorCode,
    r.warnings, r.pages, (SELECT page FROM sections WHERE id = ${firstId("r.id")} + r.sections - 1) AS pagesRead,
    iif(r.state = 'failed', 0, r.chunks) AS chunks,
    iif(r.state = 'failed' OR g.id IS NULL, 0, ${QUEUED_CHUNKS} - (SELECT count(*) FROM ${UNEMBEDDED})) AS embedded,
    r.format, r.bytes, r.sha256, r.author, r.date, r.own_date AS ownDate, r.date_from AS dateFrom,
    r.unclear_date AS unclearDate, r.uploaded_at AS uploadedAt, r.metadata, d.corrections, d.origin,
    d.parent_id AS parentId, (SELECT count(*) FROM documents WHERE parent_id = d.id) AS members,
    iif(EXISTS (SELECT 1 FROM documents WHERE parent_id = d.id), (${FAILED_MEMBERS}), '[]') AS failedMembers,
    (${SAME_AS}) AS sameAs, c.pause_reason AS pause, d.live_revision <> r.id AS hasOlderVersion,
    r.state = 'reading' AND r.text_from = 'import' AS isImporting,
    (SELECT json_group_array(json_array(u.chunk_id - ${firstId("r.id")}, (SELECT page FROM chunks WHERE id = u.chunk_id), u.refusal))
      FROM ${UNEMBEDDED} AND u.refusal IS NOT NULL) AS refusals
  FROM ${DOCUMENTS}`;

/** Each may have 16,384 characters of metadata, which is held several times over while it is read or sent. */
export const DOCUMENTS_AT_ONCE = 200;

/** Those that exist, in the order of `ids`. */
export async function findDocuments(db: D1Database, ids: string[]): Promise<Document[]> {
  const rows = await transact<Row>(db, forRows(db, `${SELECT} WHERE d.id IN ${LISTED}`, ids));
  const byId = new Map(rows.map((row) => [row.id, fromRow(row)]));
  return ids.flatMap((id) => byId.get(id) ?? []);
}

export const selectByPaths = (db: D1Database, collection: string, paths: string[]): D1PreparedStatement[] =>
  forRows(db, `${SELECT} WHERE c.name = ?2 AND d.path IN ${LISTED}`, paths, collection);

/** Runs statements of which only `selectByPaths` gives rows. */
export async function transactForDocuments(db: D1Database, statements: D1PreparedStatement[]): Promise<Document[]> {
  return (await transact<Row>(db, statements)).map(fromRow);
}

/** In the order of their paths, starting after the path `after`. */
export async function listDocuments(
  db: D1Database,
  { collection, after, limit, path, find, status }: Omit<DocumentQuery, "cursor"> & { after: string },
): Promise<Document[]> {
  const statuses: DocumentStatus[] | undefined =
    status === "pending" ? ["queued", "indexing", "waiting"] : status && [status];
  const statement = db
    .prepare(`${SELECT} WHERE c.name = ?2 AND d.path > ?3 AND ${path === undefined ? "?4 IS NULL" : "d.path = ?4"}
      AND (?5 IS NULL OR instr(${lowered("d.path || char(10) || coalesce(r.title, '')", find)}, ?5))
      AND (?1 IS NULL OR ${STATUS} IN ${LISTED})
      ORDER BY d.path LIMIT ?6`)
    .bind(
      statuses ? JSON.stringify(statuses) : null,
      collection,
      after,
      path ?? null,
      find?.normalize().toLowerCase() ?? null,
      limit,
    );
  return (await all<Row>(statement)).map(fromRow);
}

/** Those of `ids` and of their members that are still queued or indexing, or are about to be deleted. */
export async function busyDocuments(db: D1Database, ids: string[]): Promise<string[]> {
  const sql = `SELECT d.id FROM ${DOCUMENTS} WHERE d.id IN (${LISTED_WITH_MEMBERS})
    AND (${STATUS} IN ('queued', 'indexing') OR ${isOrphan("d")})`;
  return (await transact<{ id: string }>(db, forRows(db, sql, ids))).map(({ id }) => id);
}

function fromRow({ refusals, failedMembers, pause, hasOlderVersion, isImporting, unclearDate, ...row }: Row): Document {
  const warnings: string[] = [...JSON.parse(row.warnings), ...describeRefusals(JSON.parse(refusals))];
  const failed: string[] = JSON.parse(failedMembers);
  if (failed.length > 0) warnings.push(`Files in it could not be read, and each says why: ${listed(failed)}.`);
  if (unclearDate)
    warnings.push(`The date ${unclearDate} could be day or month first, so only its year is used. Correct the date.`);
  if (row.status === "waiting" && pause) warnings.push(`${AWAITS_VECTORS} ${pause}`);
  if (row.status === "failed" && hasOlderVersion) warnings.push("The previous version still answers questions.");
  if (isImporting) warnings.push("It is being imported. If that was interrupted, run `carrel import` again.");
  const [metadata, corrections] = [JSON.parse(row.metadata), JSON.parse(row.corrections)];
  return { ...row, title: displayTitle(row.title, row.path), warnings, metadata, corrections };
}

function describeRefusals(refusals: Refusal[]): string[] {
  return [...Map.groupBy(refusals, ([, , reason]) => reason)].map(([reason, chunks]) => {
    const names = chunks
      .slice(0, REFUSALS_NAMED)
      .map(([ordinal, page]) => `chunk ${ordinal}${page ? ` (page ${page})` : ""}`);
    const others = chunks.length > names.length ? ` and ${chunks.length - names.length} more` : "";
    return `Not embedded, so found by keyword only: ${names.join(", ")}${others}. ${reason}.`;
  });
}
