import type { Config } from "../../config.ts";
import { estimateTokens } from "../../text/tokens.ts";
import { ModelError } from "../errors.ts";
import type { Servers } from "../servers.ts";
import type { Budget, ChatModel, ChatPiece, ChatRequest, Completed, Helped } from "../types.ts";
import { GenerationSlots } from "./generation-slots.ts";
import { Pace } from "./pace.ts";
import { partReasoning } from "./think-tags.ts";
import { Thinking } from "./thinking.ts";

/** How long a helper call waits for its model to be loaded, which the answer would wait for anyway. */
const LOADING_MS = 10_000;
/** One request can't abort another's call, so a call in the background looks this often for a waiting answer. */
const GIVE_WAY_MS = 25;
/** Added to a short reply's limit for a model that can't stop thinking, if the window has the room. */
const THINKING_TOKENS = 4096;
/** What a picture and a chat template may take of the window. */
const UNCOUNTED_TOKENS = { picture: 2048, template: 128 };

/** The requests to chat models, and the queue that they share. */
export class Chat {
  readonly #servers: Servers;
  readonly #slots: GenerationSlots;
  readonly pace = new Pace();
  readonly thinking = new Thinking();

  constructor(servers: Servers, config: Config) {
    this.#servers = servers;
    this.#slots = new GenerationSlots(config.MAX_GENERATIONS, config.OLLAMA_TIMEOUT_SECONDS);
  }

  admit(signal: AbortSignal): void {
    this.#slots.take(signal);
  }

  async *stream(request: ChatRequest, stop = request.signal, isQueued = true): AsyncGenerator<ChatPiece> {
    const { model, signal } = request;
    const slot = isQueued ? this.#slots.take(signal) : null;
    try {
      await slot?.turn(stop);
      const pieces = this.#servers.of(model).chat({ ...this.thinking.adapt(request), signal: stop });
      for await (const piece of partReasoning(pieces)) {
        slot?.renew();
        this.pace.note(model, piece);
        if (isThought(piece)) this.thinking.note(request);
        yield piece;
      }
    } finally {
      slot?.release();
    }
  }

  async complete(request: ChatRequest): Promise<Completed> {
    const { model, maxTokens } = request;
    if (this.thinking.isUnstoppable(model)) {
      const room = Math.max(0, Math.min(THINKING_TOKENS, model.window - promptTokens(request) - maxTokens));
      const pieces = this.stream({ ...request, think: false, maxTokens: maxTokens + room });
      return joined(await Array.fromAsync(pieces));
    }
    // A model that thinks although it was told not to is known for it from then on.
    const pieces = await untilThought(this.stream({ ...request, think: false }));
    return pieces ? joined(pieces) : this.complete(request);
  }

  async consult(request: ChatRequest, { seconds, usualTokens, includesLoading }: Budget): Promise<Helped | null> {
    const { model, messages, signal } = request;
    const tokens = estimateTokens(messages.map(({ content }) => content).join("\n"));
    const isTooSlow = this.pace.secondsFor(model, tokens, usualTokens) > seconds;
    if (isTooSlow || this.thinking.isUnstoppable(model) || this.#slots.heldBesides(signal) > 0) return null;
    if (!includesLoading && !(await this.#loadsInTime(model, signal))) return null;
    return this.#within(request, seconds, true);
  }

  async consultWhenIdle(request: ChatRequest, seconds: number): Promise<Helped | null> {
    if (this.thinking.isUnstoppable(request.model) || this.#slots.heldBesides() > 0) return null;
    const needed = new AbortController();
    const giveWay = (): void => needed.abort(new ModelError("ollama_busy", "An answer is waiting."));
    const watch = setInterval(() => this.#slots.heldBesides() > 0 && giveWay(), GIVE_WAY_MS);
    return this.#within({ ...request, signal: needed.signal }, seconds, false).finally(() => clearInterval(watch));
  }

  async #within(request: ChatRequest, seconds: number, isQueued: boolean): Promise<Helped | null> {
    const late = new AbortController();
    const timer = setTimeout(() => late.abort(new ModelError("ollama_timeout", "Too late.")), seconds * 1000);
    const stop = AbortSignal.any(request.signal ? [request.signal, late.signal] : [late.signal]);
    try {
      const pieces = await untilThought(this.stream({ ...request, think: false }, stop, isQueued));
      return pieces && joined(pieces);
    } catch (error) {
      if (error instanceof ModelError) return null;
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  /** Ollama drops a load whose request is cancelled, so the load has a request of its own, which outlasts the wait. */
  async #loadsInTime(model: ChatModel, signal?: AbortSignal): Promise<boolean> {
    const { ollama } = this.#servers;
    if (!ollama || this.#servers.of(model) !== ollama || this.pace.wasJustUsed(model)) return true;
    if (!(await ollama.isUnloaded(model.name, signal))) return true;
    const { promise, resolve } = Promise.withResolvers<boolean>();
    const timer = setTimeout(() => resolve(false), LOADING_MS);
    // A failure shows in the call that follows.
    void Promise.allSettled([ollama.load(model, signal)]).then(() => resolve(true));
    return promise.finally(() => clearTimeout(timer));
  }
}

/** With thinking turned off, some models still write an empty pair of tags. */
const isThought = (piece: ChatPiece): boolean => piece.type === "thinking" && piece.text.trim() !== "";

const promptTokens = ({ messages }: ChatRequest): number =>
  messages.reduce(
    (sum, { content, images = [] }) => sum + estimateTokens(content) + images.length * UNCOUNTED_TOKENS.picture,
    UNCOUNTED_TOKENS.template,
  );

/** All the pieces, or null as soon as the model thinks. */
async function untilThought(pieces: AsyncIterable<ChatPiece>): Promise<ChatPiece[] | null> {
  const all: ChatPiece[] = [];
  for await (const piece of pieces) {
    if (isThought(piece)) return null;
    all.push(piece);
  }
  return all;
}

const joined = (pieces: ChatPiece[]): Completed => ({
  content: pieces.map((piece) => (piece.type === "content" ? piece.text : "")).join(""),
  odds: pieces.find((piece) => piece.type === "odds")?.odds ?? [],
  calls: pieces.flatMap((piece) => (piece.type === "tool_calls" ? piece.calls : [])),
  reason: pieces.find((piece) => piece.type === "done")?.reason ?? "stop",
});
