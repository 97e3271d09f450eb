import type { Config } from "../config.ts";
import type { Call, ChatServer, Fetch } from "./adapter/server.ts";
import { Chat } from "./chat/chat.ts";
import { chooseModel } from "./choose.ts";
import { Embedding } from "./embedding/embed.ts";
import { embedderOf } from "./embedding/embedders.ts";
import { ModelError, orNull } from "./errors.ts";
import type { Models } from "./models.ts";
import { sameModel } from "./names.ts";
import { connectServers, type Servers } from "./servers.ts";
import type { Budget, ChatModel, ChatPiece, ChatRequest, Completed, Embedder, Helped, Model, Role } from "./types.ts";

/** A judge reads a few sentences at a time. */
const JUDGES_WINDOW = 2048;
/** For texts that only help an answer. */
const BRIEF_SECONDS = 15;
/** A batch takes well under a second once the model is loaded, so a long silence then is a hang. */
const WARM_BATCH_SECONDS = 25;
const WARM_FOR_MS = 60_000;

export class ModelClient implements Models {
  readonly servers: Servers;
  readonly #config: Config;
  readonly #chat: Chat;
  readonly #warmUntil = new Map<string, number>();

  constructor(config: Config, fetch: Fetch, tunnel?: Fetch) {
    this.#config = config;
    this.servers = connectServers(config, fetch, tunnel);
    this.#chat = new Chat(this.servers, config);
  }

  async list(fresh?: boolean): Promise<Model[]> {
    const { ollama, chat, embedding } = this.servers;
    const servers = [...new Set([chat, embedding])];
    const listings = await Promise.allSettled(servers.map((server) => server.installed(fresh)));
    if (listings.every((listing) => listing.status === "rejected")) throw listings[0]?.reason;
    const models = listings.flatMap((listing) => (listing.status === "fulfilled" ? listing.value.local : []));
    // Ollama's models can't be had in a role that another server has taken over.
    const lost = [chat !== ollama && "completion", embedding !== ollama && "embedding"];
    return models
      .map((model) => this.#chat.thinking.informed(model))
      .filter(({ api, capabilities }) => api !== "ollama" || !capabilities.some((can) => lost.includes(can)));
  }

  async chatModel(name = this.#config.LLM_MODEL): Promise<ChatModel> {
    return this.#withWindow(await chooseModel(this.servers.chat, "chat", name, true));
  }

  async visionModel(): Promise<ChatModel> {
    return this.#withWindow(await this.#sideModel("vision", this.#config.VISION_MODEL));
  }

  async judgeModel(name: string, answering: ChatModel | null): Promise<ChatModel> {
    if (answering && sameModel(name, answering.name)) return answering;
    const model = await this.#sideModel("chat", name);
    return { ...model, window: Math.min(JUDGES_WINDOW, model.contextLength ?? JUDGES_WINDOW) };
  }

  wasJustUsed(model: Model): boolean {
    return this.#chat.pace.wasJustUsed(model);
  }

  alwaysThinks(model: Model): boolean {
    return this.#chat.thinking.isUnstoppable(model);
  }

  async embedder(name?: string): Promise<Embedder> {
    return embedderOf(await chooseModel(this.servers.embedding, "embedding", name));
  }

  async checkEmbedder({ model, digest }: Embedder, fresh?: boolean): Promise<void> {
    if ((await chooseModel(this.servers.embedding, "embedding", model, fresh)).digest === digest) return;
    throw new ModelError(
      "model_changed",
      `${model} has changed since the documents were embedded, so they are being embedded again.`,
    );
  }

  async dimensionsOf(embedder: Embedder): Promise<number> {
    return (await this.#embedding(embedder, embedder.documentPrefix, {}).probe()).length;
  }

  async embedDocuments(embedder: Embedder, texts: string[]): Promise<(Float32Array | string)[]> {
    await this.checkEmbedder(embedder);
    const isWarm = Date.now() < (this.#warmUntil.get(embedder.model) ?? 0);
    const call = isWarm ? { seconds: WARM_BATCH_SECONDS } : {};
    const outcomes = await this.#embedding(embedder, embedder.documentPrefix, call).ofAll(texts);
    this.#warmUntil.set(embedder.model, Date.now() + WARM_FOR_MS);
    return outcomes;
  }

  async embedQuery(embedder: Embedder, query: string): Promise<Float32Array> {
    await this.checkEmbedder(embedder);
    const [outcome = ""] = await this.#embedding(embedder, embedder.queryPrefix, {}).ofAll([query.toWellFormed()]);
    if (typeof outcome === "string")
      throw new ModelError("input_refused", `The question could not be embedded. ${outcome}`);
    return outcome;
  }

  embedBriefly(embedder: Embedder, texts: string[], signal?: AbortSignal): Promise<(Float32Array | string)[]> {
    const wellFormed = texts.map((text) => text.toWellFormed());
    return this.#embedding(embedder, embedder.documentPrefix, { seconds: BRIEF_SECONDS, signal }).ofAll(wellFormed);
  }

  admit(signal: AbortSignal): void {
    this.#chat.admit(signal);
  }

  chat(request: ChatRequest): AsyncGenerator<ChatPiece> {
    return this.#chat.stream(request);
  }

  async assist(request: ChatRequest, budget: Budget): Promise<string | null> {
    return (await this.consult(request, budget))?.content ?? null;
  }

  consult(request: ChatRequest, budget: Budget): Promise<Helped | null> {
    return this.#chat.consult(request, budget);
  }

  consultWhenIdle(request: ChatRequest, seconds: number): Promise<Helped | null> {
    return this.#chat.consultWhenIdle(request, seconds);
  }

  complete(request: ChatRequest): Promise<Completed> {
    return this.#chat.complete(request);
  }

  /** A judge or a vision model is the chat server's if that has the name, and otherwise Ollama's. */
  async #sideModel(role: Role, name: string | undefined): Promise<Model> {
    const { chat, ollama } = this.servers;
    const last: ChatServer = ollama ?? chat;
    const served = name && last !== chat ? await orNull(chooseModel(chat, role, name)) : null;
    return served ?? chooseModel(last, role, name);
  }

  #withWindow(model: Model): ChatModel {
    return { ...this.#chat.thinking.informed(model), window: this.servers.of(model).windowOf(model) };
  }

  #embedding(embedder: Embedder, prefix: string, call: Call): Embedding {
    return new Embedding(this.servers.embedding, embedder, prefix, call);
  }
}
