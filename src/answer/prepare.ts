import type { ChatRequest } from "../api/chat.ts";
import type { ConversationSummary } from "../api/conversations.ts";
import { CarrelError } from "../errors.ts";
import { OllamaError } from "../ollama/errors.ts";
import type { ChatModel } from "../ollama/types.ts";
import type { Services } from "../services.ts";
import { DEFAULT_SETTINGS, findCollection } from "../store/collections.ts";
import { findConversation } from "../store/conversations.ts";
import { readHistory } from "../store/turns.ts";
import { type Asking, blankReply, warn } from "./asking.ts";

const TURNS_REMEMBERED = 50;

/** Looks up everything that a request refers to. Whatever is wrong with it is thrown here, before any work is done. */
export async function prepare(services: Services, request: ChatRequest, signal: AbortSignal): Promise<Asking> {
  const { db, config } = services;
  const conversation = request.conversationId ? await existingConversation(db, request.conversationId) : null;
  const name = request.collection ?? conversation?.collection ?? config.COLLECTION_NAME;
  if (conversation && conversation.collection !== name) {
    throw new CarrelError(
      409,
      "wrong_collection",
      `This conversation belongs to the collection ${conversation.collection}. Leave out conversationId to begin a new one.`,
    );
  }
  const [collection, history, model] = await Promise.all([
    findCollection(db, name),
    conversation ? readHistory(db, conversation.id, TURNS_REMEMBERED) : { messages: [], documentIds: [] },
    findModel(services, request),
  ]);
  const settings = collection?.settings ?? DEFAULT_SETTINGS;
  const {
    rewrite = settings.rewrite,
    rerank = settings.rerank,
    research = settings.research,
    refuse = settings.refuse,
  } = request;
  const asking: Asking = {
    services,
    request,
    collection: { name, id: collection?.id ?? null },
    options: { rewrite, rerank, research, refuse },
    history: { ...history, messages: [...history.messages, ...(request.history ?? [])] },
    model: model instanceof OllamaError ? null : model,
    signal,
    reply: blankReply(request.plain ?? false),
  };
  if (model instanceof OllamaError) warn(asking, model.message);
  return asking;
}

export async function existingConversation(db: D1Database, id: string): Promise<ConversationSummary> {
  const conversation = await findConversation(db, id);
  if (conversation) return conversation;
  throw new CarrelError(
    404,
    "conversation_not_found",
    "There is no conversation with this id. It may have been deleted: leave out conversationId to begin a new one.",
  );
}

/** The model, or why excerpts must do. A model that the request named and can't have is the caller's mistake. */
async function findModel({ ollama }: Services, { model, plain }: ChatRequest): Promise<ChatModel | OllamaError> {
  try {
    return await ollama.chatModel(model);
  } catch (error) {
    if (!(error instanceof OllamaError) || plain || (model && error.status < 500)) throw error;
    return error;
  }
}
