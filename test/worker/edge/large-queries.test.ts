// Libraries of this size would take minutes to upload, so their rows are written straight into D1.
import { env } from "cloudflare:workers";
import { expect, test } from "vitest";
import { CHUNKS_PER_REVISION } from "../../../src/chunk-id.ts";
import { findCollection } from "../../../src/store/collections.ts";
import { deleteDocuments } from "../../../src/store/documents/deletion.ts";
import { startGeneration } from "../../../src/store/indexing/generations.ts";
import { migrate } from "../../../src/store/migrate.ts";
import { startCarrel } from "../../support/carrel.ts";
import { EDGE_LIMITS, EdgeMeter } from "../../support/edge-meter.ts";
import type { Json } from "../../support/ollama.ts";

const numbers = (count: number) => `WITH RECURSIVE s (n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM s LIMIT ${count})`;

async function databaseWith(...statements: string[]) {
  startCarrel();
  await migrate(env.DB);
  const collections = "INSERT INTO collections (id, name) VALUES (1, 'large'), (2, 'other')";
  await env.DB.batch([collections, ...statements].map((sql) => env.DB.prepare(sql)));
  return env.DB;
}

test("a new embedder's queue is filled in short queries, and shows only once it is whole", async () => {
  const each = 9000;
  const db = await databaseWith(
    `${numbers(4)} INSERT INTO documents (id, collection_id, path, latest_revision, live_revision)
      SELECT n, iif(n = 1, 2, 1), n, n + 1, n + 1 FROM s`,
    `INSERT INTO revisions (id, document_id, collection_id, state, chunks, published,
        created_at, uploaded_at, original, bytes, sha256, options, date)
      SELECT live_revision, id, collection_id, 'read', ${each}, ${each}, 0, '', '', 0, '', '{}', '' FROM documents`,
    `${numbers(each)} INSERT INTO chunks (id, start, ocr, hash, text)
      SELECT id * ${CHUNKS_PER_REVISION} + n, 0, 0, '', '' FROM revisions, s`,
  );
  const embedder = { model: "m", digest: "d", queryPrefix: "", documentPrefix: "", window: 512, dimensions: 8 };
  const generation = { ...embedder, collectionId: 1, backend: "embedded" as const };
  const written: number[] = [];
  const watched = (failsAfterRows: number): Json => ({
    prepare: (sql: string) => db.prepare(sql),
    async batch(statements: D1PreparedStatement[]) {
      const results = await db.batch(statements);
      written.push(results.reduce((sum, { meta }) => sum + meta.changes, 0));
      if (written.at(-1) > failsAfterRows) throw new Error("Network connection lost");
      return results;
    },
  });

  await expect(startGeneration(watched(each), generation)).rejects.toThrow("lost");
  expect(await findCollection(db, "large")).toMatchObject({ active: null, building: null });

  await startGeneration(watched(Infinity), generation);
  const { active } = await findCollection(db, "large");
  const queued = db.prepare("SELECT count(*) AS chunks FROM unembedded WHERE generation_id = ?").bind(active.id);
  expect(await queued.first("chunks")).toBe(3 * each);
  expect(Math.max(...written)).toBeLessThanOrEqual(20_000);
});

test("deleting archives with very many files keeps each value within D1's limit", async () => {
  const db = await databaseWith(
    "INSERT INTO documents (id, collection_id, path) VALUES ('zip', 1, 'zip')",
    // As long together as 55,000 real ids.
    `${numbers(2200)} INSERT INTO documents (id, collection_id, path, parent_id)
      SELECT format('%01000d', n), 1, 'zip/' || n, 'zip' FROM s`,
  );
  const meter = new EdgeMeter();
  expect(await meter.invocation(() => deleteDocuments(meter.bindings.DB as Json, ["zip"]))).toEqual(["zip"]);
  expect(await db.prepare("SELECT count(*) AS documents FROM documents").first("documents")).toBe(0);
  expect(meter.peak.parameterBytes).toBeLessThanOrEqual(EDGE_LIMITS.parameterBytes);
});
