import type { ChatEvent, ChatRequest } from "../api/chat.ts";
import type { CollectionSettings } from "../api/collections.ts";
import { ModelError } from "../models/errors.ts";
import type { ChatModel } from "../models/types.ts";
import type { Services } from "../services.ts";
import type { History } from "../store/conversations/turns.ts";

export type AnswerOptions = Pick<CollectionSettings, "rewrite" | "rerank" | "research" | "refuse">;

/** The widget's visitors get a plain search and its answer, and learn nothing of the library itself. */
export type Audience = "member" | "visitor";

/** Whom a question is answered for, and what they may reach. */
export interface Asker {
  /** Null for the owner, and for whoever isn't a person. */
  personId: string | null;
  sees(collection: string): boolean;
  /** The collection of this name, or their default one. Throws unless it is theirs. */
  collection(name?: string): string;
}

/** `message` is what the model reads in place of `query`, when that is only the question within a long message. */
export type AnswerRequest = ChatRequest & { message?: string };

/** A question, and what every stage needs to know of it. No stage changes it. */
export type Asking = Readonly<{
  services: Services;
  request: AnswerRequest;
  personId: Asker["personId"];
  audience: Audience;
  /** The id is null until the collection's first upload. */
  collection: { name: string; id: number | null };
  options: AnswerOptions;
  history: History;
  /** Null when there is none to be had, and then `warnings` says why. */
  model: ChatModel | null;
  warnings: string[];
  timeZone: string;
  /** The asker's, as YYYY-MM-DD. */
  today: string;
  signal: AbortSignal;
}>;

/** What a stage streams on the way to its value. */
export type Progress =
  | Extract<ChatEvent, { type: "step" | "reasoning" | "chunk" }>
  | Omit<Extract<ChatEvent, { type: "sources" }>, "conversationId">;

export type Stage<Value> = AsyncGenerator<Progress, Value>;

/** Whether Ollama failed in a way that Carrel can work around. A client that has left is no such failure. */
export const isModelFailure = (error: unknown, { signal }: Asking): error is ModelError =>
  error instanceof ModelError && !signal.aborted;
