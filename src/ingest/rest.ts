import type { Document } from "../api/documents.ts";
import { busyDocuments, DOCUMENTS_AT_ONCE, findDocuments } from "../store/documents/documents.ts";

const SHORTEST_PAUSE_MS = 5;
const LONGEST_PAUSE_MS = 10_000;
/** Pauses grow with the wait: they add a twentieth to it, and an hour's stays within the edge's 1,000 queries. */
const PAUSE_SHARE = 0.05;

/** Waits until each document, with its members, is ready, failed or waiting, or the client has left. */
export async function untilAtRest(db: D1Database, documents: Document[], signal: AbortSignal): Promise<Document[]> {
  const started = Date.now();
  const ids = documents.map(({ id }) => id);
  let busy = await busyDocuments(db, ids);
  while (busy.length > 0 && !signal.aborted) {
    await scheduler.wait(Math.min(LONGEST_PAUSE_MS, SHORTEST_PAUSE_MS + PAUSE_SHARE * (Date.now() - started)));
    busy = await busyDocuments(db, busy);
  }
  const deleted = {
    status: "failed",
    error: "The document was deleted before it was indexed.",
    errorCode: "deleted",
  } as const;
  // In place, so that the old and the new are not both held.
  for (let from = 0; from < ids.length; from += DOCUMENTS_AT_ONCE) {
    const found = await findDocuments(db, ids.slice(from, from + DOCUMENTS_AT_ONCE));
    const rested = new Map(found.map((document) => [document.id, document]));
    for (const [index, document] of documents.slice(from, from + DOCUMENTS_AT_ONCE).entries())
      documents[from + index] = rested.get(document.id) ?? { ...document, ...deleted };
  }
  return documents;
}
