import { DurableObject } from "cloudflare:workers";
import { chunkId, type RevisionChunks, revisionOf } from "../../chunk-id.ts";
import type { VectorBatch, VectorHit, VectorIndex, VectorQuery, VectorResult, VectorSpace } from "../vector-index.ts";

const DEFAULT_CAPACITY_BYTES = 56_000_000;

interface Settings {
  INDEX_CAPACITY_BYTES?: string | number;
}

/** Every collection's vectors, searched exactly. */
export class EmbeddedVectors extends DurableObject<Settings> implements VectorIndex {
  readonly #sql = this.ctx.storage.sql;
  readonly #capacity = Number(this.env.INDEX_CAPACITY_BYTES) || DEFAULT_CAPACITY_BYTES;

  constructor(ctx: DurableObjectState, env: Settings) {
    super(ctx, env);
    this.#sql.exec(`
      CREATE TABLE IF NOT EXISTS plain_spaces (id INTEGER PRIMARY KEY);
      CREATE TABLE IF NOT EXISTS plain (space INTEGER, id INTEGER, vector BLOB, PRIMARY KEY (space, id))`);
  }

  async has(space: VectorSpace): Promise<boolean> {
    return this.#sql.exec("SELECT 1 FROM plain_spaces WHERE id = ?", space.id).toArray().length > 0;
  }

  async create(space: VectorSpace): Promise<string | null> {
    if (space.dimensions > 4096) return "The embedded index holds vectors of up to 4,096 dimensions.";
    this.#sql.exec("INSERT OR IGNORE INTO plain_spaces VALUES (?)", space.id);
    return null;
  }

  async drop(space: VectorSpace): Promise<void> {
    this.#sql.exec("DELETE FROM plain WHERE space = ?", space.id);
    this.#sql.exec("DELETE FROM plain_spaces WHERE id = ?", space.id);
  }

  async put({ id: space, dimensions }: VectorSpace, { ids, vectors }: VectorBatch): Promise<string | null> {
    if ((await this.usage()).bytes + ids.length * (dimensions / 8 + 12) > this.#capacity) {
      return "The embedded vector index is full. Delete documents, or bind a Vectorize index.";
    }
    for (const [row, id] of ids.entries()) {
      const { buffer } = vectors.slice(row * dimensions, (row + 1) * dimensions);
      this.#sql.exec("INSERT OR REPLACE INTO plain VALUES (?, ?, ?)", space, id, buffer);
    }
    return null;
  }

  async get(space: VectorSpace, ids: number[]): Promise<VectorBatch> {
    const query = "SELECT id, vector FROM plain WHERE space = ? AND id IN (SELECT value FROM json_each(?))";
    const rows = this.#sql.exec<{ id: number; vector: ArrayBuffer }>(query, space.id, JSON.stringify(ids)).toArray();
    const vectors = new Float32Array(rows.length * space.dimensions);
    for (const [row, { vector }] of rows.entries()) vectors.set(new Float32Array(vector), row * space.dimensions);
    return { ids: rows.map((row) => row.id), vectors };
  }

  async remove(space: VectorSpace, revisions: RevisionChunks[]): Promise<void> {
    for (const { revision } of revisions) {
      const range = [chunkId(revision, 0), chunkId(revision + 1, 0)];
      this.#sql.exec("DELETE FROM plain WHERE space = ? AND id >= ? AND id < ?", space.id, ...range);
    }
  }

  async search(space: VectorSpace, query: VectorQuery): Promise<VectorResult> {
    const all: VectorHit[] = [];
    const rows = this.#sql.exec<{ id: number; vector: ArrayBuffer }>("SELECT * FROM plain WHERE space = ?", space.id);
    for (const { id, vector } of rows) {
      all.push({ id, score: new Float32Array(vector).reduce((sum, x, i) => sum + x * (query.vector[i] ?? 0), 0) });
    }
    const count = all.length;
    const mean = all.reduce((sum, hit) => sum + hit.score / count, 0);
    const deviation = Math.sqrt(all.reduce((sum, hit) => sum + (hit.score - mean) ** 2 / count, 0));
    const allowed = query.revisions && new Set(query.revisions);
    const include = new Set(query.include);
    return {
      hits: all
        .filter((hit) => !allowed || allowed.has(revisionOf(hit.id)))
        .sort((a, b) => b.score - a.score)
        .slice(0, query.k),
      included: all.filter((hit) => include.has(hit.id)),
      spread: { count, mean, deviation },
    };
  }

  async settled(): Promise<boolean> {
    return true;
  }

  async usage(): Promise<{ vectors: number; bytes: number; capacity: number }> {
    const query = "SELECT count(*) AS vectors, total(length(vector) / 32.0 + 12) AS bytes FROM plain";
    return { ...this.#sql.exec<{ vectors: number; bytes: number }>(query).one(), capacity: this.#capacity };
  }
}
