import type { Metadata } from "../../api/common.ts";
import type { Filter } from "../../api/search.ts";
import type { RevisionChunks } from "../../chunk-id.ts";
import { all } from "../sql.ts";
import { type Condition, conditionsOf } from "./filter.ts";

/** What is known of a searchable document without reading it. */
export interface Entry extends RevisionChunks {
  id: string;
  path: string;
  title: string | null;
  author: string | null;
  pages: number | null;
  characters: number;
  /** Its own, as precisely as it is known. Never the day of its upload. */
  date: string | null;
  uploadedAt: string;
  metadata: Metadata;
}

/** From one ISO day or instant up to, and without, another. */
export type Between = [from: string, until: string];

/** Documents of a collection that meet every condition. */
export interface Selection {
  collectionId: number;
  filters?: (Filter | undefined)[];
  revisions?: number[];
  extension?: string;
  author?: string;
  /** Days for a date without a time, and instants for one with. A date of fewer characters is too vague to count. */
  dated?: { days: Between; instants: Between; shortest: number };
  uploaded?: Between;
}

const ORDERS = {
  any: "",
  newest: "ORDER BY r.own_date IS NULL, r.date DESC, d.path DESC",
  oldest: "ORDER BY r.own_date IS NULL, r.date, d.path",
};

/** Without a limit, all of them. In order of date, those that have none come last. */
export async function listEntries(
  db: D1Database,
  selection: Selection,
  limit = -1,
  order: keyof typeof ORDERS = "any",
): Promise<Entry[]> {
  const [from, ...values] = selected(selection);
  const sql = `SELECT d.id, d.path, r.id AS revision, r.chunks, r.title, r.author, r.pages, r.characters,
    r.own_date AS date, r.uploaded_at AS uploadedAt, r.metadata ${from} ${ORDERS[order]} LIMIT ?`;
  const rows = await all<Omit<Entry, "metadata"> & { metadata: string }>(db.prepare(sql).bind(...values, limit));
  return rows.map((row) => ({ ...row, metadata: JSON.parse(row.metadata) }));
}

export async function countEntries(db: D1Database, selection: Selection): Promise<number> {
  const [from, ...values] = selected(selection);
  const count = db.prepare(`SELECT count(*) AS documents ${from}`).bind(...values);
  return (await count.first<number>("documents")) ?? 0;
}

/** How many documents each outermost folder holds, the fullest first. Those in none count under the empty name. */
export function countByFolder(db: D1Database, selection: Selection): Promise<{ folder: string; documents: number }[]> {
  const [from, ...values] = selected(selection);
  const sql = `SELECT substr(path, 1, instr(path, '/') - 1) AS folder, count(*) AS documents
    FROM (SELECT ltrim(d.path, '/') AS path ${from}) GROUP BY 1 ORDER BY 2 DESC, 1`;
  return all(db.prepare(sql).bind(...values));
}

/** Those that are still being read, that failed, or that hold no text. */
export async function countUnsearchable(db: D1Database, collectionId: number): Promise<number> {
  const sql = `SELECT count(*) AS documents FROM documents d LEFT JOIN revisions r ON r.id = d.live_revision
    WHERE d.collection_id = ? AND coalesce(r.chunks, 0) = 0`;
  return (await db.prepare(sql).bind(collectionId).first<number>("documents")) ?? 0;
}

function selected({ collectionId, filters = [], revisions, extension, author, dated, uploaded }: Selection): Condition {
  const conditions: Condition[] = [["r.chunks > 0"], ...filters.flatMap((filter) => conditionsOf(filter))];
  if (revisions) conditions.push(["r.id IN (SELECT value FROM json_each(?))", JSON.stringify(revisions)]);
  if (extension) conditions.push(["lower(substr(d.path, -length(?))) = ?", `.${extension}`, `.${extension}`]);
  if (author) conditions.push(["r.author = ?", author]);
  if (dated) {
    const { days, instants, shortest } = dated;
    const ends = [...days, ...instants].sort();
    const exactly = "iif(instr(r.own_date, 'T'), r.date >= ? AND r.date < ?, r.date >= ? AND r.date < ?)";
    conditions.push(
      ["r.date BETWEEN ? AND ? AND length(r.own_date) >= ?", ends[0] ?? "", ends[3] ?? "", shortest],
      [exactly, ...instants, ...days],
    );
  }
  if (uploaded) conditions.push(["r.uploaded_at >= ? AND r.uploaded_at < ?", ...uploaded]);

  // The join's order, and the plus that turns an index off, keep SQLite from walking the whole collection.
  const areNamed = filters.some((filter) => filter?.documentIds);
  const tables =
    revisions || (dated && !areNamed)
      ? `revisions r CROSS JOIN documents d ON d.id = r.document_id AND d.live_revision = r.id
        WHERE ${revisions ? "+" : ""}r.collection_id = ?`
      : `documents d CROSS JOIN revisions r ON r.id = d.live_revision WHERE ${areNamed ? "+" : ""}d.collection_id = ?`;
  const where = conditions.map(([text]) => `AND ${text}`).join(" ");
  return [`FROM ${tables} ${where}`, collectionId, ...conditions.flatMap(([, ...values]) => values)];
}
