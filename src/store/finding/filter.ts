import type { Filter } from "../../api/search.ts";
import type { RevisionChunks } from "../../chunk-id.ts";
import { withMembers } from "../documents/members.ts";
import { all } from "../sql.ts";

/** A scalar as text, so that `2024` finds `"2024"`: a form or a command line can't tell them apart. */
const asText = (row: string): string => `iif(${row}.type IN ('true', 'false'), ${row}.type, CAST(${row}.atom AS TEXT))`;

/** Holds when each wanted key has the wanted value, or a list with that value in it. */
const HAS_METADATA = `NOT EXISTS (
  SELECT 1 FROM json_each(?) wanted WHERE NOT EXISTS (
    SELECT 1 FROM json_each(r.metadata) own LEFT JOIN json_each(iif(own.type = 'array', own.value, '[]')) item
    WHERE own.key = wanted.key AND ${asText("wanted")} IN (${asText("own")}, ${asText("item")})))`;

/** A path may begin with slashes. The first line only narrows the walk of the index to where a match could be. */
const IN_FOLDER = `(d.path >= ? AND d.path < ? OR d.path >= '/' AND d.path < '0')
  AND ltrim(d.path, '/') >= ? AND ltrim(d.path, '/') < ?`;

/** The live revisions of the documents that pass the filter. */
export async function matchingRevisions(
  db: D1Database,
  collectionId: number,
  filter: Filter = {},
): Promise<RevisionChunks[]> {
  const conditions = conditionsOf(filter);
  // The plus keeps SQLite from walking the whole collection when the documents are named.
  const sql = `SELECT json_group_array(json_array(r.id, r.chunks)) AS json
    FROM documents d CROSS JOIN revisions r ON r.id = d.live_revision
    WHERE ${filter.documentIds ? "+" : ""}d.collection_id = ? ${conditions.map(([text]) => `AND ${text}`).join(" ")}`;
  const parameters = conditions.flatMap(([, ...values]) => values);
  const [row] = await all<{ json: string }>(db.prepare(sql).bind(collectionId, ...parameters));
  const pairs: [number, number][] = JSON.parse(row?.json ?? "[]");
  return pairs.map(([revision, chunks]) => ({ revision, chunks }));
}

export const isRestrictive = (filter?: Filter): boolean => conditionsOf(filter).length > 0;

export type Condition = [sql: string, ...values: (string | number)[]];

/** For a query over `documents d` and `revisions r`. */
export function conditionsOf({ folder, documentIds, after, before, metadata }: Filter = {}): Condition[] {
  const conditions: Condition[] = [];
  const name = folder?.normalize("NFC").replace(/^\.?\/+|^\.$|(?<!\/)\/+$/g, "");
  // "0" is the character after "/". A range needs no escaping, unlike a pattern.
  const range = [`${name}/`, `${name}0`];
  if (name) conditions.push([IN_FOLDER, ...range, ...range]);
  if (documentIds)
    conditions.push([`d.id IN (${withMembers("SELECT value FROM json_each(?)")})`, JSON.stringify(documentIds)]);
  if (after) conditions.push(["julianday(r.date) >= julianday(?)", after]);
  if (before) conditions.push(["julianday(r.date) < julianday(?)", before]);
  if (metadata && Object.keys(metadata).length > 0) conditions.push([HAS_METADATA, JSON.stringify(metadata)]);
  return conditions;
}
