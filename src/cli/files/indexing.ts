import { setTimeout } from "node:timers/promises";
import type { Document } from "../../api/documents.ts";
import type { Client } from "../client.ts";
import { withProgress } from "../progress.ts";
import { count } from "../terminal.ts";

const SHORTEST_PAUSE_MS = 20;
const LONGEST_PAUSE_MS = 1000;
/** So many are asked for one by one; for more, the whole list is cheaper. */
const FEW = 50;

const DELETED = {
  status: "failed",
  error: "The document was deleted before it was indexed.",
  errorCode: "deleted",
} as const;

const isBusy = ({ status }: Document): boolean => status === "queued" || status === "indexing";

/** Waits until each document is ready, failed or waiting for Ollama, and gives them as they then are. */
export async function untilIndexed(client: Client, documents: Document[]): Promise<Document[]> {
  let current = documents;
  while (current.some(isBusy)) {
    const busy = current.filter(isBusy);
    await untilNoneIsBusy(client, new Set(busy.map(({ id }) => id)));
    const listed = await (busy.length > FEW
      ? client.documents()
      : Promise.all(busy.map(({ id }) => client.document(id))));
    const byId = new Map(listed.map((document) => [document?.id, document]));
    current = current.map((known) => (isBusy(known) ? (byId.get(known.id) ?? { ...known, ...DELETED }) : known));
  }
  return current;
}

function untilNoneIsBusy(client: Client, ids: Set<string>): Promise<void> {
  const started = Date.now();
  return withProgress("Indexing", ids.size, async (progress) => {
    for (;;) {
      const asked = Date.now();
      const busy = (await client.documents({ status: "pending" })).filter((each) => ids.has(each.id) && isBusy(each));
      if (busy.length === 0) return;
      const done = ids.size - busy.length;
      const partly = busy.reduce((sum, { embedded, chunks }) => sum + Math.min(0.99, embedded / (chunks || 1)), 0);
      progress.update(done + partly, `${done.toLocaleString("en")} of ${count(ids.size, "file")}${underWay(busy)}`);
      // Asking takes the server's time from indexing, so a slow answer makes for a long pause.
      const patience = Math.min(LONGEST_PAUSE_MS, SHORTEST_PAUSE_MS + (asked - started) / 20);
      await setTimeout(Math.max(patience, 5 * (Date.now() - asked)));
    }
  });
}

function underWay(busy: Document[]): string {
  const current = busy.find(({ chunks, pages }) => chunks > 0 || pages !== null);
  if (!current) return "";
  const { path, chunks, embedded, pages, pagesRead } = current;
  const isReading = pages !== null && pagesRead !== null && pagesRead < pages;
  return `; ${isReading ? `${pagesRead} of ${count(pages, "page")}` : `${embedded} of ${count(chunks, "passage")}`} in ${path}`;
}
