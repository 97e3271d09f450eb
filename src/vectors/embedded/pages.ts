import type { VectorSpace } from "../vector-index.ts";
import type { VectorMap } from "../vector-math.ts";
import type { Arena, Frame, Resident } from "./arena.ts";
import type { FineVectors } from "./fine-vectors.ts";
import { PAGE_SLOTS, Page } from "./page.ts";
import { widthOf } from "./rotation.ts";

export const PAGES_SCHEMA = `CREATE TABLE IF NOT EXISTS pages (
  space INTEGER NOT NULL,
  number INTEGER NOT NULL,
  count INTEGER NOT NULL,
  data BLOB NOT NULL,
  PRIMARY KEY (space, number)
)`;

/** A page's axis is found anew when it grows to one of these sizes. That encodes a vector 2.3 times on average. */
const RECENTRE_AT = [4, 16, 64, 256, PAGE_SLOTS];

/** One space's pages, in memory and written through to disk. All but the last are at least half full. */
export class Pages {
  readonly #sql: SqlStorage;
  readonly #spaceId: number;
  readonly #width: number;
  readonly #fine: FineVectors;
  readonly #arena: Arena;
  readonly #frames = new Map<number, Frame>();
  #lastNumber = 0;

  constructor(sql: SqlStorage, space: VectorSpace, fine: FineVectors, arena: Arena) {
    this.#sql = sql;
    this.#spaceId = space.id;
    this.#width = widthOf(space.dimensions);
    this.#fine = fine;
    this.#arena = arena;
    const rows = sql.exec("SELECT number, count, data FROM pages WHERE space = ? ORDER BY number", space.id);
    for (const [number, count, data] of rows.raw<[number, number, ArrayBuffer]>()) {
      this.#frames.set(number, arena.store(new Page(this.#width, count, new Uint8Array(data))));
      // Frees the row now. Left to the garbage collector, the rows could double the memory that loading takes.
      data.transfer(0);
      this.#lastNumber = number;
    }
  }

  all(): Resident[] {
    return Array.from(this.#frames.values(), (frame) => this.#arena.view(frame));
  }

  /** Gives back the memory. The disk is left as it is. */
  unload(): void {
    for (const number of this.#frames.keys()) this.#release(number);
  }

  /** The ids must be on no page yet. */
  append(vectors: VectorMap): void {
    const waiting = [...vectors];
    while (waiting.length > 0) {
      if (this.#frames.get(this.#lastNumber)?.count === PAGE_SLOTS) this.#lastNumber++;
      const last = this.#frames.get(this.#lastNumber);
      const added = new Map(waiting.splice(0, PAGE_SLOTS - (last?.count ?? 0)));
      this.#save(this.#lastNumber, last ? this.#grown(last, added) : Page.of(this.#width, added));
    }
  }

  /** A page that falls below half is dissolved, and its vectors are encoded again at the end. */
  remove(isGone: (id: number) => boolean): void {
    const displaced: Float64Array[] = [];
    for (const [number, frame] of [...this.#frames]) {
      const { page } = this.#arena.view(frame);
      if (!page.ids.some(isGone)) continue;
      const smaller = page.without(isGone);
      if (smaller.count >= PAGE_SLOTS / 2) {
        this.#save(number, smaller);
      } else {
        this.#delete(number);
        displaced.push(smaller.ids);
      }
    }
    for (const ids of displaced) this.append(this.#fine.read(ids));
  }

  #grown(frame: Frame, added: VectorMap): Page {
    const { page } = this.#arena.view(frame);
    if (!RECENTRE_AT.some((size) => page.count < size && size <= page.count + added.size)) return page.with(added);
    return Page.of(this.#width, new Map([...this.#fine.read(page.ids), ...added]));
  }

  #save(number: number, page: Page): void {
    this.#sql.exec("INSERT OR REPLACE INTO pages VALUES (?, ?, ?, ?)", this.#spaceId, number, page.count, page.bytes);
    this.#release(number);
    this.#frames.set(number, this.#arena.store(page));
  }

  #delete(number: number): void {
    this.#sql.exec("DELETE FROM pages WHERE space = ? AND number = ?", this.#spaceId, number);
    this.#release(number);
  }

  #release(number: number): void {
    const frame = this.#frames.get(number);
    if (frame) this.#arena.release(frame);
    this.#frames.delete(number);
  }
}
