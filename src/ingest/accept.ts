import { type Document, MAX_FILE_BYTES, type ReadOptions } from "../api/documents.ts";
import { CarrelError } from "../errors.ts";
import { inGroups } from "../groups.ts";
import { sha256 } from "../hash.ts";
import type { Services } from "../services.ts";
import { correctionsAt } from "../store/documents/descriptions.ts";
import { markUnpacked, type Parent } from "../store/documents/members.ts";
import { redoDocuments } from "../store/documents/revisions.ts";
import { type Archived, commitUploads, type StoredUpload, type UploadOptions } from "../store/documents/uploads.ts";
import { newInlineKey, newObjectKey, putLooseObjects } from "../store/files/originals.ts";
import { SpooledFile } from "../store/files/spool.ts";
import { show, statedBy } from "./describing/shown.ts";

/** A text or a UTF-8 file this short stays in D1, since an object in R2 would cost more than indexing it. */
const LONGEST_INLINE_TEXT = 64_000;

/** In characters. Storing a text takes some ten times its size in memory. */
export const COMMITTED_AT_ONCE = 1_500_000;

export interface Upload {
  path: string;
  content: Blob | string;
  options: UploadOptions;
  password?: string;
  origin?: string;
  archived?: Archived;
  parent?: Parent;
}

/** Stores uploads for the Ingestor. Once this returns, they survive a crash. */
export async function acceptUploads(services: Services, collection: string, uploads: Upload[]): Promise<Document[]> {
  const paths = uploads.map(({ path }) => path);
  const corrected = await correctionsAt(services.db, collection, paths);
  const now = new Date().toISOString();
  const objects = new Map<string, Blob | string>();
  const byPath = new Map<string, StoredUpload>();
  for (const { content, password, ...upload } of uploads) {
    const { path, options, archived } = upload;
    const uploadedAt = (archived ?? upload.parent)?.uploadedAt ?? now;
    const corrections = corrected.get(path) ?? archived?.corrections ?? {};
    const shown = show({ stated: statedBy(options), corrections, path, uploadedAt, format: null, opening: "" });
    const small = content instanceof Blob && content.size <= LONGEST_INLINE_TEXT ? await content.bytes() : undefined;
    const text = typeof content === "string" ? content : small && asUtf8(small);
    const stored: StoredUpload = {
      ...upload,
      ...(await fingerprint(path, small ?? content)),
      original: newInlineKey(),
      uploadedAt,
      shown,
    };
    const twin = byPath.get(upload.path);
    if (twin && twin.sha256 !== stored.sha256) throw duplicatePath(path);
    if (twin) continue;
    if (text !== undefined && text.length <= LONGEST_INLINE_TEXT) stored.inlineText = text.toWellFormed();
    else stored.original = hold(objects, "originals", content);
    if (password) stored.passwordKey = hold(objects, "passwords", password);
    byPath.set(upload.path, stored);
  }
  await putLooseObjects(services, objects);
  const documents: Document[] = [];
  for (const group of inGroups(byPath.values(), ({ inlineText = "" }) => inlineText.length, COMMITTED_AT_ONCE))
    documents.push(...(await commitUploads(services.db, collection, group)));
  await services.ingestor().wake();
  return documents;
}

export const duplicatePath = (path: string): CarrelError =>
  new CarrelError(
    400,
    "duplicate_path",
    `Two documents in this request have the path ${path}. Give each its own path.`,
  );

/** Reads a document's original again, without a new upload. */
export async function retryDocument(
  services: Services,
  id: string,
  { password, encoding }: ReadOptions,
): Promise<void> {
  const objects = new Map<string, string>();
  const passwordKey = password ? hold(objects, "passwords", password) : undefined;
  await putLooseObjects(services, objects);
  await markUnpacked(services.db, id, null);
  await redoDocuments(services.db, [id], { extract: true, encoding: encoding || undefined, passwordKey });
  await services.ingestor().wake();
}

/** A password is an object of its own too: deleting that leaves nothing behind, as deleting a row may. */
function hold<Content>(objects: Map<string, Content>, kind: "originals" | "passwords", content: Content): string {
  const key = newObjectKey(kind);
  objects.set(key, content);
  return key;
}

/** Only a text that gives back exactly these bytes, with any byte-order mark. */
function asUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

async function fingerprint(
  path: string,
  content: Blob | Uint8Array | string,
): Promise<{ bytes: number; sha256: string }> {
  const data = typeof content === "string" ? new TextEncoder().encode(content) : content;
  const bytes = data instanceof Blob ? data.size : data.length;
  if (bytes > MAX_FILE_BYTES) {
    throw new CarrelError(
      413,
      "file_too_large",
      `${path} is over the limit of ${MAX_FILE_BYTES / 2 ** 20} MB a file. Split it.`,
    );
  }
  return { bytes, sha256: data instanceof SpooledFile ? data.sha256 : await sha256(data) };
}
