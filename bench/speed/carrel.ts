import { setTimeout } from "node:timers/promises";
import type { Document } from "../../src/api/documents.ts";
import type { SearchReply, SearchRequest } from "../../src/api/search.ts";
import type { Status } from "../../src/api/status.ts";
import { type Corpus, PASSAGES_PER_DOCUMENT, pathOf } from "./corpus.ts";
import { post, request } from "./http.ts";
import { timed } from "./report.ts";
import { Server } from "./server.ts";

const DOCUMENTS_PER_REQUEST = 200;

export interface CarrelOptions {
  port: number;
  folder: string;
  ollama: { url: string; model: string };
}

/** `npm start`, as a client sees it. */
export class Carrel implements AsyncDisposable {
  readonly url: string;
  readonly folder: string;
  readonly #options: CarrelOptions;
  #server: Server | undefined;

  private constructor(options: CarrelOptions) {
    this.#options = options;
    this.url = `http://127.0.0.1:${options.port}`;
    this.folder = options.folder;
  }

  static async start(options: CarrelOptions): Promise<Carrel> {
    const carrel = new Carrel(options);
    await carrel.restart();
    return carrel;
  }

  async restart(): Promise<void> {
    const { port, folder, ollama } = this.#options;
    await this[Symbol.asyncDispose]();
    const parameters = ["--silent", "start", "--", "--port", String(port), "--data", folder];
    const env = { OLLAMA_HOST: ollama.url, TEXT_EMBEDDING_MODEL: ollama.model, API_TOKEN: "" };
    this.#server = await Server.start("npm", parameters, env, `${this.url}/api/health`);
  }

  async load(corpus: Corpus, size: number): Promise<void> {
    for (let next = 0; next < size; ) {
      const documents = [];
      for (; next < size && documents.length < DOCUMENTS_PER_REQUEST; next += PASSAGES_PER_DOCUMENT) {
        documents.push({
          path: pathOf(next),
          content: corpus.passages(next, next + PASSAGES_PER_DOCUMENT).join("\n\n"),
        });
      }
      await post(`${this.url}/api/documents`, { documents });
    }
    const status = await this.#untilIndexed();
    if (status.index.vectors !== size) throw new Error(`Expected ${size} vectors: ${JSON.stringify(status)}`);
  }

  /** Asking takes the server's time from indexing, so it rests after a slow answer, as the page does. */
  async #untilIndexed(): Promise<Status> {
    for (;;) {
      const { ms, result: status } = await timed(() => this.status());
      if (status.pending === status.waiting) return status;
      await setTimeout(Math.max(250, 10 * ms));
    }
  }

  status(): Promise<Status> {
    return this.get("/api/status");
  }

  get<Reply>(route: string): Promise<Reply> {
    return request(this.url + route);
  }

  /** The texts of the best ten. */
  async search(search: Omit<SearchRequest, "k">): Promise<string[]> {
    const { mode, results, warnings } = await post<SearchReply>(`${this.url}/api/search`, { ...search, k: 10 });
    if (mode !== search.mode) throw new Error(`Asked for a ${search.mode} search, and got ${mode}: ${warnings}`);
    return results.map(({ text }) => text);
  }

  async upload(file: File): Promise<Document> {
    const body = new FormData();
    body.set("file", file);
    const reply = await request<{ documents: [Document] }>(`${this.url}/api/documents`, { method: "POST", body });
    return reply.documents[0];
  }

  async delete({ id }: Document): Promise<void> {
    await request(`${this.url}/api/documents/${id}`, { method: "DELETE" });
  }

  /** The whole runtime's: the Worker, D1, R2 and every object. */
  residentBytes(): number {
    return this.#server?.residentBytes("workerd") ?? 0;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.#server?.[Symbol.asyncDispose]();
  }
}
