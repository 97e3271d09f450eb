import { CHUNKS_PER_REVISION } from "../chunk-id.ts";

/** D1 takes values of up to 2,000,000 bytes, and a UTF-16 unit is at most three of them. */
const MOST_JSON_UNITS = 600_000;

/** The first id that a revision's chunks or sections can have, as SQL. */
export const firstId = (revision: string): string => `(${revision} * ${CHUNKS_PER_REVISION})`;

/** SQL that holds when `id` is of one of the revision's chunks or sections. */
export const ofRevision = (id: string, revision: string): string =>
  `${id} BETWEEN ${firstId(revision)} AND ${firstId(revision)} + ${CHUNKS_PER_REVISION - 1}`;

/** A query for the values of the JSON list bound as `?1`. */
export const LISTED_IDS = "SELECT value FROM json_each(?1)";
/** The same, for use after `IN`. */
export const LISTED = `(${LISTED_IDS})`;

/**
 * Runs `sql` over many rows, which it reads with `json_each(?1)`. That gets round D1's 100 parameters; the list is
 * split to stay within its limit on one value. Further parameters start at `?2`.
 */
export function forRows(db: D1Database, sql: string, rows: unknown[], ...parameters: unknown[]): D1PreparedStatement[] {
  const lists: string[][] = [];
  let units = Number.POSITIVE_INFINITY;
  for (const row of rows) {
    const json = JSON.stringify(row);
    if (units + json.length > MOST_JSON_UNITS) {
      lists.push([]);
      units = 0;
    }
    lists.at(-1)?.push(json);
    units += json.length + 1;
  }
  return lists.map((list) => db.prepare(sql).bind(`[${list.join(",")}]`, ...parameters));
}

/** All or nothing, in one round trip. Gives the rows of all the statements, end to end. */
export async function transact<Row>(db: D1Database, statements: D1PreparedStatement[]): Promise<Row[]> {
  return statements.length > 0 ? (await db.batch<Row>(statements)).flatMap(({ results }) => results) : [];
}

export async function all<Row>(statement: D1PreparedStatement): Promise<Row[]> {
  return (await statement.all<Row>()).results;
}
