import { z } from "@hono/zod-openapi";
import type { Context } from "hono";
import { Document, FileUpload, Path, TextUpload, Wait } from "../../api/documents.ts";
import { isWaitNotice } from "../../api/notices.ts";
import { CarrelError } from "../../errors.ts";
import { acceptUploads, type Upload } from "../../ingest/accept.ts";
import { untilAtRest } from "../../ingest/rest.ts";
import { midSentence } from "../../models/names.ts";
import { withForm } from "../body/form.ts";
import { type AppEnv, FAILURES, jsonReply, router, validated } from "../context.ts";
import { documentsResponse } from "./document-list.ts";
import { acceptTexts } from "./text-upload.ts";

const Documents = z.object({ documents: z.array(Document) });
const FORM = { "multipart/form-data": { schema: FileUpload } };

// One route takes two kinds of body, so these are registered and validated by hand, from the same schemas.
export const uploadRoutes = router();

uploadRoutes.openAPIRegistry.registerPath({
  method: "post",
  path: "/api/documents",
  summary: "Add or replace documents",
  request: { query: Wait, body: { required: true, content: { ...FORM, "application/json": { schema: TextUpload } } } },
  responses: { 200: jsonReply(Documents, "At rest"), 202: jsonReply(Documents, "Stored"), ...FAILURES },
});
uploadRoutes.post("/api/documents", async (c) => {
  c.var.access.requireEditorSomewhere();
  const { wait } = validated(Wait, c.req.query());
  const isJson = /^application\/(.+\+)?json/i.test(c.req.header("content-type") ?? "");
  const documents = await (isJson ? acceptTexts(c) : acceptFiles(c));
  if (!wait) return documentsResponse({ documents }, 202);
  return documentsResponse({ documents: await untilAtRest(c.var.services.db, documents, c.req.raw.signal) });
});

uploadRoutes.openAPIRegistry.registerPath({
  method: "post",
  path: "/embed",
  summary: "Add a file and wait for it, as the common Flask RAG server does",
  request: { body: { required: true, content: FORM } },
  responses: { 200: jsonReply(Documents.extend({ message: z.string() }), "Finished"), ...FAILURES },
});
uploadRoutes.post("/embed", async (c) => {
  c.var.access.requireEditorSomewhere();
  const documents = await untilAtRest(c.var.services.db, await acceptFiles(c), c.req.raw.signal);
  const failed = documents.find(({ status }) => status === "failed");
  if (failed) throw new CarrelError(422, failed.errorCode ?? "unreadable_file", `${failed.path}: ${failed.error}`);
  const waiting = documents.find(({ status }) => status === "waiting");
  const server = midSentence(c.var.services.models.servers.embedding);
  const message = waiting
    ? [`File stored, and waiting for ${server}.`, ...waiting.warnings.filter(isWaitNotice)].join(" ")
    : "File embedded successfully";
  return c.json({ message, documents });
});

const acceptFiles = (c: Context<AppEnv>): Promise<Document[]> =>
  withForm(c.req.raw, c.var.services, (fields) => acceptForm(c, validated(FileUpload, fields)));

function acceptForm(c: Context<AppEnv>, form: FileUpload): Promise<Document[]> {
  const { file: files, path: paths, collection, password, origin, ...options } = form;
  if (paths && paths.length !== files.length) {
    throw new CarrelError(
      400,
      "invalid_request",
      `There are ${files.length} files and ${paths.length} paths. Give one path for each file, or none.`,
    );
  }
  const uploads = files.map((content, index): Upload => {
    const path = paths?.[index] ?? validated(z.object({ filename: Path }), { filename: content.name }).filename;
    return { path, content, options, password, origin };
  });
  return acceptUploads(c.var.services, c.var.access.collection(collection), uploads);
}
