import { env } from "cloudflare:workers";
import { chunkId, revisionOf } from "../../../src/chunk-id.ts";
import { packBatch } from "../../../src/vectors/vector-math.ts";

/** Bindings whose index object no other test has touched. */
export function freshBindings() {
  const object = env.VECTORS.getByName(crypto.randomUUID());
  return { VECTORS: { getByName: () => env.VECTORS.get(object.id) } };
}

export const dot = (a, b) => {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
};

export function unit(values) {
  const length = Math.sqrt(dot(values, values));
  return values.map((value) => value / length);
}

/** Gives unit vectors that share a direction and gather around topics, as an embedder's do. */
export function embedder(dimensions, { seed = 1, offCentre = 1, topics = 20 } = {}) {
  let state = seed * 7919;
  const random = () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
  const noise = () => new Float32Array(dimensions).map(() => random() + random() - 1);
  const shared = noise();
  const centres = Array.from({ length: topics }, noise);
  return () => {
    const centre = centres[Math.floor(random() * topics)];
    return unit(noise().map((value, i) => value + centre[i] + offCentre * shared[i]));
  };
}

/** Vectors by chunk id. */
export function chunks(embed, count, { perRevision = 10, firstRevision = 1 } = {}) {
  return new Map(
    Array.from({ length: count }, (_, n) => [
      chunkId(firstRevision + Math.floor(n / perRevision), n % perRevision),
      embed(),
    ]),
  );
}

export async function store(index, space, vectors, batchSize = 500) {
  const entries = [...vectors];
  for (let start = 0; start < entries.length; start += batchSize) {
    const refusal = await index.put(
      space,
      packBatch(new Map(entries.slice(start, start + batchSize)), space.dimensions),
    );
    if (refusal) throw new Error(refusal);
  }
}

export function exactHits(vectors, { vector, k = vectors.size, revisions }) {
  const allowed = revisions && new Set(revisions);
  return [...vectors]
    .filter(([id]) => !allowed || allowed.has(revisionOf(id)))
    .map(([id, stored]) => ({ id, score: dot(stored, vector) }))
    .sort((a, b) => b.score - a.score)
    .slice(0, k);
}

export function exactSpread(vectors, vector) {
  const scores = exactHits(vectors, { vector }).map(({ score }) => score);
  const mean = scores.reduce((sum, score) => sum + score) / scores.length;
  return { mean, deviation: Math.sqrt(scores.reduce((sum, score) => sum + (score - mean) ** 2, 0) / scores.length) };
}

export const idsOf = (hits) => hits.map(({ id }) => id);

/** The share of the exact best `k` that searches find. */
export async function recall(index, space, vectors, queries) {
  let found = 0;
  let wanted = 0;
  for (const query of queries) {
    const exact = new Set(idsOf(exactHits(vectors, query)));
    found += (await index.search(space, query)).hits.filter(({ id }) => exact.has(id)).length;
    wanted += exact.size;
  }
  return found / wanted;
}

export const revisionsFrom = (first, count, step = 1) => Array.from({ length: count }, (_, n) => first + n * step);

export async function removeRevisions(index, space, vectors, revisions) {
  await index.remove(
    space,
    revisions.map((revision) => ({ revision, chunks: 10 })),
  );
  const gone = new Set(revisions);
  for (const id of vectors.keys()) if (gone.has(revisionOf(id))) vectors.delete(id);
}
