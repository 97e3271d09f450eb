// A stand-in for Ollama's embedding routes. It runs on a thread of its own, so that it never delays the stopwatch.
import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { post } from "./http.ts";
import { vectorOf } from "./made-up-vectors.ts";

const MODEL = "stand-in:latest";

export class Embedder implements AsyncDisposable {
  readonly url: string;
  readonly model = MODEL;
  readonly #thread: Worker;

  private constructor(port: number) {
    this.url = `http://127.0.0.1:${port}`;
    this.#thread = new Worker(import.meta.filename, { workerData: port });
  }

  static async start(port: number): Promise<Embedder> {
    const embedder = new Embedder(port);
    await once(embedder.#thread, "message");
    return embedder;
  }

  async embed(input: string[]): Promise<number[][]> {
    return (await post<{ embeddings: number[][] }>(`${this.url}/api/embed`, { model: MODEL, input })).embeddings;
  }

  /** Zero is instant. */
  async pace(textsPerSecond: number): Promise<void> {
    await post(`${this.url}/pace`, { textsPerSecond });
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.#thread.terminate();
  }
}

function serve(port: number): void {
  let millisecondsPerText = 0;
  let freeAt = 0;

  // Formatting numbers would be most of the work. Seven decimals move no cosine by as much as 0.000001.
  const format = (vector: Float32Array): string =>
    `[${Array.from(vector, (value) => `${Math.round(value * 1e7)}e-7`)}]`;

  const routes: Record<string, (body: { input: string[]; textsPerSecond: number }) => Promise<string> | string> = {
    "/api/tags": () => JSON.stringify({ models: [{ name: MODEL, digest: "0", size: 1 }] }),
    "/api/show": () => JSON.stringify({ capabilities: ["embedding"] }),
    "/pace": ({ textsPerSecond }) => {
      millisecondsPerText = textsPerSecond && 1000 / textsPerSecond;
      return "{}";
    },
    "/api/embed": async ({ input }) => {
      // As in Ollama, a request waits for all that came before it.
      freeAt = Math.max(freeAt, performance.now()) + input.length * millisecondsPerText;
      const reply = `{"embeddings":[${input.map((text) => format(vectorOf(text)))}]}`;
      if (freeAt > performance.now()) await setTimeout(freeAt - performance.now());
      return reply;
    },
  };

  const server = createServer(async (request, response) => {
    const route = routes[request.url ?? ""];
    const body = request.method === "POST" ? await json(request) : {};
    response.writeHead(route ? 200 : 404, { "Content-Type": "application/json" });
    response.end(await route?.(body as never));
  });
  server.keepAliveTimeout = 0;
  server.listen(port, "127.0.0.1", () => parentPort?.postMessage("listening"));
}

if (!isMainThread) serve(workerData);
