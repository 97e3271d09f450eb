import { expect, test } from "vitest";
import { bytesPerVector } from "../../../src/vectors/embedded/capacity.ts";
import { eventually, startCarrel } from "../../support/carrel.ts";
import { VectorizeDouble } from "../../support/vectorize.ts";

const NOTES = {
  "garden/roses.txt": "Roses want pruning in late winter.",
  "garden/tomatoes.txt": "Tomatoes ripen in August.",
  "house/boiler.txt": "The boiler is serviced every October.",
};

const collectionOf = (carrel) => carrel.get("/api/collections/default");

async function pathsFor(carrel, query, filter) {
  const { mode, results } = await carrel.search(query, { mode: "vector", filter });
  expect(mode).toBe("vector");
  return results.map(({ path }) => path);
}

const timesEmbedded = (carrel, text) => carrel.ollama.embedded.filter((input) => input.includes(text)).length;

async function finishMoving(carrel, VECTORIZE) {
  await eventually(async () => {
    VECTORIZE.catchUp();
    await carrel.get("/api/status");
    expect(await collectionOf(carrel)).toMatchObject({ index: { backend: "vectorize" }, nextIndex: null });
  });
}

test("a collection moves to Vectorize without embedding again, and answers throughout", async () => {
  const carrel = startCarrel();
  await carrel.add(NOTES);
  const VECTORIZE = new VectorizeDouble({ dimensions: 768 });
  await carrel.restart({ VECTORIZE });

  await carrel.get("/api/status");
  await eventually(async () => expect((await collectionOf(carrel)).nextIndex?.embedded).toBe(3));
  expect((await collectionOf(carrel)).index.backend, "Vectorize shows nothing yet").toBe("embedded");
  expect((await pathsFor(carrel, "boiler serviced"))[0]).toBe("house/boiler.txt");

  await finishMoving(carrel, VECTORIZE);
  expect((await pathsFor(carrel, "boiler serviced"))[0]).toBe("house/boiler.txt");
  expect(await pathsFor(carrel, "boiler tomatoes", { folder: "garden" })).toEqual([
    "garden/tomatoes.txt",
    "garden/roses.txt",
  ]);
  expect(VECTORIZE.calls.query).toBe(2);
  expect(Object.values(NOTES).map((text) => timesEmbedded(carrel, text))).toEqual([1, 1, 1]);
  expect((await carrel.get("/api/status")).index).toMatchObject({ backend: "vectorize", vectors: 3, capacity: null });
});

test("a full index says so, and binding Vectorize finishes what was waiting", async () => {
  const INDEX_CAPACITY_BYTES = String(3 * bytesPerVector(384));
  const carrel = startCarrel({ INDEX_CAPACITY_BYTES });
  await carrel.add(NOTES);
  const [late] = await carrel.add({ "house/roof.txt": "The roof was tiled anew in May." });
  expect(late.status).toBe("waiting");
  expect((await collectionOf(carrel)).waiting).toMatch(/is full.*Vectorize/);
  expect((await carrel.search("roof", { mode: "keyword" })).results[0].path).toBe("house/roof.txt");

  const VECTORIZE = new VectorizeDouble({ dimensions: 384 });
  await carrel.restart({ INDEX_CAPACITY_BYTES, VECTORIZE });
  await finishMoving(carrel, VECTORIZE);
  await carrel.settled();
  expect((await pathsFor(carrel, "roof tiled"))[0]).toBe("house/roof.txt");
  expect(Object.values(NOTES).map((text) => timesEmbedded(carrel, text))).toEqual([1, 1, 1]);
});

test("a Vectorize index that is too narrow is explained, and the embedded one goes on answering", async () => {
  const carrel = startCarrel();
  await carrel.add(NOTES);
  await carrel.restart({ VECTORIZE: new VectorizeDouble({ dimensions: 256 }) });
  await carrel.get("/api/status");
  await eventually(async () => expect((await collectionOf(carrel)).waiting).toMatch(/384 dimensions.*holds 256/));
  expect((await pathsFor(carrel, "boiler serviced"))[0]).toBe("house/boiler.txt");
});

test("a deleted document leaves searches at once, and Vectorize when it catches up", async () => {
  const VECTORIZE = new VectorizeDouble({ dimensions: 384 });
  const carrel = startCarrel({ VECTORIZE });
  await carrel.post("/api/documents", {
    documents: Object.entries(NOTES).map(([path, content]) => ({ path, content })),
  });
  await finishMoving(carrel, VECTORIZE);
  await carrel.settled();
  VECTORIZE.catchUp();
  const [roses] = (await carrel.get("/api/documents")).documents;

  await carrel.send("DELETE", `/api/documents/${roses.id}`);
  expect((await pathsFor(carrel, "roses")).sort()).toEqual(["garden/tomatoes.txt", "house/boiler.txt"]);
  await eventually(async () => {
    VECTORIZE.catchUp();
    expect((await VECTORIZE.describe()).vectorCount).toBe(2);
  });
});
