// The built product as real processes, for tests that run in Node. Nothing here needs Vitest.
import assert from "node:assert/strict";
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { fileURLToPath } from "node:url";
import { SETTING_NAMES, type SettingName } from "../../src/config.ts";
import { FakeOllama } from "./ollama.ts";

const CLI = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));

/** An Ollama must be named, so that no test reaches the developer's own. */
export type Settings = Partial<Record<SettingName, string>> & { OLLAMA_HOST: string };

export interface RunOptions {
  env?: Record<string, string | undefined>;
  cwd?: string;
  /** Another program to run in place of the built command line. */
  command?: string[];
}

const scratch = mkdtempSync(join(tmpdir(), "carrel-test-"));
const running = new Set<Run>();

/** Kills whatever this process has left running, and removes its temporary folders. */
export function cleanUp() {
  for (const run of running) run.signalGroup("SIGKILL");
  rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
}
process.on("exit", cleanUp);

/** An empty folder that lasts until `cleanUp`. */
export const temporaryFolder = (): string => mkdtempSync(join(scratch, "folder-"));

/** One run of `carrel`, in a process group of its own and without the developer's settings. */
export class Run {
  readonly child: ChildProcess;
  stdout = "";
  stderr = "";
  /** The exit code, or null after a signal. */
  readonly exited: Promise<number | null>;

  constructor(args: string[], { env, cwd = scratch, command = [process.execPath, CLI] }: RunOptions = {}) {
    const unset = Object.fromEntries([...SETTING_NAMES, "CARREL_URL"].map((name) => [name, undefined]));
    const [program = "", ...rest] = [...command, ...args];
    this.child = spawn(program, rest, {
      cwd,
      detached: true,
      env: { ...process.env, ...unset, XDG_CACHE_HOME: scratch, ...env },
    });
    this.child.stdout?.setEncoding("utf8").on("data", (text) => (this.stdout += text));
    this.child.stderr?.setEncoding("utf8").on("data", (text) => (this.stderr += text));
    running.add(this);
    this.exited = once(this.child, "close")
      .then(([code]) => code)
      .finally(() => running.delete(this));
  }

  get output(): string {
    return this.stdout + this.stderr;
  }

  /** Waits for something to be printed, and fails with the output if the process ends first. */
  async printed(pattern: RegExp): Promise<RegExpExecArray> {
    for (;;) {
      const match = pattern.exec(this.output);
      if (match) return match;
      if (!running.has(this)) throw new Error(`Ended without printing ${pattern}:\n${this.output}`);
      await new Promise((resolve) => setTimeout(resolve, 10));
    }
  }

  signalGroup(signal: NodeJS.Signals) {
    try {
      if (running.has(this) && this.child.pid) process.kill(-this.child.pid, signal);
    } catch {
      // It has just ended.
    }
  }
}

/** Runs a command to its end, with `input` as its standard input. */
export async function runCarrel(args: string[], options: RunOptions & { input?: string } = {}) {
  const run = new Run(args, options);
  run.child.stdin?.on("error", () => {}).end(options.input);
  return { code: await run.exited, stdout: run.stdout, stderr: run.stderr, output: run.output };
}

/** Starts `carrel serve` on a free port and, unless `data` is given, an empty data folder. */
export async function startServer(settings: Settings, options: RunOptions & { data?: string; args?: string[] } = {}) {
  const server = new Server(settings, options);
  await server.restart();
  return server;
}

export class Server {
  /** Without a final slash. It stays the same across restarts. */
  url = "";
  readonly data: string;
  run!: Run;
  #settings: Settings;
  #options: RunOptions & { args?: string[] };

  constructor(settings: Settings, { data = temporaryFolder(), ...options }: RunOptions & { data?: string }) {
    this.data = data;
    this.#settings = settings;
    this.#options = options;
  }

  /** Stops it if it runs, and starts it on the same port and data. */
  async restart(settings = this.#settings) {
    await this.stop();
    this.#settings = settings;
    const { args = [], env, ...options } = this.#options;
    const port = URL.parse(this.url)?.port ?? "0";
    this.run = new Run(["serve", "--port", port, "--data", this.data, ...args], {
      ...options,
      env: { ...env, ...settings },
    });
    this.url = (await this.run.printed(/Carrel is at (http\S+)\s/))[1] ?? "";
  }

  /** As a service manager would. Gives the exit code. */
  async stop() {
    this.run?.child.kill("SIGTERM");
    return this.run?.exited;
  }

  /** As a power cut would: Node and workerd at once. */
  async kill() {
    this.run.signalGroup("SIGKILL");
    await this.run.exited;
  }

  /** Sends API_TOKEN, if one is set. */
  fetch(path: string, init: RequestInit = {}): Promise<Response> {
    const headers = new Headers(init.headers);
    const token = this.#settings.API_TOKEN;
    if (token && !headers.has("Authorization")) headers.set("Authorization", `Bearer ${token}`);
    return fetch(this.url + path, { ...init, headers });
  }
}

/** The JSON of a reply that must be a success. */
export async function call(server: Server, path: string, body?: object, method = body ? "POST" : "GET") {
  const init =
    body instanceof FormData
      ? { body }
      : { body: JSON.stringify(body), headers: { "Content-Type": "application/json" } };
  const response = await server.fetch(path, { method, ...init });
  assert(response.ok, `${method} ${path}: ${response.status}`);
  return response.json();
}

/** Serves the double on loopback. A caller that hangs up aborts its request; what the double throws is a reset. */
export async function serveOllama(ollama = new FakeOllama(), port = 0) {
  const server = createServer(async (request, response) => {
    const hangUp = new AbortController();
    response.on("close", () => response.writableFinished || hangUp.abort());
    try {
      const body = await buffer(request);
      const reply = await ollama.fetch(`http://${request.headers.host}${request.url}`, {
        method: request.method,
        headers: request.headers as Record<string, string>,
        body: body.length > 0 ? body : undefined,
        signal: hangUp.signal,
      });
      response.writeHead(reply.status, Object.fromEntries(reply.headers)).flushHeaders();
      await pipeline(reply.body ?? [], response);
    } catch {
      response.destroy();
    }
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  return {
    ollama,
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () => new Promise((resolve) => server.close(resolve).closeAllConnections()),
  };
}
