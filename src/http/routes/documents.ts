import { createRoute, z } from "@hono/zod-openapi";
import type { Context } from "hono";
import {
  Document,
  DocumentChange,
  DocumentIds,
  DocumentList,
  DocumentQuery,
  ReadOptions,
  Wait,
} from "../../api/documents.ts";
import { CarrelError } from "../../errors.ts";
import { retryDocument } from "../../ingest/accept.ts";
import { changeDocument } from "../../ingest/amend.ts";
import { untilAtRest } from "../../ingest/rest.ts";
import { deleteDocuments } from "../../store/documents/deletion.ts";
import { DOCUMENTS_AT_ONCE, findDocuments, listDocuments } from "../../store/documents/documents.ts";
import { type AppEnv, FAILURES, jsonBody, jsonReply, router, type StreamedReply } from "../context.ts";
import { DocumentId, noSuchDocument } from "../named.ts";
import { documentsResponse } from "./document-list.ts";

const THE_DOCUMENT = { 200: jsonReply(Document, "The document"), ...FAILURES };

const ONE_PAGE: StreamedReply = jsonReply(DocumentList, "One page; `cursor` is null on the last");

export const documentRoutes = router();

documentRoutes.openapi(
  createRoute({
    method: "get",
    path: "/api/documents",
    summary: "List a collection's documents, by path",
    request: { query: DocumentQuery },
    responses: { 200: ONE_PAGE, ...FAILURES },
  }),
  async (c) => {
    const { db } = c.var.services;
    const { cursor, limit, ...query } = c.req.valid("query");
    const collection = c.var.access.collection(query.collection);
    const documents: Document[] = [];
    for (let wanted = 0; documents.length === wanted && wanted <= limit; ) {
      const size = Math.min(DOCUMENTS_AT_ONCE, limit + 1 - wanted);
      const after = documents.at(-1)?.path ?? pathOf(cursor);
      documents.push(...(await listDocuments(db, { ...query, collection, after, limit: size })));
      wanted += size;
    }
    const last = documents.length > limit ? documents[limit - 1] : undefined;
    return documentsResponse({ documents: documents.slice(0, limit), cursor: last ? cursorOf(last.path) : null });
  },
);

documentRoutes.openapi(
  createRoute({
    method: "get",
    path: "/api/documents/{id}",
    summary: "Read a document's status",
    request: { params: DocumentId, query: Wait },
    responses: THE_DOCUMENT,
  }),
  async (c) => c.json(await current(c, c.req.valid("param").id, c.req.valid("query").wait), 200),
);

documentRoutes.openapi(
  createRoute({
    method: "patch",
    path: "/api/documents/{id}",
    summary: "Rename a document, or correct its date, title or metadata",
    request: { params: DocumentId, query: Wait, body: jsonBody(DocumentChange) },
    responses: THE_DOCUMENT,
  }),
  async (c) => {
    const { id } = c.req.valid("param");
    await changeDocument(c.var.services, id, c.req.valid("json"));
    return c.json(await current(c, id, c.req.valid("query").wait), 200);
  },
);

documentRoutes.openapi(
  createRoute({
    method: "post",
    path: "/api/documents/{id}/retry",
    summary: "Read the stored original again, perhaps with a password or another encoding",
    request: { params: DocumentId, query: Wait, body: { ...jsonBody(ReadOptions), required: false } },
    responses: THE_DOCUMENT,
  }),
  async (c) => {
    const { id } = await current(c, c.req.valid("param").id);
    await retryDocument(c.var.services, id, c.req.valid("json") ?? {});
    return c.json(await current(c, id, c.req.valid("query").wait), 200);
  },
);

documentRoutes.openapi(
  createRoute({
    method: "delete",
    path: "/api/documents/{id}",
    summary: "Delete a document, with its original, text, keywords and vectors",
    request: { params: DocumentId },
    responses: { 204: { description: "Deleted" }, ...FAILURES },
  }),
  async (c) => {
    if ((await remove(c, [c.req.valid("param").id])).length === 0) throw noSuchDocument();
    return c.body(null, 204);
  },
);

documentRoutes.openapi(
  createRoute({
    method: "post",
    path: "/api/documents/delete",
    summary: "Delete many documents",
    request: { body: jsonBody(DocumentIds) },
    responses: {
      200: jsonReply(z.object({ deleted: z.array(z.string()) }), "The ids of those that existed"),
      ...FAILURES,
    },
  }),
  async (c) => c.json({ deleted: await remove(c, c.var.access.documents(c.req.valid("json").ids)) }, 200),
);

async function current(c: Context<AppEnv>, id: string, wait = false): Promise<Document> {
  const { db } = c.var.services;
  const found = await findDocuments(db, [id]);
  const [document] = wait ? await untilAtRest(db, found, c.req.raw.signal) : found;
  if (!document) throw noSuchDocument();
  return document;
}

async function remove({ var: { services } }: Context<AppEnv>, ids: string[]): Promise<string[]> {
  const deleted = await deleteDocuments(services.db, ids);
  await services.ingestor().purge();
  return deleted;
}

const cursorOf = (path: string): string =>
  new TextEncoder().encode(path).toBase64({ alphabet: "base64url", omitPadding: true });

function pathOf(cursor = ""): string {
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(
      Uint8Array.fromBase64(cursor, { alphabet: "base64url" }),
    );
  } catch {
    throw new CarrelError(400, "invalid_cursor", "This cursor isn't one that Carrel gave. Start again without one.");
  }
}
