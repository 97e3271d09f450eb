import type { Services } from "../../services.ts";
import { listCollections, type StoredCollection } from "../../store/collections.ts";
import {
  countAttempts,
  type Progress,
  SUSPECT_ATTEMPTS,
  saveProgress,
  type UnreadRevision,
  unreadRevisions,
} from "../../store/reading.ts";
import { failure, Reading } from "./reading.ts";
import { Slice } from "./slice.ts";

const GROUP = { limit: 500, mostBytes: 1_000_000 };
/** Each original in R2 costs a subrequest or more. */
const MOST_FILES = 20;
/** Only a file this small is opened while a long one is, so that both fit in memory. */
const OVERTAKING_BYTES = 8_000_000;
const KEPT_OPEN = 2;
const MOST_ATTEMPTS = 5;

/** Turns uploads into stored sections and chunks: many short ones in a step, or a slice of a long one. */
export class Reader {
  readonly #services: Services;
  /** Reopening a long file for each slice would make its time quadratic. The most recently used is last. */
  readonly #open = new Map<number, Reading>();
  #order: "oldest" | "smallest" = "smallest";

  constructor(services: Services) {
    this.#services = services;
  }

  /** Gives false if there was nothing to read. */
  async step(): Promise<boolean> {
    const { db } = this.#services;
    const group = await this.#nextGroup();
    if (group.length === 0) {
      await this.#closeBeyond(0);
      return false;
    }
    await countAttempts(
      db,
      group.map(({ id }) => id),
      1,
    );
    const collections = new Map((await listCollections(db)).map((collection) => [collection.id, collection]));
    const slice = new Slice();
    const steps: Progress[] = [];
    try {
      for (const revision of group) {
        if (slice.isSpent) break;
        steps.push(await this.#read(revision, collections.get(revision.collectionId), slice));
      }
      await saveProgress(db, steps);
    } catch (error) {
      // What is open has run ahead of its checkpoint.
      await this.#closeBeyond(0);
      throw error;
    }
    await countAttempts(
      db,
      group.slice(steps.length).map(({ id }) => id),
      -1,
    );
    return true;
  }

  /** The oldest and the smallest take turns, so that a short note never waits for a long book. */
  async #nextGroup(): Promise<UnreadRevision[]> {
    this.#order = this.#order === "oldest" ? "smallest" : "oldest";
    const revisions = await unreadRevisions(this.#services.db, { ...GROUP, order: this.#order });
    const [first] = revisions;
    if (!first) return [];
    if (this.#order === "smallest" && first.bytes > OVERTAKING_BYTES) return this.#nextGroup();
    if (first.attempts >= SUSPECT_ATTEMPTS) return [first];
    let files = 0;
    return revisions.filter(
      ({ attempts, inlineText }) => attempts < SUSPECT_ATTEMPTS && (inlineText !== null || ++files <= MOST_FILES),
    );
  }

  async #read(revision: UnreadRevision, collection: StoredCollection | undefined, slice: Slice): Promise<Progress> {
    if (!collection) return failure(revision, "deleted", "The collection was deleted.");
    if (revision.attempts >= MOST_ATTEMPTS) {
      const message = `Reading this file stopped Carrel again and again, perhaps for lack of memory. Split it, or save it again in another format.`;
      return failure(revision, "crashed", message);
    }
    const reading = this.#open.get(revision.id) ?? new Reading(this.#services, revision, collection);
    this.#open.delete(revision.id);
    this.#open.set(revision.id, reading);
    const progress = await reading.advance(revision, slice);
    if (progress.state !== "reading") {
      this.#open.delete(revision.id);
      await reading.close();
    }
    await this.#closeBeyond(KEPT_OPEN);
    return progress;
  }

  async #closeBeyond(count: number): Promise<void> {
    for (const [id, reading] of this.#open) {
      if (this.#open.size <= count) return;
      this.#open.delete(id);
      await reading.close();
    }
  }
}
