import type { ScanWords } from "../../api/scans.ts";
import { chunkId } from "../../chunk-id.ts";
import type { Block } from "../../extract/types.ts";
import { openingOf, type Shown, type Stated, showUnread } from "../documents/descriptions.ts";
import { goLive } from "../documents/revisions.ts";
import { all, forRows, LISTED, transact } from "../sql.ts";

/** What bears on how a revision is shown, besides what its file states. */
export interface Describable {
  path: string;
  uploadedAt: string;
  /** JSON of `Corrections`. */
  corrections: string;
  /** Null until its first section is stored. */
  opening: string | null;
}

/** A revision that has yet to be read to its end. */
export interface UnreadRevision extends Describable {
  id: number;
  collectionId: number;
  original: string;
  bytes: number;
  /** JSON of `UploadOptions`. */
  options: string;
  /** JSON of the text, when the original is inline. */
  inlineText: string | null;
  passwordKey: string | null;
  textFrom: "original" | "live";
  liveRevision: number | null;
  /** The revision that this is a new reading of. */
  replaces: number | null;
  parentId: string | null;
  attempts: number;
  sections: number;
  characters: number;
  chunks: number;
  checkpoint: string | null;
}

export type Checkpointed = Pick<UnreadRevision, "id" | "sections" | "characters" | "chunks" | "passwordKey">;

/** What is known of a document as a whole. */
export interface Description {
  format: string | null;
  mediaType: string | null;
  stated: Stated;
  pages: number | null;
  warnings: string[];
  awaitsVision: boolean;
}

export interface StoredSection {
  page: number | null;
  text: string;
  blocks: Block[];
  ocr: boolean;
  words?: ScanWords;
}

export interface NewChunk {
  page: number | null;
  start: number;
  ocr: boolean;
  heading: string | null;
  hash: string;
  text: string;
}

/** What one step of reading adds to a revision. */
export interface Progress {
  revision: Checkpointed;
  state: "reading" | "read" | "failed";
  description: (Description & Shown) | null;
  sections: (StoredSection & { start: number })[];
  chunks: NewChunk[];
  checkpoint: string | null;
  failure?: { code: string; message: string };
}

export const noProgress = (revision: Checkpointed): Progress => ({
  revision,
  state: "reading",
  description: null,
  sections: [],
  chunks: [],
  checkpoint: null,
});

/** After this many starts without a checkpoint, a revision is suspected of crashing the runtime. */
export const SUSPECT_ATTEMPTS = 2;

export interface Selection {
  order: "oldest" | "smallest";
  limit: number;
  /** Beyond the first revision, the originals have at most this many bytes in all. */
  mostBytes: number;
  except: number[];
}

/** New readings come last, whatever the order, and before them suspects. */
export function unreadRevisions(db: D1Database, pick: Selection): Promise<UnreadRevision[]> {
  const order = `replaces IS NOT NULL, attempts >= ${SUSPECT_ATTEMPTS}, ${pick.order === "smallest" ? "bytes, " : ""}id`;
  const sql = `WITH next AS (SELECT id, bytes, attempts, replaces FROM revisions
      WHERE state = 'reading' AND text_from <> 'import' AND id NOT IN (SELECT value FROM json_each(?3))
      ORDER BY ${order} LIMIT ?1),
      placed AS (SELECT id, row_number() OVER queue AS place, sum(bytes) OVER queue AS total FROM next WINDOW queue AS (ORDER BY ${order}))
    SELECT r.id, r.collection_id AS collectionId, d.path, r.original, r.bytes, r.options, i.content AS inlineText,
      r.password_key AS passwordKey, r.text_from AS textFrom, d.live_revision AS liveRevision, r.replaces,
      d.parent_id AS parentId, r.uploaded_at AS uploadedAt,
      d.corrections, ${openingOf("r.id")} AS opening, r.attempts, r.sections, r.characters, r.chunks, r.checkpoint
    FROM placed CROSS JOIN revisions r ON r.id = placed.id CROSS JOIN documents d ON d.id = r.document_id
    LEFT JOIN inline_originals i ON i.key = r.original
    WHERE place = 1 OR total <= ?2 ORDER BY place`;
  return all(db.prepare(sql).bind(pick.limit, pick.mostBytes, JSON.stringify(pick.except)));
}

/** Counted before reading starts, because a crash leaves no chance to count it afterwards. */
export async function countAttempts(db: D1Database, revisions: number[], change: 1 | -1): Promise<void> {
  await transact(
    db,
    forRows(db, `UPDATE revisions SET attempts = attempts + ?2 WHERE id IN ${LISTED}`, revisions, change),
  );
}

/** A power cut says little against the file that was being read, so it counts as a quarter of a crash. */
export async function discountAttempts(db: D1Database): Promise<void> {
  const sql = "UPDATE revisions SET attempts = max(?1, attempts - 0.75) WHERE state = 'reading' AND attempts > ?1";
  await db.prepare(sql).bind(SUSPECT_ATTEMPTS).run();
}

/** Each statement checks that the revision is still being read: it may have been replaced or deleted meanwhile. */
export async function saveProgress(db: D1Database, steps: Progress[]): Promise<void> {
  const rows = "json_each(?1) CROSS JOIN revisions r ON r.id = value ->> 0 AND r.state = 'reading'";
  const sections = steps.flatMap(({ revision: { id, sections: first }, sections }) =>
    sections.map(({ page, start, ocr, blocks, text, words }, index) => [
      id,
      chunkId(id, first + index),
      page,
      start,
      ocr,
      packBlocks(blocks),
      text,
      words ?? null,
    ]),
  );
  const chunks = steps.flatMap(({ revision: { id, chunks: first }, chunks }) =>
    chunks.map(({ page, start, ocr, heading, hash, text }, index) => [
      id,
      chunkId(id, first + index),
      page,
      start,
      ocr,
      heading,
      hash,
      text,
    ]),
  );
  const totals = steps.map(({ revision, state, description, sections, chunks, checkpoint, failure }) => ({
    id: revision.id,
    state,
    sections: sections.length,
    characters: sections.reduce((sum, { text }) => sum + text.length, 0),
    chunks: chunks.length,
    checkpoint,
    format: description?.format,
    mediaType: description?.mediaType,
    pages: description?.pages,
    warnings: description?.warnings,
    awaitsVision: description?.awaitsVision,
    ...failure,
  }));
  const ended = steps.flatMap(({ state, revision }) => (state === "reading" ? [] : revision));
  const withPassword = ended.flatMap(({ id, passwordKey }) => (passwordKey ? id : []));
  await transact(db, [
    ...forRows(
      db,
      `INSERT INTO sections (id, page, start, ocr, blocks, text, words)
        SELECT value ->> 1, value ->> 2, value ->> 3, value ->> 4, value -> 5, value ->> 6, value ->> 7 FROM ${rows}`,
      sections,
    ),
    ...forRows(
      db,
      `INSERT INTO chunks (id, page, start, ocr, heading, hash, text)
        SELECT value ->> 1, value ->> 2, value ->> 3, value ->> 4, value ->> 5, value ->> 6, value ->> 7 FROM ${rows}`,
      chunks,
    ),
    ...showUnread(
      db,
      steps.flatMap(({ revision: { id }, description }) => (description ? { id, ...description } : [])),
    ),
    ...forRows(
      db,
      `UPDATE revisions SET state = value ->> 'state', attempts = 0, sections = sections + (value ->> 'sections'),
          characters = characters + (value ->> 'characters'), chunks = chunks + (value ->> 'chunks'),
          checkpoint = value ->> 'checkpoint', format = value ->> 'format', media_type = value ->> 'mediaType',
          pages = value ->> 'pages',
          warnings = coalesce(value -> 'warnings', warnings), awaits_vision = coalesce(value ->> 'awaitsVision', 0),
          error_code = value ->> 'code', error = value ->> 'message'
        FROM json_each(?1) WHERE revisions.id = value ->> 'id' AND state = 'reading'`,
      totals,
    ),
    ...releasePasswords(db, withPassword),
    ...goLive(
      db,
      ended.map(({ id }) => id),
    ),
  ]);
}

export const releasePasswords = (db: D1Database, revisions: number[]): D1PreparedStatement[] =>
  [
    `INSERT OR REPLACE INTO loose_objects (key, expires_at)
      SELECT password_key, 0 FROM revisions WHERE id IN ${LISTED} AND password_key IS NOT NULL`,
    `UPDATE revisions SET password_key = NULL WHERE id IN ${LISTED} AND password_key IS NOT NULL`,
  ].flatMap((sql) => forRows(db, sql, revisions));

const MOST_BLOCKS = 8000;

/** Past a few thousand blocks, their JSON would outgrow D1's row. The rest are then kept as one. */
function packBlocks(blocks: Block[]): Block[] {
  const [next, last] = [blocks[MOST_BLOCKS], blocks.at(-1)];
  return next && last
    ? [...blocks.slice(0, MOST_BLOCKS), { kind: "paragraph", start: next.start, end: last.end }]
    : blocks;
}
