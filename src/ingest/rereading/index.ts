import {
  beginRereadings,
  isEmbeddingUploads,
  settleRereadings,
  surveyRereadings,
} from "../../store/indexing/rereading.ts";
import { AT_ONCE, retryTime, WHEN_WOKEN } from "../lane.ts";
import { anchorCitations } from "./citations.ts";

/** Each is a second copy of its document's text, for as long as it waits for its vectors. */
const MOST_UNDER_WAY = 100;

/** Gives the documents of an older reader what the present one would make of them. */
export class Rereading {
  readonly #db: D1Database;
  #idleSteps = 0;

  constructor(db: D1Database) {
    this.#db = db;
  }

  /** Gives the time of its next step. New readings begin only when `isQuiet`: when nothing else is to be read. */
  async step(isQuiet: boolean): Promise<number> {
    const db = this.#db;
    const { underWay, hasOutdated, hasAdrift } = await surveyRereadings(db);
    if (!underWay && !hasOutdated && !hasAdrift) return WHEN_WOKEN;
    const hasSettled = underWay > 0 && (await settleRereadings(db)) > 0;
    if (hasAdrift || hasSettled) await anchorCitations(db);
    const mayBegin = isQuiet && hasOutdated && underWay < MOST_UNDER_WAY && !(await isEmbeddingUploads(db));
    if (mayBegin) await beginRereadings(db, MOST_UNDER_WAY - underWay);
    const hasMoved = hasSettled || hasAdrift || mayBegin;
    this.#idleSteps = hasMoved || !isQuiet ? 0 : this.#idleSteps + 1;
    // What is left waits for the embedder, which doesn't say when it is done.
    return hasMoved ? AT_ONCE : retryTime(this.#idleSteps - 1);
  }
}
