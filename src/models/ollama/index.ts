import type { Config } from "../../config.ts";
import { LIST_SECONDS, Listing } from "../adapter/listing.ts";
import type { Call, ChatServer, EmbeddingServer, Fetch, Installed } from "../adapter/server.ts";
import { SUGGESTED_MODELS } from "../choose.ts";
import { ModelError, orNull } from "../errors.ts";
import { cloudModel, isCloudName, sameModel } from "../names.ts";
import type { ChatModel, ChatPiece, ChatRequest, Embedder, Model, PullProgress, Role } from "../types.ts";
import { Catalog } from "./catalog.ts";
import { chat } from "./chat.ts";
import { Connection } from "./connection.ts";
import { missingModel } from "./diagnose.ts";

/** Room for a dozen passages and a conversation, at a cost in memory that a laptop can bear. */
const USUAL_WINDOW = 8192;
const PULL_PAUSE_SECONDS = 300;
const GLANCE_SECONDS = 1;

export class OllamaServer implements ChatServer, EmbeddingServer {
  readonly name = "Ollama";
  readonly cutsUnseen = false;
  readonly host: string;
  readonly #connection: Connection;
  readonly #listing: Listing;
  readonly #window: number | undefined;

  constructor(config: Config, fetch: Fetch) {
    this.#connection = new Connection(config, fetch);
    const catalog = new Catalog(this.#connection);
    this.#listing = new Listing(() => catalog.list());
    this.#window = config.NUM_CTX;
    this.host = this.#connection.host;
  }

  installed(fresh?: boolean): Promise<Installed> {
    return this.#listing.read(fresh);
  }

  lacks(role: Role, name: string | undefined, { local }: Installed): ModelError {
    const pull = `\`ollama pull ${SUGGESTED_MODELS[role]}\``;
    if (name === undefined) return new ModelError("model_missing", `Ollama has no ${role} model. Run ${pull}.`);
    if (!local.some((model) => sameModel(model.name, name))) return missingModel(name);
    return new ModelError("model_unsuitable", `${name} is no ${role} model. Choose another, or run ${pull}.`);
  }

  windowOf({ defaultWindow, contextLength }: Model): number {
    const wanted = this.#window ?? defaultWindow ?? USUAL_WINDOW;
    return Math.min(wanted, contextLength ?? wanted);
  }

  chat(request: ChatRequest): AsyncGenerator<ChatPiece> {
    return chat(this.#connection, request);
  }

  async embed({ model, window }: Embedder, input: string[], call: Call): Promise<unknown> {
    const { keepAlive: keep_alive } = this.#connection;
    const { embeddings } = await this.#connection.request({ ...call, model }, (client) =>
      client.embed({ model, input, truncate: false, keep_alive, options: { num_ctx: window } }),
    );
    return embeddings;
  }

  /** Only if Ollama says so. */
  async isUnloaded(model: string, signal?: AbortSignal): Promise<boolean> {
    const asked = this.#connection.request({ seconds: GLANCE_SECONDS, signal }, async (client) =>
      (await client.ps()).models.every(({ name }) => name !== model),
    );
    return (await orNull(asked)) ?? false;
  }

  /** An empty prompt only loads the model. The window is that of its requests, or the first would load it again. */
  async load({ name: model, window }: ChatModel, signal?: AbortSignal): Promise<void> {
    const { keepAlive: keep_alive } = this.#connection;
    await this.#connection.request({ model, signal }, (client) =>
      client.generate({ model, prompt: "", keep_alive, options: { num_ctx: window } }),
    );
  }

  version(): Promise<string | null> {
    const asked = this.#connection.request({ seconds: LIST_SECONDS }, async (client) => {
      const { version } = await client.version();
      return typeof version === "string" ? version : null;
    });
    return orNull(asked);
  }

  async *pull(model: string, signal?: AbortSignal): AsyncGenerator<PullProgress> {
    if (isCloudName(model)) throw cloudModel(model);
    const parts = this.#connection.stream({ seconds: PULL_PAUSE_SECONDS, signal }, (client) =>
      client.pull({ model, stream: true }),
    );
    for await (const { status, completed, total } of parts) yield { status, completed, total };
    await this.installed(true);
  }
}
