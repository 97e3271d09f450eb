import { createRoute, z } from "@hono/zod-openapi";
import {
  ArchivedTurn,
  CollectionImportReply,
  CollectionRecord,
  ConversationImport,
  DocumentImport,
  DocumentImportReply,
  type ExportEvent,
  PeopleRecord,
} from "../../api/archive.ts";
import { CollectionName } from "../../api/common.ts";
import { oneOrMore, parseJson, Upload } from "../../api/documents.ts";
import { DEEPEST_NESTING } from "../../api/nesting.ts";
import { exportPage } from "../../archive/export.ts";
import { importDocuments } from "../../archive/import.ts";
import { inGroups } from "../../groups.ts";
import { findCollection } from "../../store/collections.ts";
import { restoreConversation } from "../../store/conversations/conversations.ts";
import { restoreMembers, restorePeople } from "../../store/people/archive.ts";
import { withForm } from "../body/form.ts";
import { outline, parsePiece, readBody } from "../body/large-json.ts";
import { FAILURES, jsonBody, jsonReply, router, validated } from "../context.ts";
import { errorEvent } from "../error-boundary.ts";
import { existingCollection, existingPerson } from "../named.ts";
import { ndjsonResponse } from "../streams.ts";

export const archiveRoutes = router();

archiveRoutes.openapi(
  createRoute({
    method: "get",
    path: "/api/export",
    summary: "Read one page of a collection's archive records",
    request: { query: z.object({ collection: CollectionName.optional(), cursor: z.string().max(2048).optional() }) },
    responses: { 200: { description: "NDJSON: records, then `next` with a cursor, or `error`" }, ...FAILURES },
  }),
  async (c) => {
    const { services, requestId } = c.var;
    const { collection: name = services.config.COLLECTION_NAME, cursor } = c.req.valid("query");
    const collection = await existingCollection(services.db, name);
    async function* events(): AsyncGenerator<ExportEvent | AsyncIterable<string>> {
      try {
        yield { type: "next", cursor: yield* exportPage(services, collection, cursor) };
      } catch (error) {
        yield errorEvent(error, requestId);
      }
    }
    return ndjsonResponse(events());
  },
);

archiveRoutes.openapi(
  createRoute({
    method: "post",
    path: "/api/import/collection",
    summary: "Restore a collection's members and, unless it has documents, its settings and embedder",
    request: { body: jsonBody(CollectionRecord) },
    responses: { 200: jsonReply(CollectionImportReply, "Done"), ...FAILURES },
  }),
  async (c) => {
    const { services } = c.var;
    const { members = [], ...record } = c.req.valid("json");
    const isNew = !(await findCollection(services.db, record.name));
    const keepsVectors = await services.ingestor().restoreCollection(record);
    await restoreMembers(services.db, { name: record.name, isNew }, members);
    return c.json({ keepsVectors }, 200);
  },
);

archiveRoutes.openapi(
  createRoute({
    method: "post",
    path: "/api/import/people",
    summary: "Restore people, with no way to sign in",
    request: { body: jsonBody(PeopleRecord) },
    responses: { 204: { description: "Done" }, ...FAILURES },
  }),
  async (c) => {
    await restorePeople(c.var.services.db, c.req.valid("json").people);
    return c.body(null, 204);
  },
);

const DocumentImportForm = z.object({
  batch: z.preprocess(parseJson(2 * DEEPEST_NESTING), DocumentImport).describe("JSON"),
  file: oneOrMore(Upload).optional().describe("The original of each document that has no `content`, in order"),
});

// Hono's validator would hold the whole form in memory.
archiveRoutes.openAPIRegistry.registerPath({
  method: "post",
  path: "/api/import/documents",
  summary: "Restore documents, with their text and vectors",
  request: { body: { required: true, content: { "multipart/form-data": { schema: DocumentImportForm } } } },
  responses: { 200: jsonReply(DocumentImportReply, "Done"), ...FAILURES },
});
archiveRoutes.post("/api/import/documents", (c) =>
  withForm(c.req.raw, c.var.services, async (fields) => {
    const { batch, file = [] } = validated(DocumentImportForm, fields);
    return c.json(await importDocuments(c.var.services, batch, file));
  }),
);

const TURN_BYTES_AT_ONCE = 1_500_000;
const ConversationOutline = ConversationImport.extend({
  conversation: ConversationImport.shape.conversation.extend({ turns: z.array(z.unknown()) }),
});

archiveRoutes.openAPIRegistry.registerPath({
  method: "post",
  path: "/api/import/conversation",
  summary: "Restore a conversation, after its documents",
  request: { body: jsonBody(ConversationImport) },
  responses: { 204: { description: "Done" }, ...FAILURES },
});
archiveRoutes.post("/api/import/conversation", async (c) => {
  const { db } = c.var.services;
  const { value, item } = outline(await readBody(c.req.raw), 3);
  const { collection, conversation, documentIds, ...part } = validated(ConversationOutline, value);
  if (conversation.personId) await existingPerson(db, conversation.personId);
  const { id } = await existingCollection(db, collection);
  const groups = [...inGroups(conversation.turns.map(item), ({ length }) => length, TURN_BYTES_AT_ONCE)];
  let { first } = part;
  do {
    const turns = (groups.shift() ?? []).map((bytes, index) =>
      validated(ArchivedTurn, parsePiece(bytes), ["conversation", "turns", first - part.first + index]),
    );
    const last = part.last && groups.length === 0;
    await restoreConversation(db, id, conversation, { turns, first, last }, new Map(Object.entries(documentIds)));
    first += turns.length;
  } while (groups.length > 0);
  // Its documents may have been read again already, and its citations must then follow.
  await c.var.services.ingestor().wake();
  return c.body(null, 204);
});
