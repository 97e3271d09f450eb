import { type Corpus, folderOf, pathOf } from "./corpus.ts";
import type { Embedder } from "./embedder.ts";
import { post, request } from "./http.ts";
import { Server } from "./server.ts";

const PASSAGES_PER_REQUEST = 1000;

export interface ChromaOptions {
  command: string;
  port: number;
  folder: string;
  embedder: Embedder;
}

/** `chroma run` with its default settings, through its HTTP API, which is quicker than any client library. */
export class Chroma implements AsyncDisposable {
  readonly folder: string;
  readonly #server: Server;
  readonly #collection: string;
  readonly #embedder: Embedder;

  private constructor(server: Server, collection: string, { folder, embedder }: ChromaOptions) {
    this.folder = folder;
    this.#server = server;
    this.#collection = collection;
    this.#embedder = embedder;
  }

  static async start(options: ChromaOptions): Promise<Chroma> {
    const api = `http://127.0.0.1:${options.port}/api/v2`;
    const parameters = ["run", "--host", "127.0.0.1", "--port", String(options.port), "--path", options.folder];
    await using onFailure = new AsyncDisposableStack();
    const env = { ANONYMIZED_TELEMETRY: "False" };
    const server = onFailure.use(await Server.start(options.command, parameters, env, `${api}/heartbeat`));
    const collections = `${api}/tenants/default_tenant/databases/default_database/collections`;
    const { id } = await post<{ id: string }>(collections, { name: "speed", get_or_create: true });
    onFailure.move();
    return new Chroma(server, `${collections}/${id}`, options);
  }

  count(): Promise<number> {
    return request(`${this.#collection}/count`);
  }

  /** Embeds each batch while Chroma stores the one before. */
  async load(corpus: Corpus, size: number): Promise<void> {
    let batch = await this.#batch(corpus, 0, size);
    for (let from = 0; from < size; from += PASSAGES_PER_REQUEST) {
      const stored = post(`${this.#collection}/add`, batch);
      [batch] = await Promise.all([this.#batch(corpus, from + PASSAGES_PER_REQUEST, size), stored]);
    }
  }

  /** The texts of the best ten. */
  async search(query: string, folder?: string): Promise<string[]> {
    const reply = await post<{ documents: [string[]] }>(`${this.#collection}/query`, {
      query_embeddings: await this.#embedder.embed([query]),
      n_results: 10,
      where: folder && { folder },
      include: ["documents", "metadatas", "distances"],
    });
    return reply.documents[0];
  }

  residentBytes(): number {
    return this.#server.residentBytes();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#server[Symbol.asyncDispose]();
  }

  async #batch(corpus: Corpus, from: number, size: number): Promise<object> {
    const documents = corpus.passages(Math.min(from, size), Math.min(from + PASSAGES_PER_REQUEST, size));
    return {
      documents,
      ids: documents.map((_, offset) => String(from + offset)),
      metadatas: documents.map((_, offset) => ({ path: pathOf(from + offset), folder: folderOf(from + offset) })),
      embeddings: await this.#embedder.embed(documents),
    };
  }
}
