import { createRoute, z } from "@hono/zod-openapi";
import type { Context } from "hono";
import { toMarkdown } from "../../answer/markdown/transcript.ts";
import { existingConversation } from "../../answer/prepare.ts";
import {
  Conversation,
  ConversationChange,
  ConversationList,
  ConversationQuery,
  ConversationSummary,
  TurnsQuery,
} from "../../api/conversations.ts";
import { conversationJson } from "../../archive/conversation.ts";
import { deleteConversation, listConversations, renameConversation } from "../../store/conversations/conversations.ts";
import { dropTurns, readTurns } from "../../store/conversations/turns.ts";
import { type AppEnv, FAILURES, jsonBody, jsonReply, router, type StreamedReply } from "../context.ts";
import { textStream } from "../streams.ts";
import { attachment } from "./attachment.ts";

const params = z.object({ id: z.string().max(64) });

const WHOLE: StreamedReply = jsonReply(Conversation, "The conversation, with its turns");

export const conversationRoutes = router();

conversationRoutes.openapi(
  createRoute({
    method: "get",
    path: "/api/conversations",
    summary: "List your own conversations in a collection",
    request: { query: ConversationQuery },
    responses: { 200: jsonReply(ConversationList, "One page; `cursor` is null on the last"), ...FAILURES },
  }),
  async (c) => {
    const { services, access } = c.var;
    const { collection, ...page } = c.req.valid("query");
    return c.json(await listConversations(services.db, access.personId, access.collection(collection), page), 200);
  },
);

conversationRoutes.openapi(
  createRoute({
    method: "get",
    path: "/api/conversations/{id}",
    summary: "Read a conversation",
    request: { params },
    responses: { 200: WHOLE, ...FAILURES },
  }),
  async (c) => {
    const { db } = c.var.services;
    const json = conversationJson(db, await ownConversation(c, c.req.valid("param").id));
    return new Response(textStream(json), { headers: { "Content-Type": "application/json" } });
  },
);

conversationRoutes.openapi(
  createRoute({
    method: "get",
    path: "/api/conversations/{id}/export",
    summary: "Download a conversation as Markdown",
    request: { params },
    responses: { 200: { description: "The questions, answers and sources, as `text/markdown`" }, ...FAILURES },
  }),
  async (c) => {
    const { db } = c.var.services;
    const { id, title } = await ownConversation(c, c.req.valid("param").id);
    return c.body(textStream(toMarkdown(title, readTurns(db, id))), 200, {
      "Content-Type": "text/markdown; charset=utf-8",
      "Content-Disposition": attachment(`${title}.md`),
    });
  },
);

conversationRoutes.openapi(
  createRoute({
    method: "patch",
    path: "/api/conversations/{id}",
    summary: "Rename a conversation",
    request: { params, body: jsonBody(ConversationChange) },
    responses: { 200: jsonReply(ConversationSummary, "The conversation"), ...FAILURES },
  }),
  async (c) => {
    const conversation = await ownConversation(c, c.req.valid("param").id);
    const { title } = c.req.valid("json");
    await renameConversation(c.var.services.db, conversation.id, title);
    return c.json({ ...conversation, title }, 200);
  },
);

conversationRoutes.openapi(
  createRoute({
    method: "delete",
    path: "/api/conversations/{id}",
    summary: "Delete a conversation",
    request: { params },
    responses: { 204: { description: "Deleted" }, ...FAILURES },
  }),
  async (c) => {
    const { db } = c.var.services;
    await deleteConversation(db, (await ownConversation(c, c.req.valid("param").id)).id);
    return c.body(null, 204);
  },
);

conversationRoutes.openapi(
  createRoute({
    method: "delete",
    path: "/api/conversations/{id}/turns",
    summary: "Drop a conversation's last turns, to undo them or to ask again",
    request: { params, query: TurnsQuery },
    responses: { 204: { description: "Dropped" }, ...FAILURES },
  }),
  async (c) => {
    const { db } = c.var.services;
    const { id } = await ownConversation(c, c.req.valid("param").id);
    await dropTurns(db, id, Number(c.req.valid("query").from));
    return c.body(null, 204);
  },
);

const ownConversation = (c: Context<AppEnv>, id: string): Promise<ConversationSummary> =>
  existingConversation(c.var.services.db, c.var.access, id);
