import type { DocumentImport, DocumentImportReply } from "../api/archive.ts";
import { CarrelError } from "../errors.ts";
import { acceptUploads, type Upload } from "../ingest/accept.ts";
import { changeDocument } from "../ingest/amend.ts";
import type { Services } from "../services.ts";
import { attachMembers } from "../store/documents/members.ts";

/** `files` are the originals of the documents that have no `content`, in order. Repeating a batch changes nothing. */
export async function importDocuments(
  services: Services,
  batch: DocumentImport,
  files: Blob[],
): Promise<DocumentImportReply> {
  const remaining = [...files];
  const uploads = batch.documents.map(({ path, origin, options, content: inline, ...archived }): Upload => {
    const content = inline ?? remaining.shift();
    if (content === undefined)
      throw new CarrelError(400, "invalid_request", `The original of ${path} is missing from the request.`);
    return { path, content, options, origin: origin ?? undefined, archived };
  });
  const documents = uploads.length > 0 ? await acceptUploads(services, batch.collection, uploads) : [];
  const members = batch.documents.flatMap(({ path, parentPath }) => (parentPath ? { path, parentPath } : []));
  await attachMembers(services.db, batch.collection, members);
  await services.ingestor().restoreText({ ...batch, documents: [] });
  // A document that was here already keeps its own corrections, if it has any.
  const archived = new Map(batch.documents.map(({ path, corrections }) => [path, corrections]));
  for (const { id, path, corrections: own } of documents) {
    const corrections = archived.get(path);
    if (corrections && Object.keys(own).length === 0) await changeDocument(services, id, corrections);
  }
  const idByPath = new Map(documents.map(({ path, id }) => [path, id]));
  const newIds = batch.documents.map(({ id, path }) => [id, idByPath.get(path) ?? id]);
  return { documentIds: Object.fromEntries(newIds.filter(([old, current]) => old !== current)) };
}
