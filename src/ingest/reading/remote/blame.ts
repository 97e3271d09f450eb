import { UnreadableFile } from "../../../extract/types.ts";
import type { Loss } from "../../../reader/protocol.ts";

/** A first loss may be owed to another file or to garbage, so it takes two with no progress between them. */
const GUILTY = 2;
const WEIGHTS: Record<Loss, number> = { deadline: 1, memory: 1, crashed: 1, killed: 0.25 };
const PAUSE_MS = { unit: 100, longest: 10_000 };
/** Each costs a deadline or two, in which no other file is read. */
const MOST_LOST_PAGES = 20;

const CAUSES: Record<Loss, string> = {
  deadline: "took longer than the reader is allowed (READER_TIMEOUT_SECONDS)",
  memory: "needed more memory than the reader is allowed (READER_MEMORY_MB)",
  crashed: "stopped the reader again and again, perhaps for lack of memory",
  killed: "had the reader ended again and again by the system, perhaps for lack of memory",
};

/** Decides what of one file is given up, when the reader is lost while working on it. */
export class Blame {
  /** From the first loss on, the reader says which page it is at. */
  isWatched = false;
  #weight = 0;
  #place: { page: number; task: string } | undefined;
  readonly #lost = new Map<number, { tasks: Set<string>; loss: Loss; isBlank?: boolean }>();

  /** How long to leave a reader alone that something else keeps killing. */
  get pauseMs(): number {
    // Only a kill weighs a fraction, and each doubles the pause.
    if (Number.isInteger(this.#weight)) return 0;
    return Math.min(PAUSE_MS.longest, PAUSE_MS.unit * 2 ** (this.#weight / WEIGHTS.killed));
  }

  mayBegin(page: number, task: string): boolean {
    if (this.#lost.get(page)?.tasks.has(task)) return false;
    this.#place = { page, task };
    return true;
  }

  noteProgress(): void {
    this.#weight = 0;
    this.#place = undefined;
  }

  /** Gives the failure of the whole call, if there is no page to give up in its stead. */
  noteLoss(loss: Loss, isDivisible: boolean): UnreadableFile | undefined {
    const place = isDivisible ? this.#place : undefined;
    // A page that used up a deadline of its own needs no second try.
    this.#weight += place && loss === "deadline" ? GUILTY : WEIGHTS[loss];
    this.#place = undefined;
    this.isWatched = true;
    if (this.#weight < GUILTY) return undefined;
    this.#weight = 0;
    if (!place || this.#lost.size >= MOST_LOST_PAGES) return failureOf(loss);
    const tasks = this.#lost.get(place.page)?.tasks ?? new Set();
    this.#lost.set(place.page, { tasks: tasks.add(place.task), loss });
    return undefined;
  }

  /** A file of which every page was given up has failed, and isn't merely empty. */
  checkSomeAreLeft(pages: number): void {
    const lost = [...this.#lost.values()].filter(({ isBlank }) => isBlank);
    if (lost[0] && lost.length === pages) throw failureOf(lost[0].loss);
  }

  /** Notes what became of a page, and gives its warning if any of it was given up. */
  notePage(page: number | null, hasText: boolean): string | undefined {
    const lost = page === null ? undefined : this.#lost.get(page);
    if (lost) lost.isBlank = !hasText;
    const outcome = hasText ? "some of it may be missing" : "not read";
    return lost && `Page ${page}: ${outcome}, because it ${CAUSES[lost.loss]}.`;
  }
}

const failureOf = (loss: Loss): UnreadableFile =>
  new UnreadableFile(
    loss === "deadline" || loss === "memory" ? "too_large" : "crashed",
    `Reading it ${CAUSES[loss]}. Split the file, or save it again in another format.`,
  );
