import type { ModelError } from "../errors.ts";
import type { ChatPiece, ChatRequest, Embedder, Model, Role } from "../types.ts";

// What an adapter gives. Choosing, queueing, budgets and the care for vectors are the same for all, and lie above it.

export type Fetch = (url: string, init: RequestInit) => Promise<Response>;

export interface Call {
  /** How long the server may stay silent. `OLLAMA_TIMEOUT_SECONDS` caps it. */
  seconds?: number;
  model?: string;
  signal?: AbortSignal;
}

export interface Installed {
  local: Model[];
  /** Names that the server would forward to a cloud. */
  remote: string[];
}

export interface ModelServer {
  /** What a message calls it, at the start of a sentence. */
  readonly name: string;
  /** Without credentials, so that it can be shown. */
  readonly host: string;
  /** Up to a second old unless `fresh` is set. */
  installed(fresh?: boolean): Promise<Installed>;
  /** Why it can't fill a role, with the named model or with any, and the remedy. */
  lacks(role: Role, name: string | undefined, installed: Installed): ModelError;
}

export interface ChatServer extends ModelServer {
  windowOf(model: Model): number;
  /** Ends with a `done` piece or throws. What the request leaves out is left to the server. */
  chat(request: ChatRequest): AsyncGenerator<ChatPiece>;
}

export interface EmbeddingServer extends ModelServer {
  /** Whether it may cut an over-long text short, where it should refuse it. */
  readonly cutsUnseen: boolean;
  /** One row for each text if all is well, which is the caller's to check. */
  embed(embedder: Embedder, texts: string[], call: Call): Promise<unknown>;
}

export interface Reranker extends Pick<ModelServer, "name" | "host"> {
  /** For each text, from 0 to 1. One that the server left out gets 0. */
  score(query: string, texts: string[], signal?: AbortSignal): Promise<number[]>;
}
