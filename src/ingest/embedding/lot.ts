import { CarrelError } from "../../errors.ts";
import { sameEmbedder } from "../../models/embedding/embedders.ts";
import type { Services } from "../../services.ts";
import { finishChunks, type QueuedChunk, queuedChunks, stillQueued } from "../../store/indexing/embedding-queue.ts";
import type { Generation } from "../../store/indexing/generations.ts";
import type { Indexes } from "../indexes.ts";
import { BatchSize } from "./batch-size.ts";
import { embeddingText } from "./text.ts";
import { readVectors, writeVectors } from "./vectors.ts";

/** A lot is several of Ollama's batches, stored together. This much work is lost to a crash, at most. */
const BATCHES_PER_LOT = 4;
const LARGEST_LOT = 1000;
/** Batches start tiny and grow within a lot, so chunks are fetched for batches of at least this many. */
const EARLY_BATCH = 8;

type Outcomes = Map<number, Float32Array | string>;

/** Embeds and stores a generation's queue, a lot at a time. */
export class Lots {
  readonly #services: Services;
  readonly #indexes: Indexes;
  readonly #batchSizes = new Map<string, BatchSize>();
  /** By generation: how many bytes the index held when it had no room for a lot. */
  readonly #refused = new Map<number, { bytes: number; error: CarrelError }>();
  #end: "oldest" | "newest" = "newest";

  constructor(services: Services, indexes: Indexes) {
    this.#services = services;
    this.#indexes = indexes;
  }

  /** `donor` is another generation, whose vectors are taken over if they are of the same embedder. */
  async embedNext(generation: Generation, donor: Generation | null): Promise<void> {
    const bytesHeld = async (): Promise<number> => (await this.#services.vectors(generation.backend).usage()).bytes;
    const refused = this.#refused.get(generation.id);
    // Until something has been deleted, embedding the lot again would only keep the GPU busy.
    if (refused && refused.bytes > 0 && (await bytesHeld()) >= refused.bytes) throw refused.error;
    this.#refused.delete(generation.id);
    try {
      await this.#embedLot(generation, donor);
    } catch (error) {
      if (error instanceof CarrelError && error.code === "index_full")
        this.#refused.set(generation.id, { bytes: await bytesHeld(), error });
      throw error;
    }
  }

  async #embedLot(generation: Generation, donor: Generation | null): Promise<void> {
    const batchSize = this.#batchSizes.get(generation.model) ?? new BatchSize();
    this.#batchSizes.set(generation.model, batchSize);
    const canCopy = donor && sameEmbedder(donor, generation) && this.#indexes.canReach(donor);
    // Taking from both ends in turn lets a new upload through a long backlog, without starving the backlog.
    this.#end = this.#end === "oldest" ? "newest" : "oldest";
    const size = canCopy
      ? LARGEST_LOT
      : Math.min(LARGEST_LOT, BATCHES_PER_LOT * Math.max(batchSize.chunks, EARLY_BATCH));
    const chunks = await queuedChunks(this.#services.db, generation, this.#end, size);
    const outcomes: Outcomes = canCopy
      ? await readVectors(
          this.#indexes,
          donor,
          chunks.map(({ id }) => id),
        )
      : new Map();
    try {
      await this.#embed(
        generation,
        chunks.filter(({ id }) => !outcomes.has(id)),
        batchSize,
        outcomes,
      );
    } finally {
      await this.#store(generation, outcomes);
    }
  }

  async #embed(generation: Generation, chunks: QueuedChunk[], batchSize: BatchSize, outcomes: Outcomes): Promise<void> {
    const { models } = this.#services;
    for (let batches = 0; batches < BATCHES_PER_LOT && chunks.length > 0; batches++) {
      const batch = chunks.splice(0, batchSize.chunks);
      const started = Date.now();
      const vectors = await models.embedDocuments(generation, batch.map(embeddingText));
      batchSize.record(batch.length, Date.now() - started);
      for (const [index, { id }] of batch.entries())
        outcomes.set(id, vectors[index] ?? "The embedding model gave no vector");
    }
  }

  async #store(generation: Generation, outcomes: Outcomes): Promise<void> {
    const { db, models } = this.#services;
    if (outcomes.size === 0) return;
    // A pull may have replaced the weights while these were being made.
    await models.checkEmbedder(generation, true);
    await this.#indexes.turns.take(async () => {
      const queued = await stillQueued(db, generation, [...outcomes.keys()]);
      const vectors = new Map<number, Float32Array>();
      const refused: [number, string][] = [];
      for (const [id, outcome] of outcomes) {
        if (!queued.has(id)) continue;
        if (typeof outcome === "string") refused.push([id, outcome]);
        else vectors.set(id, outcome);
      }
      await writeVectors(this.#indexes, generation, vectors);
      const maySwitch =
        generation.state === "building" && (await this.#services.vectors(generation.backend).settled(generation));
      await finishChunks(db, generation, { embedded: [...vectors.keys()], refused, maySwitch });
    });
  }
}
