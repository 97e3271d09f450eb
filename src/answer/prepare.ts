import type { ChatRequest } from "../api/chat.ts";
import type { ConversationSummary } from "../api/conversations.ts";
import { CarrelError } from "../errors.ts";
import { onBehalfOf } from "../models/chat/generation-slots.ts";
import { ModelError } from "../models/errors.ts";
import type { ChatModel } from "../models/types.ts";
import type { Services } from "../services.ts";
import { DEFAULT_SETTINGS, findCollection } from "../store/collections.ts";
import { findConversation } from "../store/conversations/conversations.ts";
import { readHistory } from "../store/conversations/turns.ts";
import type { AnswerRequest, Asker, Asking, Audience } from "./asking.ts";
import { dayIn } from "./calendar.ts";
import { ANSWER_INSTRUCTIONS, withOwnInstructions } from "./prompt/messages.ts";
import { roomIn } from "./prompt/window.ts";

const TURNS_REMEMBERED = 50;

/** Looks up what a request refers to, and takes its place in the queue. Whatever is wrong with it is thrown here. */
export async function prepare(
  services: Services,
  asker: Asker,
  request: AnswerRequest,
  audience: Audience,
  signal: AbortSignal,
): Promise<Asking> {
  const { db, config } = services;
  onBehalfOf(asker.personId, signal);
  const conversation = request.conversationId ? await existingConversation(db, asker, request.conversationId) : null;
  const name = asker.collection(request.collection ?? conversation?.collection);
  if (conversation && conversation.collection !== name) {
    throw new CarrelError(
      409,
      "wrong_collection",
      `This conversation belongs to the collection ${conversation.collection}. Leave out conversationId to begin a new one.`,
    );
  }
  const [collection, history, model] = await Promise.all([
    findCollection(db, name),
    conversation ? readHistory(db, conversation.id, TURNS_REMEMBERED) : { messages: [], cited: [] },
    findModel(services, request),
  ]);
  const settings = collection?.settings ?? DEFAULT_SETTINGS;
  const {
    rewrite = settings.rewrite,
    rerank = settings.rerank,
    research = settings.research,
    refuse = settings.refuse,
  } = request;
  const isMissing = model instanceof ModelError;
  if (!isMissing) {
    const system = withOwnInstructions(request.plain ? "" : ANSWER_INSTRUCTIONS, request.system);
    roomIn(model, [system, request.message ?? request.query]);
    services.models.admit(signal);
  }
  const timeZone = request.timeZone ?? config.TIME_ZONE ?? "UTC";
  return {
    services,
    request,
    personId: asker.personId,
    audience,
    collection: { name, id: collection?.id ?? null },
    options: { rewrite, rerank, research, refuse },
    history: { ...history, messages: [...history.messages, ...(request.history ?? [])] },
    model: isMissing ? null : model,
    warnings: isMissing ? [model.message] : [],
    timeZone,
    today: dayIn(timeZone, new Date(Date.now())),
    signal,
  };
}

/** Only its author finds it, and only while its collection is theirs. */
export async function existingConversation(db: D1Database, asker: Asker, id: string): Promise<ConversationSummary> {
  const conversation = await findConversation(db, asker.personId, id);
  if (conversation && asker.sees(conversation.collection)) return conversation;
  throw new CarrelError(
    404,
    "conversation_not_found",
    "There is no conversation with this id. It may have been deleted: leave out conversationId to begin a new one.",
  );
}

/** The model, or why excerpts must do. A model that the request named and can't have is the caller's mistake. */
async function findModel({ models }: Services, { model, plain }: ChatRequest): Promise<ChatModel | ModelError> {
  try {
    return await models.chatModel(model);
  } catch (error) {
    if (!(error instanceof ModelError) || plain || (model && error.status < 500)) throw error;
    return error;
  }
}
