import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { setTimeout } from "node:timers/promises";

const START_SECONDS = 300;

const running = new Set<Server>();
// Each server has a process group of its own, which Ctrl-C would not reach.
for (const signal of ["SIGINT", "SIGTERM"]) {
  process.once(signal, async () => {
    await Promise.all([...running].map((server) => server[Symbol.asyncDispose]()));
    process.exit(1);
  });
}

/** A server's process, and those that it starts. */
export class Server implements AsyncDisposable {
  readonly #child: ChildProcess;
  #failure: string | undefined;

  private constructor(command: string, parameters: string[], env: Record<string, string>) {
    this.#child = spawn(command, parameters, {
      detached: true,
      env: { ...process.env, ...env },
      stdio: ["ignore", "ignore", "inherit"],
    });
    this.#child.once("error", ({ message }) => {
      this.#failure = message;
    });
    this.#child.once("exit", (code) => {
      this.#failure = `it ended with code ${code}`;
    });
    running.add(this);
  }

  static async start(
    command: string,
    parameters: string[],
    env: Record<string, string>,
    health: string,
  ): Promise<Server> {
    const answers = (): Promise<boolean> =>
      fetch(health).then(
        ({ ok }) => ok,
        () => false,
      );
    if (await answers()) throw new Error(`Something already answers at ${health}. Choose another --port.`);
    const server = new Server(command, parameters, env);
    const deadline = Date.now() + START_SECONDS * 1000;
    while (!(await answers())) {
      if (server.#failure || Date.now() > deadline) {
        const reason = server.#failure ?? "it never answered";
        await server[Symbol.asyncDispose]();
        throw new Error(`${command} did not start: ${reason}.`);
      }
      await setTimeout(200);
    }
    return server;
  }

  /** The resident memory of the processes whose command ends so. */
  residentBytes(command = ""): number {
    return this.#processes()
      .filter((process) => process.command.endsWith(command))
      .reduce((total, { kilobytes }) => total + kilobytes * 1024, 0);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    running.delete(this);
    if (this.#child.pid && this.#processes().length > 0) process.kill(-this.#child.pid, "SIGTERM");
    while (this.#processes().length > 0) await setTimeout(100);
  }

  #processes(): { kilobytes: number; command: string }[] {
    return execFileSync("ps", ["-A", "-o", "pgid=,rss=,comm="], { encoding: "utf8" })
      .split("\n")
      .map((line) => line.trim().split(/\s+/))
      .filter(([group, kilobytes]) => Number(group) === this.#child.pid && Number(kilobytes) > 0)
      .map(([, kilobytes, ...command]) => ({ kilobytes: Number(kilobytes), command: command.join(" ") }));
  }
}

export const diskBytes = (folder: string): number =>
  Number.parseInt(execFileSync("du", ["-sk", folder], { encoding: "utf8" }), 10) * 1024;
