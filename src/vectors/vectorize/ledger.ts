import { CHUNKS_PER_REVISION } from "../../chunk-id.ts";
import { ONE, toFixedPoint } from "../fixed-point.ts";
import type { VectorResult } from "../vector-index.ts";
import { dot, spreadOf, type VectorMap } from "../vector-math.ts";
import { drawOf, type Placement } from "./records.ts";

const SCHEMA = `
  CREATE TABLE IF NOT EXISTS ledger_spaces (
    id INTEGER PRIMARY KEY,
    namespace TEXT NOT NULL,
    width INTEGER NOT NULL,
    count INTEGER NOT NULL DEFAULT 0,
    mutation TEXT,
    written_at INTEGER
  );
  CREATE TABLE IF NOT EXISTS ledger_ids (space INTEGER, id INTEGER, draw INTEGER, PRIMARY KEY (space, id)) WITHOUT ROWID;
  CREATE TABLE IF NOT EXISTS ledger_samples (space INTEGER, draw INTEGER, id INTEGER, vector BLOB, UNIQUE (space, draw, id))`;

/** The vectors with the lowest draws stand for their space. This many give its deviation within about 5%. */
const SAMPLE_SIZE = 256;
/** Finding the next lowest draws reads every id, so it waits until deletions have taken this share of the sample. */
const REFILL_AT = 0.1;
const LATEST_MUTATION = "ledger_latest_mutation";

export interface LedgerEntry extends Placement {
  count: number;
  /** The space's last write, if any, and the time in milliseconds just after Vectorize accepted it. */
  mutation: string | null;
  writtenAt: number | null;
  /** The last write to any space. */
  latestMutation: string | null;
}

/**
 * What a Vectorize binding can't tell: which spaces and ids exist, which write came last, and how cosines spread.
 * It takes about 20 bytes a vector in the embedded index's object, and none of its memory.
 */
export class Ledger {
  readonly #storage: DurableObjectStorage;
  readonly #sql: SqlStorage;

  constructor(storage: DurableObjectStorage) {
    this.#storage = storage;
    this.#sql = storage.sql;
    this.#sql.exec(SCHEMA);
  }

  entry(space: number): LedgerEntry | null {
    const query = "SELECT namespace, width, count, mutation, written_at AS writtenAt FROM ledger_spaces WHERE id = ?";
    const [row] = this.#sql.exec<Omit<LedgerEntry, "latestMutation">>(query, space).toArray();
    return row ? { ...row, latestMutation: this.#storage.kv.get<string>(LATEST_MUTATION) ?? null } : null;
  }

  open(space: number, width: number): void {
    this.close(space);
    this.#sql.exec(
      "INSERT INTO ledger_spaces (id, namespace, width) VALUES (?, ?, ?)",
      space,
      crypto.randomUUID(),
      width,
    );
  }

  close(space: number): void {
    this.#sql.exec("DELETE FROM ledger_ids WHERE space = ?", space);
    this.#sql.exec("DELETE FROM ledger_samples WHERE space = ?", space);
    this.#sql.exec("DELETE FROM ledger_spaces WHERE id = ?", space);
  }

  /** Comes before the write, so that no crash leaves a vector in Vectorize that nothing could name to delete it. */
  add(space: number, vectors: VectorMap): void {
    let added = 0;
    for (const id of vectors.keys()) {
      added += this.#sql.exec("INSERT OR IGNORE INTO ledger_ids VALUES (?, ?, ?)", space, id, drawOf(id)).rowsWritten;
    }
    this.#sql.exec("UPDATE ledger_spaces SET count = count + ? WHERE id = ?", added, space);
    this.offerSamples(space, vectors);
  }

  forget(space: number, ids: number[]): void {
    const among = "WHERE space = ? AND id IN (SELECT value FROM json_each(?))";
    const count = this.known(space, ids).length;
    this.#sql.exec(`DELETE FROM ledger_ids ${among}`, space, JSON.stringify(ids));
    this.#sql.exec(`DELETE FROM ledger_samples ${among}`, space, JSON.stringify(ids));
    this.#sql.exec("UPDATE ledger_spaces SET count = count - ? WHERE id = ?", count, space);
  }

  wrote(space: number, mutation: string): void {
    this.#sql.exec("UPDATE ledger_spaces SET mutation = ?, written_at = ? WHERE id = ?", mutation, Date.now(), space);
    this.#storage.kv.put(LATEST_MUTATION, mutation);
  }

  known(space: number, ids: number[]): number[] {
    const query = "SELECT id FROM ledger_ids WHERE space = ? AND id IN (SELECT value FROM json_each(?))";
    return this.#numbers(query, space, JSON.stringify(ids));
  }

  /** Up to `limit` ids of these revisions, or of any. */
  list(space: number, limit: number, revisions?: number[]): number[] {
    if (!revisions) return this.#numbers("SELECT id FROM ledger_ids WHERE space = ? LIMIT ?", space, limit);
    const query = `SELECT held.id FROM json_each(?1) AS revision CROSS JOIN ledger_ids AS held
      WHERE space = ?2 AND held.id >= revision.value * ?3 AND held.id < (revision.value + 1) * ?3 LIMIT ?4`;
    return this.#numbers(query, JSON.stringify(revisions), space, CHUNKS_PER_REVISION, limit);
  }

  offerSamples(space: number, vectors: VectorMap): void {
    const highestDraw = (): number => {
      const query = "SELECT draw FROM ledger_samples WHERE space = ? ORDER BY draw LIMIT 1 OFFSET ?";
      return this.#numbers(query, space, SAMPLE_SIZE - 1)[0] ?? 2 ** 32;
    };
    const highest = highestDraw();
    for (const [id, vector] of vectors) {
      if (drawOf(id) > highest) continue;
      const insert = "INSERT OR REPLACE INTO ledger_samples VALUES (?, ?, ?, ?)";
      this.#sql.exec(insert, space, drawOf(id), id, toFixedPoint(vector).buffer);
    }
    this.#sql.exec("DELETE FROM ledger_samples WHERE space = ? AND draw > ?", space, highestDraw());
  }

  /** The ids whose vectors should be offered to make up for deleted samples. */
  missingSamples(space: number): number[] {
    const sampled = new Set(this.#numbers("SELECT id FROM ledger_samples WHERE space = ?", space));
    if (sampled.size >= (1 - REFILL_AT) * Math.min(SAMPLE_SIZE, this.entry(space)?.count ?? 0)) return [];
    const lowest = this.#numbers("SELECT id FROM ledger_ids WHERE space = ? ORDER BY draw LIMIT ?", space, SAMPLE_SIZE);
    return lowest.filter((id) => !sampled.has(id));
  }

  spread(space: number, query: Float32Array): VectorResult["spread"] {
    const rows = this.#sql.exec<{ id: number; vector: ArrayBuffer }>(
      "SELECT id, vector FROM ledger_samples WHERE space = ?",
      space,
    );
    const sample = Array.from(rows, ({ id, vector }) => ({ id, score: dot(query, new Int16Array(vector)) / ONE }));
    return spreadOf(sample, this.entry(space)?.count ?? 0);
  }

  totals(): { vectors: number; bytes: number } {
    const query = "SELECT total(count) AS vectors, total(count * width * 4) AS bytes FROM ledger_spaces";
    return this.#sql.exec<{ vectors: number; bytes: number }>(query).one();
  }

  #numbers(query: string, ...bindings: SqlStorageValue[]): number[] {
    return Array.from(this.#sql.exec(query, ...bindings).raw<[number]>(), ([value]) => value);
  }
}
