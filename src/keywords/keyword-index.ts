import { DurableObject } from "cloudflare:workers";
import type { RevisionChunks } from "../chunk-id.ts";
import { rank } from "./ranking.ts";
import { SegmentStore } from "./segments.ts";
import type { KeywordEntry, KeywordQuery, KeywordResult, KeywordWriter } from "./types.ts";
import { addEntries, removeRevisions } from "./writing.ts";

/** One collection's inverted index. It keeps hashes of terms, never the words themselves. */
export class KeywordIndex extends DurableObject implements KeywordWriter {
  readonly #store = new SegmentStore(this.ctx.storage);

  async exists(): Promise<boolean> {
    return this.#store.exists();
  }

  async create(): Promise<void> {
    this.#store.create();
  }

  async add(entries: KeywordEntry[]): Promise<void> {
    addEntries(this.#store, entries);
  }

  async remove(revisions: RevisionChunks[]): Promise<void> {
    removeRevisions(this.#store, new Set(revisions.map(({ revision }) => revision)));
  }

  async drop(): Promise<void> {
    await this.#store.drop();
  }

  async search(query: KeywordQuery): Promise<KeywordResult> {
    return rank(this.#store, query);
  }
}
