import { createRoute, z } from "@hono/zod-openapi";
import { wholeAnswer } from "../../answer/answer.ts";
import { ChatEvent, ChatReply, ChatRequest } from "../../api/chat.ts";
import { ask, beginStream } from "../asking.ts";
import { FAILURES, jsonBody, jsonReply, router, type StreamedReply } from "../context.ts";
import { ndjsonResponse } from "../streams.ts";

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
