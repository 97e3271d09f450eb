import { inRevisions } from "../revision-filter.ts";
import type { VectorHit, VectorQuery } from "../vector-index.ts";
import { inBatches, LIMITS } from "./limits.ts";
import { chunkIdOf, LOTS, type Placement, padded } from "./records.ts";

/** Room in a filter for all but its list of revisions. */
const FILTER_OVERHEAD_BYTES = 64;
/** A query split by lots expects this many of the best in each part, far enough below `topK` to miss none. */
const BEST_PER_PART = 64;
/** A filter that takes more queries than this keeps so much that it may be quicker to apply afterwards. */
const MANY_QUERIES = 4;

type Filter = VectorizeVectorMetadataFilter;

/** The best `k` and some more, in no order, from as many queries as the limits on `topK` and on filters require. */
export async function nearest(index: Vectorize, placement: Placement, query: VectorQuery): Promise<VectorHit[]> {
  const { k, revisions } = query;
  const vector = padded(placement, query.vector);

  const ask = async (topK: number, filter?: Filter): Promise<VectorHit[]> => {
    // Vectorize scores approximately unless it is asked for the values.
    const returnValues = topK <= LIMITS.topKWithValues;
    const { matches } = await index.query(vector, { topK, filter, returnValues, namespace: placement.namespace });
    return matches.map((match) => ({ id: chunkIdOf(match), score: match.score }));
  };

  const best = async (filter?: Filter): Promise<VectorHit[]> => {
    // The spare places make up for vectors whose deletion doesn't show yet.
    const hits = await ask(k <= LIMITS.topKWithValues ? Math.min(2 * k, LIMITS.topKWithValues) : LIMITS.topK, filter);
    if (k <= LIMITS.topK || hits.length < LIMITS.topK) return hits;
    const parts = lotRanges(k).map((lot) => ask(LIMITS.topK, { ...filter, lot }));
    return (await Promise.all(parts)).flat();
  };

  if (!revisions) return best();
  const filters = revisionFilters(revisions);
  if (filters.length > MANY_QUERIES && k <= LIMITS.topK) {
    const admits = inRevisions(revisions);
    const hits = (await ask(LIMITS.topK)).filter(({ id }) => admits(id));
    if (hits.length >= k) return hits;
  }
  return (await Promise.all(filters.map(best))).flat();
}

function lotRanges(k: number): { $gte: number; $lt: number }[] {
  const size = Math.max(1, Math.floor((LOTS * BEST_PER_PART) / k));
  return Array.from({ length: Math.ceil(LOTS / size) }, (_, part) => ({ $gte: part * size, $lt: (part + 1) * size }));
}

function revisionFilters(revisions: number[]): Filter[] {
  const sorted = [...new Set(revisions)].sort((a, b) => a - b);
  const perFilter = Math.floor((LIMITS.filterBytes - FILTER_OVERHEAD_BYTES) / `${sorted.at(-1)},`.length);
  return inBatches(sorted, perFilter).map(($in) => ({ revision: { $in } }));
}
