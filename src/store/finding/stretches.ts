import { revisionOf } from "../../chunk-id.ts";
import { all, ofRevision } from "../sql.ts";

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

/** The ids of the chunks on some pages of a revision, or within a stretch of it, in reading order. */
export async function chunksWithin(
  db: D1Database,
  revision: number,
  part: { from: number; to: number } | Omit<Stretch, "revision">,
): Promise<number[]> {
  // A chunk that begins before a stretch may reach into it, so the last of those is taken too.
  const [condition, ...bounds] =
    "from" in part
      ? ["page BETWEEN ?2 AND ?3", part.from, part.to]
      : [
          `start < ?3 AND start >= coalesce((SELECT max(start) FROM chunks WHERE ${ofRevision("id", "?1")} AND start <= ?2), 0)`,
          part.start,
          part.end,
        ];
  const sql = `SELECT id FROM chunks WHERE ${ofRevision("id", "?1")} AND ${condition} ORDER BY id`;
  return (await all<{ id: number }>(db.prepare(sql).bind(revision, ...bounds))).map(({ id }) => id);
}
