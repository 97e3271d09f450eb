import { expect, onTestFinished, test, vi } from "vitest";
import { openVectorIndex } from "../../../src/vectors/index.ts";
import { VectorizeDouble } from "../../support/vectorize.ts";
import { chunks, embedder, freshBindings, revisionsFrom, store } from "./library.ts";

const space = { id: 1, dimensions: 32 };
const embed = embedder(32);

async function library(count, VECTORIZE = new VectorizeDouble({ dimensions: 32 })) {
  const bindings = { ...freshBindings(), VECTORIZE };
  const index = openVectorIndex(bindings, "vectorize");
  await index.create(space);
  await store(index, space, chunks(embed, count, { perRevision: 1 }));
  return { index, bindings, VECTORIZE };
}

const found = async (index, query) => (await index.search(space, { vector: embed(), k: 100, ...query })).hits.length;

test("is settled only when Vectorize has caught up with the space's last write", async () => {
  const { index, VECTORIZE } = await library(510);
  expect([await index.settled(space), await index.has(space), await found(index)]).toEqual([false, true, 0]);
  VECTORIZE.catchUp(1);
  expect([await index.settled(space), await found(index)]).toEqual([false, 100]);
  VECTORIZE.catchUp(1);
  expect(await index.settled(space)).toBe(true);
});

test("settles while another space is still being written to", async () => {
  const { index, VECTORIZE } = await library(5);
  const other = { ...space, id: 2 };
  await index.create(other);
  await scheduler.wait(5);
  await store(index, other, chunks(embed, 3), 1);
  VECTORIZE.catchUp(2);
  expect([await index.settled(space), await index.settled(other)]).toEqual([true, false]);
});

test("leaves nothing in Vectorize after a drop that was cut short and repeated", async () => {
  const { index, VECTORIZE } = await library(450);
  VECTORIZE.deleteByIds = async (ids) => {
    if (VECTORIZE.calls.deleteByIds === 2) throw new Error("Too many subrequests");
    return VectorizeDouble.prototype.deleteByIds.call(VECTORIZE, ids);
  };
  await expect(index.drop(space)).rejects.toThrow("Too many subrequests");
  delete VECTORIZE.deleteByIds;
  await index.drop(space);
  VECTORIZE.catchUp();
  expect((await VECTORIZE.describe()).vectorCount).toBe(0);
  expect(VECTORIZE.calls.deleteByIds).toBe(5);
});

test("ignores vectors that another installation left under the same space id", async () => {
  const { VECTORIZE } = await library(30);
  const { index } = await library(4, VECTORIZE);
  VECTORIZE.catchUp();
  expect(await found(index)).toBe(4);
});

test("reports a space as lost when the binding points at another index", async () => {
  const { bindings } = await library(30);
  const index = openVectorIndex({ ...bindings, VECTORIZE: new VectorizeDouble({ dimensions: 64 }) }, "vectorize");
  expect(await index.has(space)).toBe(false);
  await index.create(space);
  expect([await index.has(space), (await index.usage()).vectors]).toEqual([true, 0]);
});

test("reports a space as lost when the index is still empty long after it was written to", async () => {
  const { index, VECTORIZE } = await library(30);
  vi.setSystemTime(Date.now() + 3_600_000);
  onTestFinished(() => vi.useRealTimers());
  expect(await index.has(space)).toBe(false);
  VECTORIZE.catchUp();
  expect(await index.has(space)).toBe(true);
});

test("needs one query for a filter that keeps nearly everything", async () => {
  const { index, VECTORIZE } = await library(300);
  VECTORIZE.catchUp();
  expect(await found(index, { k: 10, revisions: revisionsFrom(20, 20_000) })).toBe(10);
  expect(VECTORIZE.calls.query).toBe(1);
});

test("says what to do when the binding is gone", () => {
  expect(() => openVectorIndex(freshBindings(), "vectorize")).toThrow(/VECTORIZE binding is gone/);
});
