import { createRoute, z } from "@hono/zod-openapi";
import { ScanWords } from "../../api/scans.ts";
import { SectionList } from "../../api/sections.ts";
import { CarrelError } from "../../errors.ts";
import { readOriginal } from "../../store/files/originals.ts";
import { findShownRevision, readScanWords, readSections } from "../../store/finding/text.ts";
import { displayTitle } from "../../text/title.ts";
import { FAILURES, jsonReply, router } from "../context.ts";
import { DocumentId, noSuchDocument } from "../named.ts";
import { textStream } from "../streams.ts";
import { attachment } from "./attachment.ts";

/** Whatever a user uploaded, no browser may run it on Carrel's origin. */
const INERT = { "Content-Security-Policy": "sandbox; default-src 'none'", "X-Content-Type-Options": "nosniff" };
const PASSIVE_TYPES =
  /^(application\/(pdf|epub\+zip|vnd\.(openxmlformats|oasis)[\w.-]+)|image\/(png|jpeg|gif|webp)|text\/(plain|markdown|csv))$/;

export const documentContentRoutes = router();

documentContentRoutes.openapi(
  createRoute({
    method: "get",
    path: "/api/documents/{id}/text",
    summary: "Read the extracted text, which passages' offsets refer to",
    request: { params: DocumentId },
    responses: { 200: { description: "The text, as `text/plain`" }, ...FAILURES },
  }),
  async (c) => {
    const { db } = c.var.services;
    const revision = await liveRevision(db, c.req.valid("param").id);
    async function* texts(): AsyncGenerator<string> {
      for await (const { text } of readSections(db, revision)) yield text;
    }
    return new Response(textStream(texts()), { headers: { ...INERT, "Content-Type": "text/plain; charset=utf-8" } });
  },
);

documentContentRoutes.openapi(
  createRoute({
    method: "get",
    path: "/api/documents/{id}/sections",
    summary: "Read the extracted text with its headings, lists and tables",
    request: { params: DocumentId },
    responses: { 200: jsonReply(SectionList, "In order"), ...FAILURES },
  }),
  async (c) => {
    const { db } = c.var.services;
    const revision = await liveRevision(db, c.req.valid("param").id);
    // A sheet may be too large to hold whole.
    async function* json(): AsyncGenerator<string> {
      let separator = "";
      yield '{"sections":[';
      for await (const { page, text, blocks } of readSections(db, revision)) {
        yield separator + JSON.stringify({ page, text, blocks });
        separator = ",";
      }
      yield "]}";
    }
    return c.newResponse(textStream(json()), 200, { "Content-Type": "application/json" }) as never;
  },
);

async function liveRevision(db: D1Database, documentId: string): Promise<number> {
  const revision = await findShownRevision(db, documentId);
  if (!revision) throw noSuchDocument();
  if (revision.isLive) return revision.id;
  throw new CarrelError(409, "no_text", revision.error ?? "The document hasn't been read yet. Try again shortly.");
}

documentContentRoutes.openapi(
  createRoute({
    method: "get",
    path: "/api/documents/{id}/file",
    summary: "Download the original",
    request: { params: DocumentId },
    responses: { 200: { description: "The bytes that were uploaded" }, ...FAILURES },
  }),
  async (c) => {
    const { services } = c.var;
    const revision = await findShownRevision(services.db, c.req.valid("param").id);
    const original = revision && (await readOriginal(services, revision.original));
    if (!revision || original === null) throw noSuchDocument();
    const type = PASSIVE_TYPES.exec(revision.mediaType ?? "")?.[0] ?? "application/octet-stream";
    return new Response(original, {
      headers: { ...INERT, "Content-Type": type, "Content-Disposition": attachment(displayTitle(null, revision.path)) },
    });
  },
);

documentContentRoutes.openapi(
  createRoute({
    method: "get",
    path: "/api/documents/{id}/pages/{page}/words",
    summary: "Find where each word stands on a scanned page of a PDF or an image file",
    request: { params: DocumentId.extend({ page: z.coerce.number().int().min(1) }) },
    responses: { 200: jsonReply(ScanWords, "No boxes, unless Tesseract read the page"), ...FAILURES },
  }),
  async (c) => {
    const { db } = c.var.services;
    const { id, page } = c.req.valid("param");
    const revision = await findShownRevision(db, id);
    if (!revision) throw noSuchDocument();
    return c.json((await readScanWords(db, revision.id, page)) ?? { turn: 0, boxes: [] }, 200);
  },
);
