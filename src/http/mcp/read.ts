import { z } from "zod";
import { CollectionName } from "../../api/common.ts";
import { Path } from "../../api/documents.ts";
import { CarrelError } from "../../errors.ts";
import type { Services } from "../../services.ts";
import { listDocuments } from "../../store/documents/documents.ts";
import { findShownRevision, readSections } from "../../store/finding/text.ts";
import { characterStart } from "../../text/cuts.ts";
import type { Access } from "../access/access.ts";

export const ReadRequest = z.object({
  documentId: z.string().max(200).optional().describe("From a search result. Give this or `path`"),
  path: Path.optional(),
  collection: CollectionName.optional().describe("Where `path` is"),
  page: z.int().min(1).optional().describe("Only this page"),
  start: z.int().min(0).default(0).describe("An offset into the whole text"),
  length: z.int().min(100).max(100_000).default(20_000).describe("The most characters to give"),
});

interface Part {
  documentId: string;
  path: string;
  start: number;
  text: string;
  /** Where the rest begins, if there is more. */
  next: number | null;
}

export async function readDocument(
  services: Services,
  access: Access,
  request: z.infer<typeof ReadRequest>,
): Promise<Part> {
  const { db } = services;
  const documentId = request.documentId ?? (await idAtPath(db, access, request));
  const revision = documentId ? await findShownRevision(db, documentId) : null;
  if (!documentId || !revision || !access.sees(revision.collection)) {
    throw new CarrelError(
      404,
      "document_not_found",
      "There is no such document. Give a documentId or path from `search` or `list`.",
    );
  }
  if (!revision.isLive) throw new CarrelError(409, "no_text", revision.error ?? "The document hasn't been read yet.");

  let start: number | undefined;
  let text = "";
  let offset = 0;
  for await (const section of readSections(db, revision.id)) {
    const skipped = characterStart(section.text, Math.max(0, request.start - offset));
    if ((request.page === undefined || section.page === request.page) && skipped < section.text.length) {
      start ??= offset + skipped;
      text += section.text.slice(skipped);
    }
    offset += section.text.length;
    if (text.length > request.length) break;
  }
  if (start === undefined)
    throw new CarrelError(404, "no_text", `${revision.path} has no text on that page or after that start.`);
  const length = characterStart(text, request.length);
  return {
    documentId,
    path: revision.path,
    start,
    text: text.slice(0, length),
    next: text.length > length ? start + length : null,
  };
}

async function idAtPath(
  db: D1Database,
  access: Access,
  { path, collection }: z.infer<typeof ReadRequest>,
): Promise<string | undefined> {
  if (path === undefined) return undefined;
  const [document] = await listDocuments(db, {
    collection: access.collection(collection),
    path,
    after: "",
    limit: 1,
  });
  return document?.id;
}
