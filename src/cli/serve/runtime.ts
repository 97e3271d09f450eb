import { setImmediate } from "node:timers/promises";
import { Miniflare } from "miniflare";
import { log } from "../../log.ts";
import { Client } from "../client.ts";
import { causeOf, Failure } from "../failure.ts";
import { note, print } from "../terminal.ts";
import { urlOf } from "./address.ts";
import { ENTRYPOINT, type Launch, miniflareOptions, NAME_ON_DISK } from "./miniflare-options.ts";
import { endWithThisProcess, onWorkerd } from "./workerd-process.ts";

/** The Worker under workerd. Node only starts and watches it: no request passes through this process. */
export class Runtime {
  readonly #miniflare: Miniflare;
  readonly #host: string;
  readonly #onLoss: (failure: unknown) => void;
  #isServing = false;

  /** `onLoss` hears of a crash that a restart didn't mend. */
  constructor(launch: Launch, onLoss: (failure: unknown) => void) {
    this.#host = launch.address.host;
    this.#onLoss = onLoss;
    onWorkerd((workerd) => {
      endWithThisProcess(workerd);
      workerd.once("exit", (code, signal) => this.#recover(signal ?? code));
    });
    this.#miniflare = new Miniflare({
      ...miniflareOptions(launch),
      handleStructuredLogs: ({ level, message }: { level: string; message: string }) =>
        (level === "error" || level === "warn" ? note : print)(message),
    });
  }

  /** Gives the server's address once it answers. That first request migrates the data and resumes ingestion. */
  async ready(): Promise<string> {
    const { port } = await this.#miniflare.unsafeGetDirectURL(NAME_ON_DISK, ENTRYPOINT).catch((cause: unknown) => {
      throw new Failure(causeOf(cause), { cause });
    });
    const url = urlOf({ host: this.#host, port: Number(port || 80) });
    await new Client(url, {}).get("/api/health");
    this.#isServing = true;
    return url;
  }

  async stop(): Promise<void> {
    this.#isServing = false;
    // After a failed start it rejects with that failure, which has been reported.
    await this.#miniflare.dispose().catch(() => {});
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
