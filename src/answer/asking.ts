import type { ChatEvent, ChatReply, ChatRequest } from "../api/chat.ts";
import type { CollectionSettings } from "../api/collections.ts";
import type { ChatModel } from "../ollama/types.ts";
import type { Services } from "../services.ts";
import type { History } from "../store/turns.ts";

export type AnswerOptions = Pick<CollectionSettings, "rewrite" | "rerank" | "research" | "refuse">;

/** A question being answered: what every stage needs to know, and the reply that they fill in. */
export interface Asking {
  services: Services;
  request: ChatRequest;
  /** The id is null until the collection's first upload. */
  collection: { name: string; id: number | null };
  options: AnswerOptions;
  history: History;
  /** Null when there is none to be had. A warning in the reply says why. */
  model: ChatModel | null;
  signal: AbortSignal;
  /** Its text, sources and steps follow from the events. A stage sets the rest itself. */
  reply: ChatReply;
}

/** What a stage streams. */
export type Progress =
  | Extract<ChatEvent, { type: "step" | "reasoning" | "chunk" }>
  | Omit<Extract<ChatEvent, { type: "sources" }>, "conversationId">;

export function blankReply(plain: boolean): ChatReply {
  return {
    answer: "",
    mode: "generated",
    plain,
    model: null,
    reasoning: "",
    sources: [],
    citations: [],
    uncited: [],
    context: { used: 0, dropped: 0 },
    coverage: null,
    steps: [],
    warnings: [],
    conversationId: null,
    trace: {
      searchQuery: null,
      messages: [],
      dropped: [],
      window: null,
      promptTokens: null,
      replyTokens: null,
      timings: { searchMs: 0, firstTokenMs: null, totalMs: 0 },
    },
  };
}

export function warn({ reply }: Asking, ...warnings: string[]): void {
  reply.warnings = [...new Set([...reply.warnings, ...warnings])];
}
