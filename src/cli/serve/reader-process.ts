import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { setTimeout } from "node:timers/promises";
import { HOST_CAPNP_CONNECT, serializeConfig } from "miniflare";
import type { Loss } from "../../reader/protocol.ts";
import { note } from "../output/terminal.ts";
import { bundleFolder, readModules } from "./bundles.ts";
import { MEMORY_CHECK_MS, residentMegabytes } from "./resident-memory.ts";
import { endWithThisProcess } from "./workerd-process.ts";
import type { WranglerConfig } from "./wrangler-config.ts";

const MAIN_MODULE = "reader-worker.js";
/** With a heap smaller than the cap, V8 collects garbage before the cap is reached. */
const HEAP_SHARE = 0.6;
const SIGNALS_FROM_OUTSIDE: unknown[] = ["SIGKILL", "SIGTERM", "SIGINT", "SIGHUP"];

export interface ReaderOptions {
  wrangler: WranglerConfig;
  secret: string;
  memoryMegabytes: number;
}

/** One run of the reader Worker, in a workerd of its own. Miniflare would add its own Workers, port and restarts. */
export class ReaderProcess {
  /** On loopback. Rejects if the process ends before it listens. */
  readonly port: Promise<number>;
  readonly ended: Promise<Loss>;
  readonly #child: ChildProcess;
  #loss: Loss | undefined;

  constructor(options: ReaderOptions) {
    const config = configOf(options);
    const child = spawn(workerdPath(), ["serve", "--binary", "--experimental", "--control-fd=3", "-"], {
      stdio: ["pipe", "pipe", "pipe", "pipe"],
      windowsHide: true,
      // No setting or token is the reader's business. Windows needs its own folder for sockets.
      env: { TZ: "UTC", SystemRoot: process.env.SystemRoot },
    });
    this.#child = child;
    // Before it is given its configuration, without which it would end by itself.
    if (child.pid) endWithThisProcess(child);
    child.stdin.on("error", () => {}).end(config);
    for (const input of [child.stdout, child.stderr]) createInterface({ input }).on("line", (line) => this.#hear(line));
    this.ended = once(child, "close").then(
      ([code, signal]) => this.#loss ?? (code === 0 || SIGNALS_FROM_OUTSIDE.includes(signal) ? "killed" : "crashed"),
      () => "crashed",
    );
    this.port = Promise.race([
      once(createInterface({ input: child.stdio[3] as Readable }), "line").then(([line]) => JSON.parse(line).port),
      this.ended.then((loss) => Promise.reject(new Error(`The reader ended as it started: ${loss}`))),
    ]);
    void this.#watchMemory(options.memoryMegabytes);
  }

  stop(loss: Loss): Promise<Loss> {
    this.#loss ??= loss;
    this.#child.kill("SIGKILL");
    return this.ended;
  }

  /** Passes on Carrel's own log lines. A parser's may quote the file, and a crash prints pages of addresses. */
  #hear(line: string): void {
    if (line.startsWith('{"level":')) note(line);
    else if (/out of memory|heap limit|\bOOM\b/i.test(line)) this.#loss ??= "memory";
  }

  /** V8's own limit leaves out buffers and WebAssembly's memory. */
  async #watchMemory(megabytes: number): Promise<void> {
    const child = this.#child;
    while (child.pid && child.exitCode === null && child.signalCode === null) {
      if ((await residentMegabytes(child.pid)) > megabytes) await this.stop("memory");
      await setTimeout(MEMORY_CHECK_MS, undefined, { ref: false });
    }
  }
}

/** The one that Miniflare runs, under the same variable. */
function workerdPath(): string {
  const fromMiniflare = createRequire(import.meta.resolve("miniflare"));
  return process.env.MINIFLARE_WORKERD_PATH ?? fromMiniflare("workerd").default;
}

function configOf({ wrangler, secret, memoryMegabytes }: ReaderOptions): Buffer {
  const modules = Object.entries(readModules(bundleFolder("reader")))
    .sort(([one], [other]) => Number(other === MAIN_MODULE) - Number(one === MAIN_MODULE))
    .map(([name, { type, contents }]) => (type === "wasm" ? { name, wasm: contents } : { name, esModule: contents }));
  const worker = {
    modules,
    compatibilityDate: wrangler.compatibility_date,
    compatibilityFlags: wrangler.compatibility_flags,
    bindings: [{ name: "READER_SECRET", text: secret }],
    globalOutbound: { name: "nowhere" },
  };
  return serializeConfig({
    services: [
      { name: "reader", worker },
      { name: "nowhere", network: { allow: [] } },
    ],
    sockets: [
      {
        name: "rpc",
        address: "127.0.0.1:0",
        service: { name: "reader" },
        http: { capnpConnectHost: HOST_CAPNP_CONNECT },
      },
    ],
    v8Flags: [
      `--max-old-space-size=${Math.round(HEAP_SHARE * memoryMegabytes)}`,
      ...(process.env.MINIFLARE_WORKERD_V8_FLAGS?.match(/\S+/g) ?? []),
    ],
  });
}
