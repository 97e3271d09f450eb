import * as fc from "fast-check";
import { expect, test } from "vitest";
import { Kernel } from "../../../src/vectors/embedded/kernel.ts";
import { Page } from "../../../src/vectors/embedded/page.ts";
import { rotate, widthOf } from "../../../src/vectors/embedded/rotation.ts";
import { fromFixedPoint, toFixedPoint } from "../../../src/vectors/fixed-point.ts";
import { chunks, dot, embedder, unit } from "./library.ts";

const kernel = new Kernel();
const runs = { seed: 6, numRuns: 60 };
const seed = fc.integer({ min: 1, max: 10_000 });
const dimensions = fc.oneof(fc.integer({ min: 1, max: 4096 }), fc.constantFrom(1, 63, 64, 65, 384, 768, 4096));
const sum = (values) => values.reduce((total, value) => total + value, 0);

function scan(page, query, margin) {
  const frame = kernel.arena.store(page);
  const resident = kernel.arena.view(frame);
  kernel.setQuery(query);
  const totals = kernel.scan(resident, margin);
  kernel.arena.release(frame);
  return { ...totals, bounds: resident.bounds.slice(0, page.count) };
}

/** What the page and the kernel compute together, with no packing, tables or SIMD. */
function referenceEstimator(page, query) {
  const axis = fromFixedPoint(page.axis);
  const split = (vector) => {
    const rotated = rotate(vector);
    const along = dot(rotated, axis);
    return { along, rest: Array.from(rotated, (value, i) => value - along * axis[i]) };
  };
  const asked = split(query);
  const step = (3 / 7) * Math.sqrt(Math.max(dot(query, query) - asked.along ** 2, 1e-4) / page.width);
  const levels = asked.rest.map((value) => Math.max(-7, Math.min(7, Math.round(value / step))));
  return (vector) => {
    const { along, rest } = split(vector);
    const scale = dot(rest, rest) / (sum(rest.map(Math.abs)) || 1);
    const signs = rest.map((value) => (value > 0 ? 1 : -1));
    // The kernel works in single precision, so a level on the edge may round the other way.
    return { estimate: along * asked.along + scale * step * dot(signs, levels), slack: 2 * scale * step + 1e-5 };
  };
}

test("a scan agrees with the plain reference, however the page came about", async () => {
  const count = fc.integer({ min: 1, max: 40 });
  await fc.assert(
    fc.property(dimensions, seed, count, count, fc.integer({ min: 2, max: 9 }), (size, seed, first, more, gap) => {
      const embed = embedder(size, { seed, topics: 3 });
      const vectors = [...chunks(embed, first + more)];
      const isGone = (id) => id % gap === 1;
      const page = Page.of(widthOf(size), new Map(vectors.slice(0, first)))
        .with(new Map(vectors.slice(first)))
        .without(isGone);
      const kept = vectors.filter(([id]) => !isGone(id));
      fc.pre(kept.length > 0);
      const query = embed();
      const reference = referenceEstimator(page, query);

      const { bounds, sum: total } = scan(page, query, 0);
      expect([...page.ids]).toEqual(kept.map(([id]) => id));
      for (const [slot, [, vector]] of kept.entries()) {
        const { estimate, slack } = reference(vector);
        expect(Math.abs(bounds[slot] - estimate)).toBeLessThan(slack);
      }
      expect(total).toBeCloseTo(sum(bounds), 3);
    }),
    runs,
  );
});

test("a cosine agrees with the plain dot product, whatever was scored before", async () => {
  await fc.assert(
    fc.property(dimensions, seed, (size, seed) => {
      const embed = embedder(size, { seed, topics: 3 });
      const [query, stored] = [embed(), toFixedPoint(embed())];
      kernel.setQuery(query);
      expect(kernel.cosine(stored)).toBeCloseTo(dot(query, fromFixedPoint(stored)), 5);
    }),
    runs,
  );
});

test("the peak and the slots above a threshold are those that plain code finds", async () => {
  const bound = fc.oneof(fc.float({ min: -2, max: 2, noNaN: true }), fc.constantFrom(0.5, Number.NEGATIVE_INFINITY));
  const { bounds } = kernel.arena.view(kernel.arena.store(new Page(64, 1024)));
  await fc.assert(
    fc.property(fc.array(bound, { minLength: 1024, maxLength: 1024 }), bound, (values, threshold) => {
      bounds.set(values);
      expect(kernel.peak(bounds)).toBe(Math.max(...values));
      expect([...kernel.slotsAbove(bounds, threshold)]).toEqual(
        [...values.keys()].filter((slot) => values[slot] > threshold),
      );
    }),
    { ...runs, numRuns: 20 },
  );
});

test("the arena reuses the room of released pages, and keeps the others whole", () => {
  const { arena } = new Kernel();
  const marked = (mark) => new Page(768, 1000, new Page(768, 1000).bytes.fill(mark));
  const frames = Array.from({ length: 20 }, (_, mark) => arena.store(marked(mark)));
  const before = arena.bytes;
  for (let turn = 0; turn < 200; turn++) {
    const mark = (turn * 7) % 20;
    const copy = marked(arena.view(frames[mark]).page.bytes[0]);
    arena.release(frames[mark]);
    frames[mark] = arena.store(copy);
  }
  expect(arena.bytes).toBeLessThan(1.3 * before);
  expect(frames.map((frame) => [...new Set(arena.view(frame).page.bytes)])).toEqual(frames.map((_, mark) => [mark]));
});

test("rotation keeps dot products", async () => {
  await fc.assert(
    fc.property(dimensions, seed, (size, seed) => {
      const embed = embedder(size, { seed, topics: 3 });
      const [a, b] = [embed(), embed()];
      expect(dot(rotate(a), rotate(b))).toBeCloseTo(dot(a, b), 5);
    }),
    runs,
  );
});

test("rotation is the one that stored codes were made with", () => {
  expect([...rotate(Float32Array.of(1, 0, 0)).subarray(0, 4)].map((value) => value * 512)).toEqual([-4, -12, -92, 28]);
});

const oneHot = (size, position) => new Float32Array(size).fill(1, position, position + 1);

test.each([
  ["clustered vectors", 768, embedder(768)],
  ["vectors far off centre", 384, embedder(384, { offCentre: 4 })],
  ["a full page of the widest vectors", 4096, embedder(4096)],
  [
    "vectors ruled by a few dimensions",
    768,
    (
      (embed) => () =>
        unit(embed().map((value, i) => (i < 12 ? 30 * value : value)))
    )(embedder(768)),
  ],
  ["sparse vectors", 1000, (_, n = 0) => oneHot(1000, n % 1000)],
])("the stated error is the real one for %s", (_, size, embed) => {
  const vectors = Array.from({ length: 1024 }, embed);
  const page = Page.of(widthOf(size), new Map(vectors.entries()));
  const errors = Array.from({ length: 4 }, embed).flatMap((query) => {
    const [estimates, bounds] = [0, 1].map((margin) => scan(page, query, margin).bounds);
    return vectors.map((vector, slot) => (dot(vector, query) - estimates[slot]) / (bounds[slot] - estimates[slot]));
  });
  expect(Math.abs(sum(errors) / errors.length)).toBeLessThan(0.3);
  expect(Math.sqrt(dot(errors, errors) / errors.length)).toBeGreaterThan(0.7);
  expect(Math.sqrt(dot(errors, errors) / errors.length)).toBeLessThan(1.2);
});
