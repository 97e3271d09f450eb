import { setImmediate } from "node:timers/promises";
import { Miniflare } from "miniflare";
import { log } from "../../log.ts";
import { Client } from "../client/client.ts";
import { causeOf, Failure } from "../failure.ts";
import { note, print } from "../output/terminal.ts";
import { DiskWatch } from "./disk-watch.ts";
import { ENTRYPOINT, type Launch, miniflareOptions, NAME_ON_DISK } from "./miniflare-options.ts";
import { endWithThisProcess, onWorkerd } from "./workerd-process.ts";

/** The Worker under workerd, which this process starts and watches. */
export class Runtime {
  readonly #miniflare: Miniflare;
  readonly #onLoss: (failure: unknown) => void;
  #isServing = false;

  /** `onLoss` hears of a crash that a restart didn't mend. */
  constructor(launch: Launch, onLoss: (failure: unknown) => void) {
    this.#onLoss = onLoss;
    onWorkerd((workerd) => {
      endWithThisProcess(workerd);
      workerd.once("exit", (code, signal) => this.#recover(signal ?? code));
    });
    const disk = new DiskWatch(launch.data, () => this.#resume());
    this.#miniflare = new Miniflare({
      ...miniflareOptions(launch, disk),
      handleStructuredLogs: ({ level, message }: { level: string; message: string }) =>
        disk.absorbs(message) || (level === "error" || level === "warn" ? note : print)(message),
    });
  }

  /** The Worker's port on loopback, once it is open. */
  async port(): Promise<number> {
    const { port } = await this.#miniflare.unsafeGetDirectURL(NAME_ON_DISK, ENTRYPOINT).catch((cause: unknown) => {
      throw new Failure(causeOf(cause), { cause });
    });
    return Number(port);
  }

  /** Waits until the Worker answers. That first request migrates the data and resumes ingestion. */
  async ready(): Promise<void> {
    await new Client(`http://127.0.0.1:${await this.port()}`, {}).get("/api/health");
    this.#isServing = true;
  }

  /** Purges some of what has been deleted, and says whether more is left. */
  async purge(): Promise<boolean> {
    const response = await this.#miniflare.dispatchFetch("http://localhost/purge", { method: "POST" });
    if (!response.ok) throw new Failure("Can't finish deleting. Is the disk full? Nothing is lost.");
    return (await response.json()) === true;
  }

  async stop(): Promise<void> {
    this.#isServing = false;
    // After a failed start it rejects with that failure, which has been reported.
    await this.#miniflare.dispose().catch(() => {});
  }

  #resume(): void {
    // If the disk is full again, that is heard of again.
    this.#miniflare.dispatchFetch("http://localhost/wake", { method: "POST" }).catch(() => {});
  }

  async #recover(cause: string | number | null): Promise<void> {
    // Miniflare begins a restart as soon as it hears of the exit. A Ctrl-C reaches workerd too, and is heard by then.
    await setImmediate();
    if (!this.#isServing) return;
    this.#isServing = false;
    log("warn", "runtime_restarting", { cause });
    await this.ready().then(() => log("info", "runtime_restarted"), this.#onLoss);
  }
}
