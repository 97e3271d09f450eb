import { all, forRows, LISTED, transact } from "../sql.ts";
import { StorageTrouble } from "../trouble.ts";

export interface Storage {
  db: D1Database;
  files: R2Bucket;
}

/** Longer than any upload takes to reach R2 and be committed. */
export const LOOSE_FOR_MS = 120_000;

const INLINE = "inline/";
/** Larger files may be spooled, and are copied one at a time so that they are never in memory together. */
const LARGE_BYTES = 80_000;
const DELETES_AT_ONCE = 1000;

export const newObjectKey = (kind: "originals" | "passwords"): string => `${kind}/${crypto.randomUUID()}`;
export const newInlineKey = (): string => INLINE + crypto.randomUUID();

/** Each key is noted first, so that an object whose upload is never committed can be found and deleted. */
export async function putLooseObjects({ db, files }: Storage, objects: Map<string, Blob | string>): Promise<void> {
  await noteLooseObjects(db, [...objects.keys()], LOOSE_FOR_MS);
  const put = async ([key, content]: [string, Blob | string]): Promise<unknown> =>
    files.put(key, typeof content === "string" ? content : content.stream());
  const isLarge = ([, content]: [string, Blob | string]): boolean =>
    content instanceof Blob && content.size > LARGE_BYTES;
  await Promise.all([...objects].filter((object) => !isLarge(object)).map(put));
  for (const object of [...objects].filter(isLarge)) await put(object);
}

export async function noteLooseObjects(db: D1Database, keys: string[], keptMs: number): Promise<void> {
  const note = "INSERT OR REPLACE INTO loose_objects (key, expires_at) SELECT value, ?2 FROM json_each(?1)";
  await transact(db, forRows(db, note, keys, Date.now() + keptMs));
}

/** For when no upload can be under way. */
export async function expireLooseObjects(db: D1Database): Promise<void> {
  await db.prepare("UPDATE loose_objects SET expires_at = 0 WHERE expires_at > 0").run();
}

/** Deletes the loose objects that have expired, and gives the time at which the next one does. */
export async function deleteLooseObjects({ db, files }: Storage): Promise<number | null> {
  const next = db
    .prepare("SELECT key, expires_at FROM loose_objects ORDER BY expires_at LIMIT ?")
    .bind(DELETES_AT_ONCE + 1);
  const objects = await all<{ key: string; expires_at: number }>(next);
  const now = Date.now();
  const keys = objects.slice(0, DELETES_AT_ONCE).flatMap(({ key, expires_at }) => (expires_at <= now ? key : []));
  if (keys.length > 0) {
    await files.delete(keys);
    await transact(db, forRows(db, `DELETE FROM loose_objects WHERE key IN ${LISTED}`, keys));
  }
  return objects[keys.length]?.expires_at ?? null;
}

export async function readOriginal({ db, files }: Storage, key: string): Promise<ReadableStream | string | null> {
  if (!key.startsWith(INLINE)) return (await files.get(key))?.body ?? null;
  return (await readInlineOriginals(db, [key])).get(key) ?? null;
}

export async function readInlineOriginals(db: D1Database, keys: string[]): Promise<Map<string, string>> {
  const sql = `SELECT key, content FROM inline_originals WHERE key IN ${LISTED}`;
  const rows = await transact<{ key: string; content: string }>(db, forRows(db, sql, keys));
  return new Map(rows.map(({ key, content }) => [key, JSON.parse(content)]));
}

export async function readRange(files: R2Bucket, key: string, offset: number, length: number): Promise<Uint8Array> {
  return (await getKnown(files, key, { range: { offset, length } })).bytes();
}

export async function readPassword(files: R2Bucket, key: string | null): Promise<string | undefined> {
  return key === null ? undefined : (await getKnown(files, key)).text();
}

/** An object that D1 knows of was stored, so if it is missing, that is storage's doing. */
export async function getKnown(files: R2Bucket, key: string, options?: { range: R2Range }): Promise<R2ObjectBody> {
  const object = await files.get(key, options);
  if (!object) throw new StorageTrouble("away", `R2 has no object ${key}`);
  return object;
}
