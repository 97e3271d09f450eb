import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { NAME_ON_DISK } from "./miniflare-options.ts";

/**
 * Miniflare keeps an R2 object as a file and a row, and a kill between the two leaves the file for ever, though it may
 * be a deleted document or a password. Call this before the runtime starts. Any layout but the known one is left alone.
 */
export function removeStrayBlobs(data: string): void {
  const [blobs, objects] = [join(data, "r2", NAME_ON_DISK, "blobs"), join(data, "r2", "miniflare-R2BucketObject")];
  if (!existsSync(blobs) || !existsSync(objects)) return;
  const [bucket, ...others] = readdirSync(objects).filter((name) => /^[\da-f]{64}\.sqlite$/.test(name));
  const used = bucket && others.length === 0 ? usedBlobs(join(objects, bucket)) : null;
  const files = readdirSync(blobs);
  const present = new Set(files);
  if (!used?.isSubsetOf(present)) return;
  for (const file of files) if (!used.has(file)) rmSync(join(blobs, file));
}

function usedBlobs(path: string): Set<unknown> | null {
  try {
    using bucket = new DatabaseSync(path);
    return new Set(
      bucket
        .prepare("SELECT blob_id FROM _mf_objects")
        .all()
        .map((row) => row.blob_id),
    );
  } catch {
    return null;
  }
}
