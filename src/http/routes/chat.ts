import { createRoute, z } from "@hono/zod-openapi";
import type { Context } from "hono";
import { answer, wholeAnswer } from "../../answer/answer.ts";
import type { AnswerRequest, Audience } from "../../answer/asking.ts";
import { ChatEvent, ChatReply, ChatRequest } from "../../api/chat.ts";
import { type AppEnv, FAILURES, jsonBody, jsonReply, router } from "../context.ts";
import { publicError } from "../error-boundary.ts";
import { outlasting } from "../middleware/hang-up.ts";
import { ndjsonResponse } from "../streams.ts";

/** Typed loosely, or the handler would have to give one JSON value. */
export type StreamedReply = { description: string; content?: object };

const EVENT_LINES: StreamedReply = {
  description: "One event a line",
  content: { "application/x-ndjson": { schema: ChatEvent } },
};

export const chatRoutes = router();

chatRoutes.openapi(
  createRoute({
    method: "post",
    path: "/api/chat",
    summary: "Ask a question",
    request: { body: jsonBody(ChatRequest) },
    responses: { 200: jsonReply(ChatReply, "The answer, with its sources and checked citations"), ...FAILURES },
  }),
  async (c) => c.json(await wholeAnswer(await ask(c, c.req.valid("json"))), 200),
);

chatRoutes.openapi(
  createRoute({
    method: "post",
    path: "/api/chat_stream",
    summary: "Ask a question, and stream the answer",
    request: { body: jsonBody(ChatRequest) },
    responses: { 200: EVENT_LINES, ...FAILURES },
  }),
  async (c) => ndjsonResponse(beginStream(c, await ask(c, c.req.valid("json")))),
);

const QueryReply = ChatReply.pick({ mode: true, sources: true, citations: true, warnings: true }).extend({
  message: z.string().describe("The answer"),
});

chatRoutes.openapi(
  createRoute({
    method: "post",
    path: "/query",
    summary: "Ask a question, as scripts for the common Flask RAG server do",
    request: { body: jsonBody(ChatRequest.pick({ query: true, collection: true })) },
    responses: { 200: jsonReply(QueryReply, "The answer. No conversation is stored"), ...FAILURES },
  }),
  async (c) => {
    const reply = await wholeAnswer(await ask(c, { ...c.req.valid("json"), store: false }));
    const { answer: message, mode, sources, citations, warnings } = reply;
    return c.json({ message, mode, sources, citations, warnings }, 200);
  },
);

export function ask(
  c: Context<AppEnv>,
  request: AnswerRequest,
  audience?: Audience,
): Promise<AsyncGenerator<ChatEvent>> {
  const { services, access } = c.var;
  const allowed = access.hasConversations ? request : { ...request, store: false, conversationId: null };
  return answer(services, access, allowed, c.req.raw.signal, audience);
}

/** Starts the events at once, and ends them when the client leaves. A failure becomes the last event. */
export function beginStream<Event>(
  c: Context<AppEnv>,
  events: AsyncGenerator<Event>,
): AsyncIterable<Event | Extract<ChatEvent, { type: "error" }>> {
  const { signal } = c.req.raw;
  const opening = outlasting(c, events.next());
  const ended = Promise.withResolvers<unknown>();
  const end = (): void => ended.resolve(events.return(undefined));
  outlasting(c, ended.promise);
  if (signal.aborted) end();
  signal.addEventListener("abort", end);
  return (async function* () {
    try {
      const first = await opening;
      if (!first.done) yield first.value;
      yield* events;
    } catch (error) {
      if (signal.aborted) return;
      const { message, code } = publicError(error, c.var.requestId);
      yield { type: "error" as const, error: message, code };
    } finally {
      end();
    }
  })();
}
