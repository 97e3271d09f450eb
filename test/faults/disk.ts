import assert from "node:assert/strict";
import { globSync, statSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { LOOSE_FOR_MS } from "../../src/store/files/originals.ts";

/** Tables that rightly outlive the documents. Any other, also one added later, must be empty without them. */
const LASTING =
  /^(_cf_|__miniflare|sqlite_|d1_migrations$|collections$|generations$|spaces$|conversations$|turns$|allowances$)/;

/** What a stopped server's data folder still holds of documents: rows by table, and R2's files. */
export function auditDisk(data: string): Record<string, number> {
  const left: Record<string, number> = {};
  const seen = [];
  for (const file of globSync("**/*.sqlite", { cwd: data }).filter((name) => !name.endsWith("metadata.sqlite"))) {
    using database = new DatabaseSync(join(data, file));
    for (const { name } of database.prepare("SELECT name FROM sqlite_master WHERE type = 'table'").all()) {
      seen.push(name);
      const rows = Number(database.prepare(`SELECT count(*) AS rows FROM "${name}"`).get()?.rows);
      if (rows > 0 && !LASTING.test(String(name))) left[String(name)] = rows;
    }
  }
  for (const table of ["chunks", "shards", "pages", "_mf_objects"])
    assert(seen.includes(table), `The audit didn't find the table ${table}`);
  const blobs = globSync("r2/*/blobs/*", { cwd: data }).filter((name) => statSync(join(data, name)).isFile());
  return blobs.length > 0 ? { ...left, blobs: blobs.length } : left;
}

/** Moves a stopped server's clock on for the objects of uploads that were cut off, which it keeps for minutes. */
export function ageLooseObjects(data: string) {
  const file = globSync(join(data, "d1/*/*.sqlite")).find((name) => !name.endsWith("metadata.sqlite"));
  using database = new DatabaseSync(file);
  database.prepare("UPDATE loose_objects SET expires_at = expires_at - ?").run(LOOSE_FOR_MS);
}
