import { DurableObject } from "cloudflare:workers";
import type { RevisionChunks } from "../../chunk-id.ts";
import { inRevisions } from "../revision-filter.ts";
import type { VectorBatch, VectorIndex, VectorQuery, VectorResult, VectorSpace } from "../vector-index.ts";
import { checkLength, emptyResult, packBatch, unpackBatch } from "../vector-math.ts";
import { Ledger } from "../vectorize/ledger.ts";
import { bytesPerVector, type CapacitySetting, capacityOf, noRoom } from "./capacity.ts";
import { FineVectors } from "./fine-vectors.ts";
import { Kernel, MAX_DIMENSIONS } from "./kernel.ts";
import { PAGES_SCHEMA, Pages } from "./pages.ts";
import { searchSpace } from "./search.ts";

const SPACES_SCHEMA = `CREATE TABLE IF NOT EXISTS spaces (
  id INTEGER PRIMARY KEY,
  dimensions INTEGER NOT NULL,
  count INTEGER NOT NULL DEFAULT 0
)`;

/** Every collection's vectors. No method awaits, so each sees and leaves the index whole. */
export class EmbeddedVectors extends DurableObject<CapacitySetting> implements VectorIndex {
  readonly #sql = this.ctx.storage.sql;
  readonly #kernel = new Kernel();
  /** By space id. A space is loaded when first searched or written to. */
  readonly #loaded = new Map<number, Pages>();
  #ledger: Ledger | undefined;

  constructor(ctx: DurableObjectState, env: CapacitySetting) {
    super(ctx, env);
    this.#sql.exec(`${SPACES_SCHEMA}; ${PAGES_SCHEMA}`);
  }

  async has(space: VectorSpace): Promise<boolean> {
    return this.#exists(space);
  }

  async create(space: VectorSpace): Promise<string | null> {
    if (space.dimensions > MAX_DIMENSIONS) {
      return `This model's vectors have ${space.dimensions} dimensions, and the index holds up to ${MAX_DIMENSIONS}. Choose another embedding model.`;
    }
    if (this.#exists(space)) return null;
    this.#write(space, (fine) => {
      // The id may be left over from a database that was since restored or replaced.
      this.#erase(space, fine);
      fine.create();
      this.#sql.exec("INSERT INTO spaces (id, dimensions) VALUES (?, ?)", space.id, space.dimensions);
    });
    return null;
  }

  async drop(space: VectorSpace): Promise<void> {
    this.#write(space, (fine) => this.#erase(space, fine));
  }

  async put(space: VectorSpace, batch: VectorBatch): Promise<string | null> {
    if (!this.#exists(space)) throw new Error(`Vector space ${space.id} does not exist.`);
    const vectors = unpackBatch(batch, space.dimensions);
    return this.#write(space, (fine) => {
      const replaced = fine.existing(vectors.keys());
      const added = vectors.size - replaced.size;
      const usage = this.#usage();
      if (added > 0 && usage.bytes + added * bytesPerVector(space.dimensions) > usage.capacity) return noRoom(usage);

      const pages = this.#pages(space);
      if (replaced.size > 0) pages.remove((id) => replaced.has(id));
      fine.write(vectors);
      pages.append(vectors);
      this.#addToCount(space, added);
      return null;
    });
  }

  async get(space: VectorSpace, ids: number[]): Promise<VectorBatch> {
    return packBatch(this.#exists(space) ? this.#fine(space).read(ids) : new Map(), space.dimensions);
  }

  async remove(space: VectorSpace, revisions: RevisionChunks[]): Promise<void> {
    if (!this.#exists(space)) return;
    const numbers = revisions.map(({ revision }) => revision);
    this.#write(space, (fine) => {
      const deleted = numbers.reduce((total, revision) => total + fine.deleteRevision(revision), 0);
      if (deleted === 0) return;
      this.#pages(space).remove(inRevisions(numbers));
      this.#addToCount(space, -deleted);
    });
  }

  async search(space: VectorSpace, query: VectorQuery): Promise<VectorResult> {
    checkLength(query.vector, space.dimensions);
    if (!this.#exists(space)) return emptyResult();
    return searchSpace(this.#kernel, this.#pages(space).all(), this.#fine(space), query);
  }

  async settled(): Promise<boolean> {
    return true;
  }

  async usage(): Promise<{ vectors: number; bytes: number; capacity: number }> {
    return this.#usage();
  }

  /** The Vectorize back end keeps its books in this object too. */
  async callLedger(method: keyof Ledger, parameters: unknown[]): Promise<unknown> {
    this.#ledger ??= new Ledger(this.ctx.storage);
    return Reflect.apply(this.#ledger[method], this.#ledger, parameters);
  }

  #usage(): { vectors: number; bytes: number; capacity: number } {
    const usage = { vectors: 0, bytes: 0, capacity: capacityOf(this.env) };
    const totals = this.#sql.exec("SELECT dimensions, sum(count) FROM spaces GROUP BY dimensions");
    for (const [dimensions, count] of totals.raw<[number, number]>()) {
      usage.vectors += count;
      usage.bytes += count * bytesPerVector(dimensions);
    }
    return usage;
  }

  #exists({ id, dimensions }: VectorSpace): boolean {
    return this.#sql.exec("SELECT 1 FROM spaces WHERE id = ? AND dimensions = ?", id, dimensions).toArray().length > 0;
  }

  #fine(space: VectorSpace): FineVectors {
    return new FineVectors(this.#sql, space.id);
  }

  #pages(space: VectorSpace): Pages {
    const pages = this.#loaded.get(space.id) ?? new Pages(this.#sql, space, this.#fine(space), this.#kernel.arena);
    this.#loaded.set(space.id, pages);
    return pages;
  }

  #unload(space: VectorSpace): void {
    this.#loaded.get(space.id)?.unload();
    this.#loaded.delete(space.id);
  }

  #addToCount(space: VectorSpace, change: number): void {
    this.#sql.exec("UPDATE spaces SET count = count + ? WHERE id = ?", change, space.id);
  }

  #erase(space: VectorSpace, fine: FineVectors): void {
    fine.drop();
    this.#sql.exec("DELETE FROM pages WHERE space = ?", space.id);
    this.#sql.exec("DELETE FROM spaces WHERE id = ?", space.id);
    this.#unload(space);
  }

  /** When a change fails, the disk is rolled back and the pages in memory are forgotten with it. */
  #write<Result>(space: VectorSpace, change: (fine: FineVectors) => Result): Result {
    try {
      return this.ctx.storage.transactionSync(() => change(this.#fine(space)));
    } catch (error) {
      this.#unload(space);
      throw error;
    }
  }
}
