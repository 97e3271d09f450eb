import type { Filter } from "../api/search.ts";
import { type RevisionChunks, revisionOf } from "../chunk-id.ts";
import { isRestrictive, matchingRevisions } from "./filter.ts";
import { all, LISTED, ofRevision } from "./sql.ts";

/** A searchable document among those that a question may draw on. */
export interface ScopedDocument extends RevisionChunks {
  id: string;
  path: string;
  title: string | null;
  pages: number | null;
  characters: number;
}

/** The documents of a collection that pass a filter, in no order. Without a limit, all of them. */
export async function listScope(
  db: D1Database,
  collectionId: number,
  filter: Filter | undefined,
  limit = -1,
): Promise<ScopedDocument[]> {
  const matching = isRestrictive(filter) ? await matchingRevisions(db, collectionId, filter) : null;
  const revisions = matching?.slice(0, limit < 0 ? undefined : limit).map(({ revision }) => revision);
  const sql = `SELECT d.id, d.path, r.id AS revision, r.chunks, r.title, r.pages, r.characters
    FROM documents d JOIN revisions r ON r.id = d.live_revision AND r.document_id = d.id
    WHERE ${revisions ? `r.id IN ${LISTED}` : "d.collection_id = ?1"} AND r.chunks > 0 LIMIT ?2`;
  return all(db.prepare(sql).bind(revisions ? JSON.stringify(revisions) : collectionId, limit));
}

export interface Stretch {
  revision: number;
  start: number;
  end: number;
}

/** The extracted text of each stretch, or null for one that crosses sections or whose document has gone. */
export async function readStretches(db: D1Database, stretches: Stretch[]): Promise<(string | null)[]> {
  if (stretches.length === 0) return [];
  // SQLite counts code points and offsets count UTF-16 units, so the slicing can't be left to it.
  const sql = `SELECT id, start, text FROM sections WHERE id IN (
    SELECT (SELECT max(s.id) FROM sections s
      WHERE ${ofRevision("s.id", "(j.value ->> 'revision')")} AND s.start <= j.value ->> 'start')
    FROM json_each(?1) j)`;
  const sections = await all<{ id: number; start: number; text: string }>(
    db.prepare(sql).bind(JSON.stringify(stretches)),
  );
  return stretches.map(({ revision, start, end }) => {
    const section = sections.find(
      (row) => revisionOf(row.id) === revision && row.start <= start && end <= row.start + row.text.length,
    );
    return section?.text.slice(start - section.start, end - section.start) ?? null;
  });
}
