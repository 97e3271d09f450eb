import { setTimeout } from "node:timers/promises";
import type { Document } from "../../api/documents.ts";
import type { Client } from "../client/client.ts";
import { withProgress } from "../output/progress.ts";
import { count } from "../output/terminal.ts";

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

/** Waits until each document and its members are ready, failed or waiting, and gives them as they then are. */
export async function untilIndexed(client: Client, documents: Document[]): Promise<Document[]> {
  const rested = await untilAtRest(client, documents);
  const containers = rested.filter(({ members }) => members > 0);
  if (containers.length === 0) return rested;
  const paths = new Set(containers.map(({ path }) => path));
  const isInside = ({ path, parentId }: Document): boolean =>
    parentId !== null && [...path.matchAll(/\//g)].some(({ index }) => paths.has(path.slice(0, index)));
  // Members may bring members of their own.
  for (;;) {
    const busy = (await client.documents({ status: "pending" })).filter((each) => isBusy(each) && isInside(each));
    if (busy.length === 0) break;
    await untilNoneIsBusy(client, new Set(busy.map(({ id }) => id)));
  }
  // A container's warnings name the members that have failed.
  const byId = await refetch(client, containers);
  return rested.map((known) => byId.get(known.id) ?? known);
}

async function refetch(client: Client, documents: Document[]): Promise<Map<string | undefined, Document | null>> {
  const listed = await (documents.length > FEW
    ? client.documents()
    : Promise.all(documents.map(({ id }) => client.document(id))));
  return new Map(listed.map((document) => [document?.id, document]));
}

async function untilAtRest(client: Client, documents: Document[]): Promise<Document[]> {
  let current = documents;
  while (current.some(isBusy)) {
    const busy = current.filter(isBusy);
    await untilNoneIsBusy(client, new Set(busy.map(({ id }) => id)));
    const byId = await refetch(client, busy);
    current = current.map((known) => (isBusy(known) ? (byId.get(known.id) ?? { ...known, ...DELETED }) : known));
  }
  return current;
}

function untilNoneIsBusy(client: Client, ids: Set<string>): Promise<void> {
  const started = Date.now();
  return withProgress("Indexing", ids.size, async (progress) => {
    for (;;) {
      const asked = Date.now();
      // Not `pending`, which without Ollama would list the whole library each time.
      const listed = [
        ...(await client.documents({ status: "queued" })),
        ...(await client.documents({ status: "indexing" })),
      ];
      const busy = [...new Map(listed.flatMap((each) => (ids.has(each.id) ? [[each.id, each]] : []))).values()];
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
