import { IS_SHOWN } from "../documents/state.ts";
import type { StoredSection } from "../indexing/reading.ts";
import { all, LISTED, ofRevision } from "../sql.ts";
import { type Entry, listEntries, type Selection } from "./catalog.ts";
import { readSections } from "./text.ts";

const SHEET_FORMATS = "('csv', 'xlsx', 'xls', 'xlsb', 'ods')";
/** A table of fewer characters in another kind of file fits a passage, where a model can read it whole. */
const SHORTEST_LONG_TABLE = 400;

export interface TableHolder extends Entry {
  isSheet: boolean;
}

/** The selection's spreadsheets, and those of the `likely` revisions that hold a long table. */
export async function listTableHolders(db: D1Database, selection: Selection, likely: number[]): Promise<TableHolder[]> {
  const sql = `SELECT id, 1 AS isSheet FROM revisions WHERE collection_id = ?2 AND format IN ${SHEET_FORMATS} AND state = 'read'
    UNION ALL SELECT r.id, 0 FROM revisions r WHERE r.id IN ${LISTED} AND r.format NOT IN ${SHEET_FORMATS} AND EXISTS (
      SELECT 1 FROM sections s, json_each(s.blocks) b WHERE ${ofRevision("s.id", "r.id")} AND instr(s.blocks, '"table"')
        AND b.value ->> 'kind' = 'table' AND (b.value ->> 'end') - (b.value ->> 'start') >= ${SHORTEST_LONG_TABLE})`;
  const rows = await all<{ id: number; isSheet: number }>(
    db.prepare(sql).bind(JSON.stringify(likely), selection.collectionId),
  );
  if (rows.length === 0) return [];
  const sheets = new Set(rows.filter(({ isSheet }) => isSheet).map(({ id }) => id));
  const entries = await listEntries(db, { ...selection, revisions: rows.map(({ id }) => id) });
  return entries.map((entry) => ({ ...entry, isSheet: sheets.has(entry.revision) }));
}

/** A revision's sections, up to the one that reaches so many characters. */
export async function readUpTo(db: D1Database, revision: number, characters: number): Promise<StoredSection[]> {
  const sections: StoredSection[] = [];
  let length = 0;
  for await (const section of readSections(db, revision)) {
    sections.push(section);
    length += section.text.length;
    if (length >= characters) break;
  }
  return sections;
}

/** The column names of a revision's tables, as one text. */
export async function readColumnNames(db: D1Database, revisions: number[]): Promise<Map<number, string>> {
  const sql = `SELECT j.value AS revision, (SELECT group_concat(DISTINCT coalesce(b.value ->> 'columns', b.value ->> 'title'))
      FROM sections s, json_each(s.blocks) b WHERE ${ofRevision("s.id", "j.value")}) AS names FROM json_each(?1) j`;
  const rows = await all<{ revision: number; names: string | null }>(db.prepare(sql).bind(JSON.stringify(revisions)));
  return new Map(rows.map(({ revision, names }) => [revision, names ?? ""]));
}

export function findLiveRevision(
  db: D1Database,
  documentId: string,
): Promise<Pick<Entry, "path" | "revision" | "characters"> | null> {
  return db
    .prepare(
      `SELECT d.path, r.id AS revision, r.characters FROM documents d JOIN revisions r ON r.id = d.live_revision
        WHERE d.id = ? AND ${IS_SHOWN}`,
    )
    .bind(documentId)
    .first();
}
