import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { mean } from "../../src/scoring/measures.ts";
import { dot } from "../../src/vectors/vector-math.ts";
import { Collection } from "../quality/client.ts";
import { loadDataSet } from "../quality/data-sets.ts";
import { Carrel, type CarrelOptions } from "./carrel.ts";
import { ExactBest } from "./exact.ts";
import { printHeading, printRow } from "./report.ts";

const SETS = ["scifact", "cranfield"];
/** A filter names one document in this many. */
const FILTER_STEP = 100;

/** Indexes real documents with a real model, through a proxy that notes every vector, and compares with exact search. */
export async function measureRealRecall(data: string, options: CarrelOptions, proxyPort: number): Promise<void> {
  const noted = new Map<string, Float32Array>();
  await using _proxy = await startProxy(options.ollama.url, proxyPort, noted);
  await using carrel = await Carrel.start({
    ...options,
    ollama: { ...options.ollama, url: `http://127.0.0.1:${proxyPort}` },
  });

  const sets = SETS.map((name) => loadDataSet(data, name, Number.POSITIVE_INFINITY));
  const uploads = sets.flatMap(({ uploads }, set) =>
    uploads.map((upload) => ({ ...upload, path: `${set}/${upload.path}` })),
  );
  const [first, rest] = [
    uploads.filter((_, n) => n % FILTER_STEP === 0),
    uploads.filter((_, n) => n % FILTER_STEP > 0),
  ];
  const collection = new Collection(carrel.url, "default");
  const documentIds = (await collection.fill(first)).map(({ id }) => id);
  const filtered = [...noted];
  await collection.fill(rest);
  const everything = [...noted];

  printHeading(`${(await carrel.status()).index.vectors.toLocaleString("en")} real vectors of ${options.ollama.model}`);
  const [whole, narrow]: [number[], number[]] = [[], []];
  for (const { text: query } of sets.flatMap(({ questions }) => questions)) {
    noted.clear();
    const found = await carrel.search({ query, mode: "vector" });
    const [vector] = noted.values();
    if (!vector) continue;
    whole.push(exactBest(vector, everything).recall(found));
    narrow.push(
      exactBest(vector, filtered).recall(await carrel.search({ query, mode: "vector", filter: { documentIds } })),
    );
  }
  printRow(`recall@10, ${whole.length} questions`, "share", mean(whole));
  printRow("recall@10 in 1%", "share", mean(narrow));
}

function exactBest(query: Float32Array, passages: [string, Float32Array][]): ExactBest {
  const best = new ExactBest(query);
  for (const [passage, vector] of passages) best.offer(passage, vector);
  return best;
}

async function startProxy(ollama: string, port: number, noted: Map<string, Float32Array>): Promise<AsyncDisposable> {
  const proxy = createServer(async (request, response) => {
    const body = (await text(request)) || undefined;
    const headers = { "Content-Type": "application/json" };
    const reply = await fetch(ollama + request.url, { method: request.method, headers, body });
    const answer = await reply.text();
    if (reply.ok && body && request.url === "/api/embed") {
      const { input } = JSON.parse(body) as { input: string[] };
      for (const [n, values] of (JSON.parse(answer) as { embeddings: number[][] }).embeddings.entries()) {
        const vector = Float32Array.from(values);
        const length = Math.sqrt(dot(vector, vector));
        noted.set(
          input[n] as string,
          vector.map((value) => value / length),
        );
      }
    }
    response.writeHead(reply.status, headers).end(answer);
  });
  await once(proxy.listen(port, "127.0.0.1"), "listening");
  return proxy;
}
