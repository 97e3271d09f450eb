import { CarrelError } from "../../errors.ts";
import { log } from "../../log.ts";
import type { Services } from "../../services.ts";
import { findCollection, listCollections, type StoredCollection, setPause } from "../../store/collections.ts";
import { finishChunks, generationsWithWork } from "../../store/indexing/embedding-queue.ts";
import type { Generation } from "../../store/indexing/generations.ts";
import type { Indexes } from "../indexes.ts";
import { AT_ONCE, WHEN_WOKEN } from "../lane.ts";
import { Turns } from "../turns.ts";
import { Lots } from "./lot.ts";
import { hasWantedEmbedder, looksSettled, planGenerations } from "./plan.ts";
import { Setbacks } from "./setbacks.ts";

/** Faults that often pass. A document isn't called `waiting` until they have repeated. */
const PASSING_FAULTS = ["ollama_busy", "ollama_failed", "model_changed"];
const PASSING_FAULTS_IGNORED = 2;
const SETTLING_MS = 2000;

/** Decides which collection's vectors to work on next, and backs off from one that can't go on. */
export class EmbeddingWork {
  readonly #services: Services;
  readonly #indexes: Indexes;
  readonly #onRetired: () => void;
  readonly #lots: Lots;
  readonly #planning = new Turns();
  readonly #setbacks = new Setbacks();
  readonly #lastServed = new Map<number, number>();
  #reviewing: Promise<boolean> | null = null;
  #steps = 0;
  #wakes = 0;

  /** `onRetired` is called when a generation may have been left for the sweep. */
  constructor(services: Services, indexes: Indexes, onRetired: () => void) {
    this.#services = services;
    this.#indexes = indexes;
    this.#onRetired = onRetired;
    this.#lots = new Lots(services, indexes);
  }

  retryNow(): void {
    this.#wakes++;
    this.#setbacks.retryNow();
  }

  /** Compares every collection with the settings and Ollama's models, and says whether that made new work. */
  review(): Promise<boolean> {
    this.#reviewing ??= this.#reviewAll().finally(() => {
      this.#reviewing = null;
    });
    return this.#reviewing;
  }

  /** Serves the collection that has waited longest, and gives the time for the next step. */
  async step(): Promise<number> {
    const { db } = this.#services;
    const withWork = await generationsWithWork(db);
    const hasWork = (generation: Generation | null): boolean => generation !== null && withWork.has(generation.id);
    const unfinished = (await listCollections(db)).filter(
      (collection) => collection.pause || hasWork(collection.active) || !looksSettled(this.#services, collection),
    );
    const [next] = unfinished
      .filter((collection) => this.#setbacks.retryAt(collection) <= Date.now())
      .sort((one, other) => (this.#lastServed.get(one.id) ?? 0) - (this.#lastServed.get(other.id) ?? 0));
    if (!next) return Math.min(WHEN_WOKEN, ...unfinished.map((collection) => this.#setbacks.retryAt(collection)));
    this.#lastServed.set(next.id, ++this.#steps);
    const wakes = this.#wakes;
    try {
      // What was missing may have been pulled a moment ago.
      if (next.pause) await this.#services.models.servers.embedding.installed(true);
      await this.#advance(next, hasWork);
      if (next.pause) await setPause(db, [next.id], null);
    } catch (error) {
      if (!(error instanceof CarrelError)) throw error;
      await this.#backOff(next, unfinished, error, wakes !== this.#wakes);
    }
    return AT_ONCE;
  }

  async #advance(collection: StoredCollection, hasWork: (generation: Generation | null) => boolean): Promise<void> {
    const { active, building } = collection;
    // Searches use the active generation, so its queue comes first, even when the wanted model is missing.
    if (active && hasWork(active) && (await this.#isUsable(active))) await this.#lots.embedNext(active, null);
    else if (await this.#plan(collection.name)) return;
    else if (building && hasWork(building)) await this.#lots.embedNext(building, active);
    else if (building) return this.#switchWhenSettled(collection, building);
    else if (active && hasWork(active)) await this.#services.models.checkEmbedder(active, true);
    this.#setbacks.pass(collection);
    if (building) this.#onRetired();
  }

  async #isUsable(generation: Generation): Promise<boolean> {
    // One that is moving to another back end gets no more vectors: it may be moving because it is full.
    if (generation.backend !== this.#services.backend) return false;
    return this.#services.models.checkEmbedder(generation).then(
      () => true,
      () => false,
    );
  }

  /** Vectorize shows writes minutes late, and a switch before then would leave searches with gaps. */
  async #switchWhenSettled(collection: StoredCollection, building: Generation): Promise<void> {
    await this.#indexes.turns.take(async () => {
      const maySwitch = await (await this.#indexes.vectors(building)).settled(building);
      await finishChunks(this.#services.db, building, { embedded: [], refused: [], maySwitch });
      if (maySwitch) this.#onRetired();
      else this.#setbacks.meet(collection, { code: "settling", reason: collection.name }, Date.now() + SETTLING_MS);
    });
  }

  /** Reads the collection afresh, because a review and a step may both get here. */
  #plan(name: string): Promise<boolean> {
    return this.#planning.take(async () => {
      const collection = await findCollection(this.#services.db, name);
      const changed = collection !== null && (await planGenerations(this.#services, this.#indexes, collection));
      if (changed) this.#onRetired();
      return changed;
    });
  }

  async #reviewAll(): Promise<boolean> {
    let changed = false;
    for (const collection of await listCollections(this.#services.db)) {
      if (this.#setbacks.retryAt(collection) > Date.now()) continue;
      try {
        if (await hasWantedEmbedder(this.#services, collection)) continue;
        changed = (await this.#plan(collection.name)) || changed;
      } catch (error) {
        // The next step meets the same fault, if it matters, and reports it.
        if (!(error instanceof CarrelError)) throw error;
      }
    }
    return changed;
  }

  /** A document shows as `waiting` only if its collection was marked after it came, so all that wait here are marked. */
  async #backOff(
    failed: StoredCollection,
    unfinished: StoredCollection[],
    { code, message: reason }: CarrelError,
    wasWoken: boolean,
  ): Promise<void> {
    const obstacle = this.#setbacks.meet(failed, { code, reason }, wasWoken ? AT_ONCE : undefined);
    if (PASSING_FAULTS.includes(code) && obstacle.failures <= PASSING_FAULTS_IGNORED) return;
    if (failed.pause?.code !== code) log("warn", "embedding_paused", { collection: failed.id, code });
    const marked = unfinished.filter(
      (collection) =>
        this.#setbacks.obstacleOf(collection) === obstacle &&
        (obstacle.isUnannounced || collection === failed || collection.pause?.reason !== reason),
    );
    obstacle.isUnannounced = wasWoken;
    await setPause(
      this.#services.db,
      marked.map(({ id }) => id),
      { code, reason },
    );
  }
}
