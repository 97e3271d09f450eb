import { DurableObject } from "cloudflare:workers";
import type { CollectionRecord, DocumentImport } from "../api/archive.ts";
import type { Env } from "../env.ts";
import { createServices, type Services } from "../services.ts";
import { discountAttempts } from "../store/indexing/reading.ts";
import { migrate } from "../store/migrate.ts";
import { dateOlderRevisions } from "./describing/catch-up.ts";
import { EmbeddingWork } from "./embedding/embedding-work.ts";
import { Indexes } from "./indexes.ts";
import { AT_ONCE, Lane, WHEN_WOKEN } from "./lane.ts";
import { publish } from "./publish.ts";
import { ReadingWork } from "./reading/reading-work.ts";
import { findReader } from "./reading/remote/find.ts";
import { rereadScansIfAble } from "./reading/scans.ts";
import { Rereading } from "./rereading/index.ts";
import { restoreCollection, restoreText } from "./restore.ts";
import { sweep } from "./sweep.ts";
import type { IngestorCalls } from "./types.ts";

/** A step makes at most some twenty D1 queries, and an invocation on the edge may make 1,000. */
const STEPS_PER_ALARM = 30;
/** Far below an alarm's 15 minutes, even if the last step waits for a model to load. */
const ALARM_MS = 60_000;

/**
 * Does all background work. What is left to do is always read from D1, so a restart at any moment only
 * repeats a step.
 *
 * Text and vectors have a lane each: a slow Ollama never delays keyword search, and extraction overlaps embedding.
 */
export class Ingestor extends DurableObject<Env> implements IngestorCalls {
  readonly #services: Services = createServices(this.env);
  readonly #indexes = new Indexes(this.#services);
  readonly #reading = new ReadingWork(this.#services, findReader(this.env, this.ctx, this.#services.config));
  readonly #rereading = new Rereading(this.#services.db);
  readonly #embedding = new EmbeddingWork(this.#services, this.#indexes, () => this.#nudge(this.#textLane));
  readonly #textLane: Lane = new Lane("text", () => this.#advanceText());
  readonly #vectorLane: Lane = new Lane("vectors", () => this.#advanceVectors());
  #laneChanged = (): void => {};
  #isPrepared = false;
  #isReviewDue = true;

  /** Says that there may be new work. */
  async wake(): Promise<void> {
    this.#isReviewDue = true;
    this.#embedding.retryNow();
    await this.#rouse();
  }

  /** Acts on changed settings and models before it returns, so that a status read next already shows the work. */
  async review(): Promise<void> {
    this.#isReviewDue = false;
    await this.#prepare();
    // Refreshes the list of models for what follows. With no embedding server there is nothing to compare with.
    if (!(await this.#services.models.servers.embedding.installed(true).catch(() => null))) return;
    const changes = await Promise.all([this.#embedding.review(), rereadScansIfAble(this.#services)]);
    if (changes.includes(true)) await this.#rouse();
  }

  /** Purges what has just been deleted, and says whether more is left. The alarm sees to that. */
  async purge(): Promise<boolean> {
    await this.wake();
    await this.#prepare();
    const next = await this.#indexes.turns.take(() => sweep(this.#services, this.#indexes));
    return next <= Date.now();
  }

  async restoreCollection(record: CollectionRecord): Promise<boolean> {
    return this.#restore(() => restoreCollection(this.#services, record));
  }

  async restoreText(batch: DocumentImport): Promise<void> {
    await this.#restore(() => restoreText(this.#services, this.#indexes, batch));
  }

  override async alarm(): Promise<void> {
    if (this.env.PURGE_ONLY) return;
    const lanes = [this.#textLane, this.#vectorLane];
    const until = Date.now() + ALARM_MS;
    for (let steps = 0; steps < STEPS_PER_ALARM && Date.now() < until; ) {
      for (const lane of lanes.filter(({ isDue }) => isDue)) {
        steps++;
        void lane.run().then(() => this.#laneChanged());
      }
      if (!lanes.some(({ isBusy }) => isBusy)) break;
      await new Promise<void>((resolve) => {
        this.#laneChanged = resolve;
      });
    }
    // A step still under way carries on into the next alarm.
    const next = Math.min(...lanes.map(({ isBusy, dueAt }) => (isBusy ? AT_ONCE : dueAt)));
    if (next !== WHEN_WOKEN) await this.ctx.storage.setAlarm(Math.max(next, Date.now()));
  }

  async #advanceText(): Promise<number> {
    await this.#prepare();
    const dated = await dateOlderRevisions(this.#services.db);
    const read = await this.#reading.step();
    return this.#indexes.turns.take(async () => {
      const nextRereading = await this.#rereading.step(!read && !dated);
      const published = await publish(this.#services, this.#indexes);
      if (read || published) this.#nudge(this.#vectorLane);
      const nextSweep = await sweep(this.#services, this.#indexes);
      return read || published || dated ? AT_ONCE : Math.min(nextSweep, nextRereading, this.#reading.nextTry);
    });
  }

  async #advanceVectors(): Promise<number> {
    await (this.#isReviewDue ? this.review() : this.#prepare());
    return this.#embedding.step();
  }

  async #restore<T>(write: () => Promise<T>): Promise<T> {
    await this.#prepare();
    return this.#indexes.turns.take(write).finally(() => this.wake());
  }

  async #prepare(): Promise<void> {
    if (this.#isPrepared) return;
    await this.#indexes.turns.take(async () => {
      if (this.#isPrepared) return;
      const { db } = this.#services;
      await migrate(db);
      const { LAUNCH_ID } = this.env;
      if (LAUNCH_ID && LAUNCH_ID !== this.ctx.storage.kv.get("launch")) {
        await discountAttempts(db);
        this.ctx.storage.kv.put("launch", LAUNCH_ID);
      }
      await this.#indexes.checkAll();
      this.#isPrepared = true;
    });
  }

  async #rouse(): Promise<void> {
    this.#nudge(this.#textLane);
    this.#nudge(this.#vectorLane);
    await this.ctx.storage.setAlarm(Date.now());
  }

  #nudge(lane: Lane): void {
    lane.dueAt = AT_ONCE;
    this.#laneChanged();
  }
}
