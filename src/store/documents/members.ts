import { all, forRows, LISTED, LISTED_IDS, transact } from "../sql.ts";

/** A query for the ids that `ids` selects and those of their members, at every depth. */
export const withMembers = (ids: string): string =>
  `WITH RECURSIVE tree (id) AS (${ids} UNION SELECT m.id FROM tree CROSS JOIN documents m ON m.parent_id = tree.id)
    SELECT id FROM tree`;

/** For the documents that are listed in `?1`. */
export const LISTED_WITH_MEMBERS = withMembers(LISTED_IDS);

/** Where a member comes from. */
export interface Parent {
  id: string;
  original: string;
  uploadedAt: string;
}

/** What remains of a finished unpacking. */
export interface Unpacked {
  original: string;
  warnings: string[];
}

/** A mail or archive that is being read, and its place in the file that was uploaded. */
export interface Container {
  id: string;
  collection: string;
  /** JSON of `Unpacked`. */
  unpacked: string | null;
  /** How many containers are around it. */
  depth: number;
  uploadBytes: number;
  /** The members of that upload that aren't this container's. */
  otherFiles: number;
  otherBytes: number;
}

export function findContainer(db: D1Database, revision: number): Promise<Container | null> {
  const sql = `WITH RECURSIVE
      own AS (SELECT d.* FROM revisions r CROSS JOIN documents d ON d.id = r.document_id WHERE r.id = ?),
      above (id, parent, latest, depth) AS (SELECT id, parent_id, latest_revision, 0 FROM own
        UNION ALL SELECT p.id, p.parent_id, p.latest_revision, depth + 1 FROM above CROSS JOIN documents p ON p.id = parent),
      others (id, bytes) AS (SELECT id, NULL FROM above WHERE parent IS NULL
        UNION ALL SELECT m.id, r.bytes FROM others CROSS JOIN documents m ON m.parent_id = others.id
          CROSS JOIN revisions r ON r.id = m.latest_revision WHERE others.id <> (SELECT id FROM own))
    SELECT own.id, c.name AS collection, own.unpacked, depth, r.bytes AS uploadBytes, otherFiles, otherBytes
    FROM own CROSS JOIN collections c ON c.id = own.collection_id CROSS JOIN above ON parent IS NULL
    CROSS JOIN revisions r ON r.id = latest
    CROSS JOIN (SELECT count(bytes) AS otherFiles, total(bytes) AS otherBytes FROM others)`;
  return db.prepare(sql).bind(revision).first();
}

/** With null, the next reading adds the members again. */
export async function markUnpacked(db: D1Database, id: string, unpacked: Unpacked | null): Promise<void> {
  await db
    .prepare("UPDATE documents SET unpacked = ? WHERE id = ?")
    .bind(unpacked && JSON.stringify(unpacked), id)
    .run();
}

export async function listWithMembers(db: D1Database, ids: string[]): Promise<string[]> {
  return (await transact<{ id: string }>(db, forRows(db, LISTED_WITH_MEMBERS, ids))).map(({ id }) => id);
}

/** Holds for the member `m` once its container is gone, or has been replaced by a version without it. */
export const isOrphan = (m: string): string => `${m}.parent_id IS NOT NULL AND NOT EXISTS (
  SELECT 1 FROM documents p CROSS JOIN revisions kept ON kept.id IN (p.live_revision, p.latest_revision)
  WHERE p.id = ${m}.parent_id AND kept.original = ${m}.parent_original)`;

/** The members that these discarded revisions leave behind. */
export async function orphansOf(db: D1Database, revisions: number[]): Promise<string[]> {
  if (revisions.length === 0) return [];
  const sql = `SELECT m.id FROM documents m
    WHERE m.parent_id IN (SELECT document_id FROM revisions WHERE id IN ${LISTED}) AND ${isOrphan("m")}`;
  return (await all<{ id: string }>(db.prepare(sql).bind(JSON.stringify(revisions)))).map(({ id }) => id);
}

/** Makes imported documents the members of the version of their container that came with them. */
export async function attachMembers(
  db: D1Database,
  collection: string,
  members: { path: string; parentPath: string }[],
): Promise<void> {
  const sql = `UPDATE documents SET parent_id = p.id,
      parent_original = iif(latest.text_from = 'import', latest.original, coalesce(live.original, latest.original))
    FROM json_each(?1) CROSS JOIN documents p
      ON p.collection_id = (SELECT id FROM collections WHERE name = ?2) AND p.path = value ->> 'parentPath'
    CROSS JOIN revisions latest ON latest.id = p.latest_revision LEFT JOIN revisions live ON live.id = p.live_revision
    WHERE documents.collection_id = p.collection_id AND documents.path = value ->> 'path'`;
  await transact(db, forRows(db, sql, members, collection));
}

export async function isMember(db: D1Database, id: string): Promise<boolean> {
  return (await db.prepare("SELECT 1 FROM documents WHERE id = ? AND parent_id IS NOT NULL").bind(id).first()) !== null;
}
