import { CarrelError } from "../errors.ts";
import type { KeywordWriter } from "../keywords/types.ts";
import type { Services } from "../services.ts";
import { listCollections } from "../store/collections.ts";
import { type Generation, queueEverything } from "../store/indexing/generations.ts";
import { unpublishCollection } from "../store/indexing/publishing.ts";
import type { VectorIndex } from "../vectors/vector-index.ts";
import { Turns } from "./turns.ts";

/** Opens the derived indexes for writing. One that is missing or outdated is created, and D1 is told to fill it again. */
export class Indexes {
  /** Every write to an index takes a turn, so that nothing is added for a revision that is being purged. */
  readonly turns = new Turns();
  readonly #services: Services;
  readonly #checkedCollections = new Set<number>();
  readonly #checkedGenerations = new Set<number>();

  constructor(services: Services) {
    this.#services = services;
  }

  /** Finds lost and outdated indexes. */
  async checkAll(): Promise<void> {
    for (const { id, active, building } of await listCollections(this.#services.db)) {
      await this.#checkKeywords(id);
      for (const generation of [active, building])
        if (generation && this.canReach(generation)) await this.#checkVectors(generation);
    }
  }

  /** False for vectors left in Vectorize after its binding was removed. */
  canReach({ backend }: Generation): boolean {
    return backend === "embedded" || backend === this.#services.backend;
  }

  async keywords(collectionId: number): Promise<KeywordWriter> {
    await this.#checkKeywords(collectionId);
    return this.#services.keywords(collectionId);
  }

  async vectors(generation: Generation): Promise<VectorIndex> {
    const refusal = await this.#checkVectors(generation);
    if (refusal) throw new CarrelError(507, "index_unsuitable", refusal);
    return this.#services.vectors(generation.backend);
  }

  async #checkKeywords(collectionId: number): Promise<void> {
    if (this.#checkedCollections.has(collectionId)) return;
    const index = this.#services.keywords(collectionId);
    if (!(await index.isCurrent())) {
      await unpublishCollection(this.#services.db, collectionId);
      await index.prepare();
    }
    this.#checkedCollections.add(collectionId);
  }

  async #checkVectors(generation: Generation): Promise<string | null> {
    if (this.#checkedGenerations.has(generation.id)) return null;
    const index = this.#services.vectors(generation.backend);
    if (!(await index.has(generation))) {
      // D1 first: after a crash between the two, the index is still seen to be missing.
      await queueEverything(this.#services.db, generation);
      const refusal = await index.create(generation);
      if (refusal) return refusal;
    }
    this.#checkedGenerations.add(generation.id);
    return null;
  }
}
