import { z } from "@hono/zod-openapi";
import type { Config } from "../../config.ts";
import { brokeOff } from "../adapter/deadline.ts";
import { Listing } from "../adapter/listing.ts";
import type { Call, ChatServer, EmbeddingServer, Installed } from "../adapter/server.ts";
import { ModelError } from "../errors.ts";
import type { ChatPiece, ChatRequest, Embedder, Model, Role } from "../types.ts";
import { listModels, type ServedRole } from "./catalog.ts";
import { Dialect } from "./dialect.ts";
import type { Endpoint } from "./endpoint.ts";
import { Chunk, Reply } from "./reply.ts";

/** For a server that doesn't tell. It can't be asked for more, so this errs low. */
const USUAL_WINDOW = 4096;
const MODELS_NAMED = 10;
const SETTINGS: Record<Role, string> = { chat: "LLM_MODEL", embedding: "TEXT_EMBEDDING_MODEL", vision: "VISION_MODEL" };

const Embeddings = z.object({ data: z.array(z.object({ index: z.int().optional(), embedding: z.unknown() })) });

/** A server with OpenAI's API, such as llama.cpp, LM Studio or vLLM, in one role. */
export class OpenAiServer implements ChatServer, EmbeddingServer {
  readonly name: string;
  readonly host: string;
  readonly cutsUnseen = true;
  readonly #endpoint: Endpoint;
  readonly #config: Config;
  readonly #listing: Listing;
  readonly #dialect = new Dialect();
  /** When each reply that is being written began. */
  readonly #writing = new Map<Reply, number>();

  constructor(endpoint: Endpoint, role: ServedRole, config: Config) {
    const main = role === "chat" ? config.LLM_MODEL : config.TEXT_EMBEDDING_MODEL;
    this.name = endpoint.name;
    this.host = endpoint.host;
    this.#endpoint = endpoint;
    this.#config = config;
    this.#listing = new Listing(() => listModels(endpoint, role, { main, vision: config.VISION_MODEL }));
  }

  /** llama-cpp-python lists nothing while it writes, and by default breaks the reply off to do so. */
  async installed(fresh?: boolean): Promise<Installed> {
    const lapsed = Date.now() - this.#config.OLLAMA_TIMEOUT_SECONDS * 1000;
    for (const [reply, begunAt] of this.#writing) if (begunAt < lapsed) this.#writing.delete(reply);
    return (this.#writing.size > 0 && this.#listing.known) || this.#listing.read(fresh);
  }

  lacks(role: Role, name: string | undefined, { local }: Installed): ModelError {
    const others = local.slice(0, MODELS_NAMED).map((model) => model.name);
    const remedy =
      name && others.length > 0 ? `It has ${others.join(", ")}.` : `Load one there, or name it in ${SETTINGS[role]}.`;
    const lack = name ? `model named ${name}` : `${role} model`;
    return new ModelError("model_missing", `${this.name} at ${this.host} has no ${lack}. ${remedy}`);
  }

  windowOf({ contextLength }: Model): number {
    const wanted = this.#config.NUM_CTX ?? contextLength ?? USUAL_WINDOW;
    return Math.min(wanted, contextLength ?? wanted);
  }

  async *chat(request: ChatRequest, stream = true): AsyncGenerator<ChatPiece> {
    const { body, learn } = this.#dialect.word(request);
    const sent = stream ? { ...body, stream } : { ...body, stream_options: undefined };
    const reply = new Reply();
    this.#writing.set(reply, Date.now());
    try {
      for await (const event of this.#endpoint.events("/chat/completions", sent, { signal: request.signal })) {
        const { data: chunk } = Chunk.safeParse(event);
        if (!chunk) throw this.#endpoint.stranger();
        yield* reply.add(chunk);
      }
    } catch (error) {
      if (!reply.hasBegun && learn(error)) return yield* this.chat(request, stream);
      if (reply.hasBegun || !stream || !isEmptied(error)) throw error;
    } finally {
      this.#writing.delete(reply);
    }
    // llama-cpp-python refuses a prompt with an empty stream, and says why only when it doesn't stream.
    if (stream && !reply.hasBegun) return yield* this.chat(request, false);
    const last = reply.end();
    if (!last) throw brokeOff(this.name);
    yield* last;
  }

  async embed({ model }: Embedder, input: string[], call: Call): Promise<unknown> {
    const reply = await this.#endpoint.json("/embeddings", { model, input, encoding_format: "float" }, call);
    const rows = Embeddings.safeParse(reply).data?.data.map(({ index, embedding }, at) => ({
      index: index ?? at,
      embedding,
    }));
    // Rows may come in any order. One that is missing or repeated leaves a gap, which the caller finds.
    return rows?.map((_, at) => rows.find(({ index }) => index === at)?.embedding);
  }
}

/** Whether the server took the request, and then the connection broke. */
const isEmptied = (error: unknown): boolean => error instanceof ModelError && error.cause !== undefined;
