import type { Services } from "../../services.ts";
import { SUSPECT_ATTEMPTS, type UnreadRevision, unreadRevisions } from "../../store/indexing/reading.ts";
import { Desk } from "./desk.ts";
import { openPlain, RemoteOriginals } from "./originals.ts";
import { Postponed } from "./postponed.ts";
import { ReaderLink, type ReaderSettings } from "./remote/link.ts";

const GROUP = { limit: 500, mostBytes: 1_000_000 };
/** Each original in R2 costs a subrequest or more. */
const MOST_FILES = 20;
/** Only a file this small is opened while a long one is, so that both fit in memory. */
const OVERTAKING_BYTES = 8_000_000;
/** A slice of files that takes longer carries on in the background. */
const PATIENCE_MS = 1000;

/**
 * Turns uploads into stored sections and chunks: many short ones in a step, or a slice of a long one. Notes, which
 * are short plain texts that need no reader, and files have a desk each, so that neither a note nor a deletion waits for
 * a page that is slow to read.
 */
export class ReadingWork {
  readonly #db: D1Database;
  readonly #postponed = new Postponed();
  readonly #originals: RemoteOriginals;
  readonly #noteDesk: Desk;
  readonly #fileDesk: Desk;
  /** Revisions that looked like notes, and weren't. */
  readonly #declined = new Set<number>();
  #underWay: { ids: number[]; end: Promise<unknown> } | undefined;
  #order: "oldest" | "smallest" = "smallest";

  constructor(services: Services, settings: ReaderSettings) {
    this.#db = services.db;
    this.#originals = new RemoteOriginals(services, new ReaderLink(settings));
    this.#noteDesk = new Desk(services, openPlain, this.#postponed);
    this.#fileDesk = new Desk(services, this.#originals.open, this.#postponed);
  }

  /** When a revision that storage couldn't supply is due again. */
  get nextTry(): number {
    return this.#postponed.nextTry;
  }

  /** Gives false if there was nothing to read. */
  async step(): Promise<boolean> {
    await this.#noteDesk.takeBackStarts();
    if (!this.#underWay) await this.#fileDesk.takeBackStarts();
    const { waiting } = this.#postponed;
    const group = await this.#nextGroup([...waiting, ...(this.#underWay?.ids ?? [])]);
    if (group.length === 0 && !this.#underWay) {
      await this.#rest(waiting);
      return false;
    }
    const notes = group.filter((revision) => this.#mayBeNote(revision));
    for (const id of await this.#noteDesk.read(notes)) this.#declined.add(id);
    const files = group.filter((revision) => !this.#mayBeNote(revision));
    const isSlow = this.#underWay !== undefined;
    if (!isSlow && files.length > 0) this.#begin(files);
    await this.#waitForFiles(isSlow && notes.length > 0 ? 0 : PATIENCE_MS);
    return true;
  }

  #mayBeNote({ id, inlineText, textFrom }: UnreadRevision): boolean {
    return (inlineText !== null || textFrom === "live") && !this.#declined.has(id);
  }

  #begin(files: UnreadRevision[]): void {
    this.#underWay = { ids: files.map(({ id }) => id), end: this.#fileDesk.read(files) };
    // A failure is thrown by the step that next waits for it.
    this.#underWay.end.catch(() => {});
  }

  async #waitForFiles(ms: number): Promise<void> {
    if (!this.#underWay) return;
    const { end } = this.#underWay;
    const patience = Promise.withResolvers<"slow">();
    const timer = setTimeout(() => patience.resolve("slow"), ms);
    const outcome = await Promise.race([Promise.allSettled([end]), patience.promise]);
    clearTimeout(timer);
    if (outcome === "slow") return;
    this.#underWay = undefined;
    await end;
  }

  async #rest(waiting: number[]): Promise<void> {
    this.#postponed.keepOnly(waiting);
    this.#declined.clear();
    await Promise.all([this.#noteDesk.clear(), this.#fileDesk.clear()]);
    this.#originals.rest();
  }

  /** The oldest and the smallest take turns, so that a short file never waits for a long book. */
  async #nextGroup(except: number[]): Promise<UnreadRevision[]> {
    if (!this.#underWay) this.#order = this.#order === "oldest" ? "smallest" : "oldest";
    const order = this.#underWay ? "smallest" : this.#order;
    const revisions = await unreadRevisions(this.#db, { ...GROUP, order, except });
    const [first] = revisions;
    if (!first) return [];
    if (!this.#underWay && order === "smallest" && first.bytes > OVERTAKING_BYTES) return this.#nextGroup(except);
    if (first.attempts >= SUSPECT_ATTEMPTS) return [first];
    let files = 0;
    return revisions
      .filter(({ attempts, replaces }) => attempts < SUSPECT_ATTEMPTS && (replaces === null || first.replaces !== null))
      .filter(({ inlineText }) => inlineText !== null || ++files <= MOST_FILES);
  }
}
