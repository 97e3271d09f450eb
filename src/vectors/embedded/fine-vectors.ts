import { chunkId } from "../../chunk-id.ts";
import { fromFixedPoint, toFixedPoint } from "../fixed-point.ts";
import type { VectorMap } from "../vector-math.ts";

/** One space's vectors at 16 bits a dimension, on disk. A table of its own makes the chunk id the row id. */
export class FineVectors {
  readonly #sql: SqlStorage;
  readonly #table: string;

  constructor(sql: SqlStorage, spaceId: number) {
    this.#sql = sql;
    this.#table = `"vectors ${Number(spaceId)}"`;
  }

  create(): void {
    this.#sql.exec(`CREATE TABLE IF NOT EXISTS ${this.#table} (id INTEGER PRIMARY KEY, vector BLOB NOT NULL)`);
  }

  drop(): void {
    this.#sql.exec(`DROP TABLE IF EXISTS ${this.#table}`);
  }

  write(vectors: VectorMap): void {
    const insert = `INSERT OR REPLACE INTO ${this.#table} VALUES (?, ?)`;
    for (const [id, vector] of vectors) this.#sql.exec(insert, id, toFixedPoint(vector).buffer);
  }

  /** Gives how many vectors went. */
  deleteRevision(revision: number): number {
    this.#sql.exec(
      `DELETE FROM ${this.#table} WHERE id >= ? AND id < ?`,
      chunkId(revision, 0),
      chunkId(revision + 1, 0),
    );
    return this.#sql.exec<{ deleted: number }>("SELECT changes() AS deleted").one().deleted;
  }

  existing(ids: Iterable<number>): Set<number> {
    return new Set(Array.from(this.#select<[number]>("stored.id", ids), ([id]) => id));
  }

  read(ids: Iterable<number>): VectorMap {
    return new Map(this.map(ids, (id, vector) => [id, fromFixedPoint(vector)]));
  }

  /** Visits the vectors that exist, in the order of `ids`, without holding them all at once. */
  map<Result>(ids: Iterable<number>, visit: (id: number, vector: Int16Array) => Result): Result[] {
    const rows = this.#select<[number, ArrayBuffer]>("stored.id, vector", ids);
    return Array.from(rows, ([id, vector]) => visit(id, new Int16Array(vector)));
  }

  #select<Row extends SqlStorageValue[]>(columns: string, ids: Iterable<number>): Iterable<Row> {
    const query = `SELECT ${columns} FROM json_each(?) AS wanted CROSS JOIN ${this.#table} AS stored ON stored.id = wanted.value`;
    return this.#sql.exec(query, JSON.stringify([...ids])).raw<Row>();
  }
}
