import { log } from "../../log.ts";
import type { Services } from "../../services.ts";
import { listCollections, type StoredCollection } from "../../store/collections.ts";
import { countAttempts, type Progress, saveProgress, type UnreadRevision } from "../../store/indexing/reading.ts";
import { asStorageTrouble, StorageTrouble } from "../../store/trouble.ts";
import { keepingVisionPages } from "../rereading/vision-pages.ts";
import { type OpenText, openText } from "./open-text.ts";
import { NeedsReader, type OpenOriginal } from "./originals.ts";
import type { Postponed } from "./postponed.ts";
import { failure, Reading } from "./reading.ts";
import { Slice } from "./slice.ts";

const KEPT_OPEN = 2;
const MOST_ATTEMPTS = 5;

/** Reads one group of revisions at a time, as far as a slice goes, and saves a checkpoint. */
export class Desk {
  readonly #services: Services;
  readonly #openOriginal: OpenOriginal;
  readonly #postponed: Postponed;
  /** Reopening a long file for each slice would make its time quadratic. The most recently used is last. */
  readonly #open = new Map<number, Reading>();
  /** The revisions whose start has been counted, and not yet followed by a checkpoint. */
  #started = new Set<number>();

  constructor(services: Services, openOriginal: OpenOriginal, postponed: Postponed) {
    this.#services = services;
    this.#openOriginal = openOriginal;
    this.#postponed = postponed;
  }

  /** Gives the ids of those that need the reader, which this desk doesn't use. */
  async read(group: UnreadRevision[]): Promise<number[]> {
    if (group.length === 0) return [];
    const { db } = this.#services;
    const ids = group.map(({ id }) => id);
    await countAttempts(db, ids, 1);
    this.#started = new Set(ids);
    try {
      const { steps, declined } = await this.#readAll(group);
      await saveProgress(db, steps);
      for (const { revision } of steps) this.#started.delete(revision.id);
      return declined;
    } catch (error) {
      // What is open has run ahead of its checkpoint.
      await this.clear();
      // A failure that isn't storage's would come again for ever, so it counts as a crash does.
      if (!asStorageTrouble(error)) this.#started.clear();
      throw error;
    } finally {
      await this.takeBackStarts();
    }
  }

  /** A start that wasn't used, or that storage spoiled, says nothing against the file. */
  async takeBackStarts(): Promise<void> {
    await countAttempts(this.#services.db, [...this.#started], -1);
    this.#started.clear();
  }

  /** Closes all but the `kept` most recently used. */
  async clear(kept = 0): Promise<void> {
    for (const id of this.#open.keys()) if (this.#open.size > kept) await this.#close(id);
  }

  async #readAll(group: UnreadRevision[]): Promise<{ steps: Progress[]; declined: number[] }> {
    const collections = await listCollections(this.#services.db);
    const byId = new Map(collections.map((collection) => [collection.id, collection]));
    const slice = new Slice();
    const steps: Progress[] = [];
    const declined: number[] = [];
    for (const [index, revision] of group.entries()) {
      if (slice.isSpent) break;
      try {
        steps.push(await this.#read(revision, group.slice(index + 1), byId.get(revision.collectionId), slice));
      } catch (error) {
        await this.#close(revision.id);
        if (error instanceof NeedsReader) declined.push(revision.id);
        else if (error instanceof StorageTrouble) this.#postpone(revision, error);
        else throw error;
      }
    }
    return { steps, declined };
  }

  async #read(
    revision: UnreadRevision,
    following: UnreadRevision[],
    collection: StoredCollection | undefined,
    slice: Slice,
  ): Promise<Progress> {
    if (!collection) return failure(revision, "deleted", "The collection was deleted.");
    if (revision.attempts >= MOST_ATTEMPTS) {
      const message = `Reading this file stopped Carrel again and again, perhaps for lack of memory. Split it, or save it again in another format.`;
      return failure(revision, "crashed", message);
    }
    const reading =
      this.#open.get(revision.id) ??
      new Reading(this.#services, revision, collection, this.#textOf(revision, following));
    this.#open.delete(revision.id);
    this.#open.set(revision.id, reading);
    const progress = await reading.advance(revision, slice);
    if (progress.state !== "reading") await this.#close(revision.id);
    await this.clear(KEPT_OPEN);
    return progress;
  }

  async #textOf(revision: UnreadRevision, following: UnreadRevision[]): Promise<OpenText> {
    const text = await openText(this.#services, revision, () => this.#openOriginal(revision, following));
    if (revision.replaces === null || text.description.pages === null) return text;
    return keepingVisionPages(this.#services.db, revision.replaces, text).catch(async (error: unknown) => {
      await text.close?.();
      throw error;
    });
  }

  #postpone({ id }: UnreadRevision, { kind }: StorageTrouble): void {
    log("warn", "reading_postponed", { revision: id, storage: kind });
    this.#postponed.add(id);
  }

  async #close(id: number): Promise<void> {
    const reading = this.#open.get(id);
    this.#open.delete(id);
    await reading?.close();
  }
}
