import { describe, expect, test } from "vitest";
import { CHUNKS_PER_REVISION, chunkId } from "../../../src/chunk-id.ts";
import { openVectorIndex } from "../../../src/vectors/index.ts";
import { packBatch, unpackBatch } from "../../../src/vectors/vector-math.ts";
import { VectorizeDouble } from "../../support/vectorize.ts";
import {
  chunks,
  dot,
  embedder,
  exactHits,
  exactSpread,
  freshBindings,
  idsOf,
  recall,
  removeRevisions,
  revisionsFrom,
  store,
} from "./library.ts";

const space = { id: 1, dimensions: 48 };

describe.each(["embedded", "vectorize"])("the %s index", (backend) => {
  /** An index that holds `count` vectors, all visible. */
  async function library(count, layout) {
    const VECTORIZE = new VectorizeDouble({ dimensions: 64 });
    const index = openVectorIndex({ ...freshBindings(), VECTORIZE }, backend);
    const embed = embedder(space.dimensions);
    const vectors = chunks(embed, count, layout);
    const settle = async () => {
      VECTORIZE.catchUp();
      expect(await index.settled(space)).toBe(true);
    };
    expect(await index.create(space)).toBeNull();
    await store(index, space, vectors, 1200);
    await settle();
    return { index, embed, vectors, settle };
  }

  test("finds the nearest vectors, best first, with their cosines", async () => {
    const { index, embed, vectors } = await library(200);
    const query = { vector: embed(), k: 10 };
    const expected = exactHits(vectors, query).map(({ id, score }) => ({ id, score: expect.closeTo(score, 4) }));
    expect((await index.search(space, query)).hits).toEqual(expected);
  });

  test.each([1, 50, 51, 100, 101, 300])("gives the best %i of thousands", async (k) => {
    const { index, embed, vectors } = await library(2500);
    const queries = Array.from({ length: 5 }, () => ({ vector: embed(), k }));
    expect(await recall(index, space, vectors, queries)).toBeGreaterThanOrEqual(0.99);
    expect((await index.search(space, queries[0])).hits).toHaveLength(k);
  });

  test("gives all that it has when that is fewer than asked for, or none", async () => {
    const { index, embed } = await library(3);
    expect((await index.search(space, { vector: embed(), k: 300 })).hits).toHaveLength(3);
    const empty = await library(0);
    expect(await empty.index.search(space, { vector: embed(), k: 5, include: [7] })).toEqual({
      hits: [],
      included: [],
      spread: { count: 0, mean: 0, deviation: 0 },
    });
  });

  test.each([
    ["no revision", [], 10],
    ["one revision", [100_017], 10],
    ["one in a hundred", revisionsFrom(100_000, 30, 100), 10],
    ["half, more than one Vectorize filter can name", revisionsFrom(100_000, 1500, 2), 10],
    ["half, with a deep cut", revisionsFrom(100_000, 1500, 2), 300],
    ["mostly unknown revisions", revisionsFrom(102_950, 3000), 10],
    ["revisions that differ from stored ones only in high bits", revisionsFrom(100_000 + 2 ** 16, 100), 10],
  ])("filters before the cut: %s", async (_, revisions, k) => {
    const { index, embed, vectors } = await library(3000, { perRevision: 1, firstRevision: 100_000 });
    const query = { vector: embed(), k, revisions };
    const { hits, spread } = await index.search(space, query);
    expect(new Set(idsOf(hits))).toEqual(new Set(idsOf(exactHits(vectors, query))));
    expect(spread.count).toBe(3000);
  });

  test("scores included chunks whatever their rank, and skips those with no vector", async () => {
    const { index, embed, vectors } = await library(600);
    const vector = embed();
    const worst = idsOf(exactHits(vectors, { vector }).slice(-70));
    const { included } = await index.search(space, { vector, k: 3, include: [...worst, worst[0], chunkId(999, 0)] });
    expect(idsOf(included).sort()).toEqual(worst.sort());
    for (const { id, score } of included) expect(score).toBeCloseTo(dot(vectors.get(id), vector), 4);
  });

  test("tells how cosines spread over the whole space, also once most of it is deleted", async () => {
    const { index, embed, vectors, settle } = await library(3000);
    const check = async () => {
      const vector = embed();
      const exact = exactSpread(vectors, vector);
      const { spread } = await index.search(space, { vector, k: 1, revisions: [300] });
      expect(spread.count).toBe(vectors.size);
      expect(Math.abs(spread.mean - exact.mean)).toBeLessThan(0.2 * exact.deviation);
      expect(Math.abs(spread.deviation / exact.deviation - 1)).toBeLessThan(0.15);
    };
    await check();
    await removeRevisions(index, space, vectors, revisionsFrom(1, 298));
    await settle();
    await check();
  });

  test("returns stored vectors, and loses nothing more when they are stored again", async () => {
    const { index, vectors, settle } = await library(50);
    const first = await index.get(space, [...vectors.keys(), chunkId(999, 0)]);
    expect(first.ids).toEqual([...vectors.keys()]);
    for (const [id, vector] of unpackBatch(first, space.dimensions)) {
      expect(Math.max(...vector.map((value, i) => Math.abs(value - vectors.get(id)[i])))).toBeLessThan(2e-5);
    }
    await index.put(space, first);
    await settle();
    expect(await index.get(space, first.ids)).toEqual(first);
  });

  test("keeps only the last vector written under an id", async () => {
    const { index, embed, vectors, settle } = await library(1500);
    const id = chunkId(5, 5);
    const [old, next] = [vectors.get(id), embed()];
    await index.put(space, { ids: [id, id], vectors: Float32Array.of(...old, ...next) });
    await store(index, space, [...vectors].slice(700).reverse());
    await settle();
    vectors.set(id, next);
    for (const vector of [old, next]) {
      const query = { vector, k: 5 };
      expect(idsOf((await index.search(space, query)).hits)).toEqual(idsOf(exactHits(vectors, query)));
    }
    expect((await index.usage()).vectors).toBe(1500);
  });

  test("forgets removed revisions at once, and spares their neighbours", async () => {
    const { index, embed, vectors, settle } = await library(600, { perRevision: 200 });
    const edges = new Map([1, 2].map((revision) => [chunkId(revision, CHUNKS_PER_REVISION - 1), embed()]));
    await store(index, space, edges);
    await settle();
    for (let repeat = 0; repeat < 2; repeat++)
      await index.remove(space, [{ revision: 2, chunks: CHUNKS_PER_REVISION }]);

    const gone = chunkId(2, 0);
    const { hits, included } = await index.search(space, { vector: vectors.get(gone), k: 5, include: [gone] });
    expect(idsOf(hits)).not.toContain(gone);
    expect(included).toEqual([]);
    const { ids } = await index.get(space, [...edges.keys(), gone, chunkId(3, 0)]);
    expect(ids).toEqual([gone - 1, chunkId(3, 0)]);
    expect((await index.usage()).vectors).toBe(401);
  });

  test("keeps spaces apart, and drops one without touching the other", async () => {
    const { index, embed, vectors, settle } = await library(20);
    const other = { id: 2, dimensions: 3 };
    const [id] = vectors.keys();
    expect(await index.has(other)).toBe(false);
    await index.create(other);
    await index.put(other, { ids: [id], vectors: Float32Array.of(0, 1, 0) });
    await index.create(other);
    await settle();
    const query = { vector: Float32Array.of(0, 1, 0), k: 5 };
    expect((await index.search(other, query)).hits).toEqual([{ id, score: 1 }]);

    for (let repeat = 0; repeat < 2; repeat++) await index.drop(other);
    expect([await index.has(other), await index.has(space)]).toEqual([false, true]);
    expect((await index.search(other, query)).hits).toEqual([]);
    expect((await index.get(other, [id])).ids).toEqual([]);
    expect((await index.search(space, { vector: embed(), k: 50 })).hits).toHaveLength(20);
    expect((await index.usage()).vectors).toBe(20);
  });

  test("handles the largest chunk ids", async () => {
    const revision = 2 ** 33 - 1;
    const { index, vectors } = await library(300, { perRevision: 300, firstRevision: revision });
    const id = chunkId(revision, 299);
    expect(idsOf((await index.search(space, { vector: vectors.get(id), k: 1, revisions: [revision] })).hits)).toEqual([
      id,
    ]);
  });

  test("gives the reason when vectors are too wide for it", async () => {
    const { index } = await library(0);
    const wide = { id: 2, dimensions: 4097 };
    expect(await index.create(wide)).toMatch(/4097 dimensions.*another embedding model/);
    expect(await index.has(wide)).toBe(false);
  });

  test("rejects vectors of the wrong length, and writes to a space that is gone", async () => {
    const { index, vectors } = await library(1);
    const short = new Float32Array(47);
    const failure = (call) => call.then(String, (error) => error.message);
    expect(await failure(index.put(space, { ids: [1], vectors: short }))).toMatch(/47 vector components/);
    expect(await failure(index.search(space, { vector: short, k: 1 }))).toMatch(/47 vector components/);
    expect(await failure(index.put({ ...space, id: 9 }, packBatch(vectors, 48)))).toMatch(/does not exist/);
  });
});
