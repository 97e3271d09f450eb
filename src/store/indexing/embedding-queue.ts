import { CHUNKS_PER_REVISION } from "../../chunk-id.ts";
import { all, forRows, LISTED, transact } from "../sql.ts";
import { type Generation, switchIfComplete } from "./generations.ts";

export interface QueuedChunk {
  id: number;
  title: string | null;
  heading: string | null;
  text: string;
}

export async function generationsWithWork(db: D1Database): Promise<Set<number>> {
  const sql =
    "SELECT id FROM generations g WHERE EXISTS (SELECT 1 FROM unembedded WHERE generation_id = g.id AND refusal IS NULL)";
  return new Set((await all<{ id: number }>(db.prepare(sql))).map(({ id }) => id));
}

export function queuedChunks(
  db: D1Database,
  generation: Generation,
  end: "oldest" | "newest",
  limit: number,
): Promise<QueuedChunk[]> {
  const sql = `SELECT k.id, r.title, k.heading, k.text FROM unembedded u CROSS JOIN chunks k ON k.id = u.chunk_id
    CROSS JOIN revisions r ON r.id = k.id / ${CHUNKS_PER_REVISION}
    WHERE u.generation_id = ? AND u.refusal IS NULL ORDER BY u.chunk_id ${end === "oldest" ? "ASC" : "DESC"} LIMIT ?`;
  return all(db.prepare(sql).bind(generation.id, limit));
}

/** Those of `ids` that haven't been deleted since they were taken from the queue. */
export async function stillQueued(db: D1Database, generation: Generation, ids: number[]): Promise<Set<number>> {
  const sql = `SELECT chunk_id AS id FROM unembedded WHERE generation_id = ?2 AND chunk_id IN ${LISTED}`;
  return new Set((await transact<{ id: number }>(db, forRows(db, sql, ids, generation.id))).map(({ id }) => id));
}

export interface Finished {
  embedded: number[];
  refused: [id: number, reason: string][];
  /** Switches to the generation in the same transaction, if these were its last chunks. */
  maySwitch: boolean;
}

export async function finishChunks(
  db: D1Database,
  generation: Generation,
  { embedded, refused, maySwitch }: Finished,
): Promise<void> {
  const refuse =
    "UPDATE unembedded SET refusal = value ->> 1 FROM json_each(?1) WHERE generation_id = ?2 AND chunk_id = value ->> 0";
  await transact(db, [
    ...forRows(
      db,
      `DELETE FROM unembedded WHERE generation_id = ?2 AND chunk_id IN ${LISTED}`,
      embedded,
      generation.id,
    ),
    ...forRows(db, refuse, refused, generation.id),
    ...(maySwitch ? switchIfComplete(db, generation) : []),
  ]);
}
