import { readFile } from "node:fs/promises";
import { basename } from "node:path";
import { setTimeout } from "node:timers/promises";
import type { Document } from "../../src/api/documents.ts";
import type { Embedder } from "./embedder.ts";
import { percentile, printRow, timed } from "./report.ts";
import type { Library } from "./searches.ts";

const CHUNKS_PER_SECOND = 35;
const BETWEEN_SEARCHES_MS = 500;

/** Fills whichever server is empty, one after the other. */
export async function measureLoading({ corpus, size, carrel, chroma }: Library): Promise<void> {
  const load = async (server: Pick<Library["carrel"], "load">, held: number): Promise<number | undefined> => {
    if (held === size) return undefined;
    if (held > 0) throw new Error(`An earlier run left ${held} of ${size} chunks in --keep's folder. Empty it.`);
    return (await timed(() => server.load(corpus, size))).ms;
  };
  const own = await load(carrel, (await carrel.status()).index.vectors);
  const peer = chroma && (await load(chroma, await chroma.count()));
  if (own) printRow("indexing with the instant embedder", "s", own, peer);
}

/** Adds a PDF while the embedder is as slow as a modest GPU, and searches meanwhile. */
export async function measurePdf({ carrel, nextQuestion }: Library, embedder: Embedder, path: string): Promise<void> {
  const file = new File([await readFile(path)], basename(path));
  const searches: number[] = [];
  let isIndexing = true;

  const keepSearching = async (): Promise<void> => {
    while (isIndexing) {
      searches.push((await timed(() => carrel.search({ query: nextQuestion(), mode: "hybrid" }))).ms);
      await setTimeout(BETWEEN_SEARCHES_MS * (0.5 + Math.random()));
    }
  };
  const index = async (): Promise<Document> => {
    let document = await carrel.upload(file);
    while (document.status === "queued" || document.status === "indexing") {
      await setTimeout(100);
      document = await carrel.get(`/api/documents/${document.id}`);
    }
    isIndexing = false;
    return document;
  };

  await embedder.pace(CHUNKS_PER_SECOND);
  const [{ ms, result: document }] = await Promise.all([timed(index), keepSearching()]);
  await embedder.pace(0);
  await carrel.delete(document);
  if (document.status !== "ready") throw new Error(`${path} ended as ${document.status}: ${document.error}`);
  while ((await carrel.status()).index.vectors > (await carrel.status()).chunks) await setTimeout(100);

  const label = `indexing ${document.pages} pages of PDF at ${CHUNKS_PER_SECOND} chunks a second`;
  printRow(label, "s", ms, (document.chunks / CHUNKS_PER_SECOND) * 1000, "the embedder alone");
  printRow("hybrid search meanwhile, 95th percentile", "ms", percentile(searches, 0.95));
}
