import { SingleBar } from "cli-progress";
import { safeLine } from "./terminal.ts";

const PLAIN_LINE_MS = 10_000;

/** A bar on a terminal, and a plain line now and then anywhere else. Both go to standard error. */
export class Progress {
  readonly #label: string;
  readonly #total: number;
  readonly #bar: SingleBar | undefined;
  #lastLineAt = Date.now();

  constructor(label: string, total: number) {
    this.#label = label;
    this.#total = total;
    if (!process.stderr.isTTY || process.env.TERM === "dumb") return;
    this.#bar = new SingleBar({
      format: `${label} {bar} {percentage}% {detail}`,
      barsize: 24,
      barCompleteChar: "█",
      barIncompleteChar: "░",
      clearOnComplete: true,
      // The line is cut to fit, so that an interrupted command leaves the terminal's modes as they were.
      linewrap: true,
    });
    this.#bar.start(total, 0, { detail: "" });
  }

  update(
    done: number,
    detail = `${Math.floor(done).toLocaleString("en")} of ${this.#total.toLocaleString("en")}`,
  ): void {
    if (this.#bar) this.#bar.update(done, { detail: safeLine(detail) });
    else if (Date.now() - this.#lastLineAt >= PLAIN_LINE_MS) {
      this.#lastLineAt = Date.now();
      process.stderr.write(`${this.#label}: ${safeLine(detail)}\n`);
    }
  }

  stop(): void {
    this.#bar?.stop();
  }
}

/** Shows progress for as long as `work` takes. */
export async function withProgress<T>(
  label: string,
  total: number,
  work: (progress: Progress) => Promise<T>,
): Promise<T> {
  const progress = new Progress(label, total);
  try {
    return await work(progress);
  } finally {
    progress.stop();
  }
}
