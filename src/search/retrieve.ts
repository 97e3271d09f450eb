import type { Services } from "../services.ts";
import type { StoredCollection } from "../store/collections.ts";
import { isRestrictive, matchingRevisions } from "../store/finding/filter.ts";
import type { Correction } from "../text/typos.ts";
import { type Candidates, candidateFinder, type FindCandidates } from "./candidates.ts";
import { withCollection } from "./collection-cache.ts";
import { GRADED, rerank } from "./rerank.ts";
import { mergeWordings, reword } from "./rewrite.ts";
import { selectPassages, withFallingScores } from "./select.ts";
import type { Found, FoundPassage, Search } from "./types.ts";

export interface Retrieval extends Found {
  /** For each wording, the user's own first. None for an unknown collection. */
  candidates: Candidates[];
  /** Those copies of the passages that the search came across. */
  copies: FoundPassage[];
  /** The user's words that were taken for typos. Each correction was searched for beside the typed word. */
  corrections: Correction[];
  /** The question with those corrections in it. */
  searchQuery: string;
}

/** How many hits each index offers to fusion, at least. */
const FUSED_DEPTH = 30;
/** How far a search goes to get past copies of one passage. */
const DEEPEST = 500;

/** The passages that best match a question. */
export async function retrieve(services: Services, request: Search): Promise<Retrieval> {
  const retrieval = await withCollection(services, request.collection, (collection) =>
    retrieveFrom(services, collection, request),
  );
  return (
    retrieval ?? {
      mode: "keyword",
      passages: [],
      warnings: [],
      candidates: [],
      copies: [],
      corrections: [],
      searchQuery: request.query,
    }
  );
}

async function retrieveFrom(services: Services, collection: StoredCollection, request: Search): Promise<Retrieval> {
  const { query, k, mode = "hybrid", signal } = request;
  const warnings: string[] = [];
  const wordings = [query];
  if (request.rewrite ?? collection.settings.rewrite) {
    const others = await reword(services, request);
    if (typeof others === "string") warnings.push(`The question was not reworded. ${others}`);
    else wordings.push(...others);
  }

  const reranks = request.rerank ?? collection.settings.rerank;
  const finders = wordings.map((text, index) =>
    candidateFinder(services, collection, { text, isTyped: index === 0 }, mode, signal),
  );
  let { passages, copies, candidates } = await gather(services, collection, finders, {
    ...request,
    k: reranks ? Math.max(k, GRADED) : k,
  });
  warnings.push(...new Set(candidates.flatMap(({ warning }) => warning ?? [])));

  if (reranks && passages.length > 1) {
    const graded = await rerank(services, request, passages);
    if (typeof graded === "string") warnings.push(`The passages were not reranked. ${graded}`);
    else passages = graded;
  }
  const { mode: used = mode, corrections = [], question: searchQuery = query } = candidates[0] ?? {};
  return { mode: used, passages: passages.slice(0, k), warnings, copies, candidates, corrections, searchQuery };
}

/** Searches again, more narrowly or more deeply, while dead hits or repeats leave the list short. */
async function gather(
  { db }: Services,
  collection: StoredCollection,
  finders: FindCandidates[],
  { k, mode, filter }: Search,
): Promise<Pick<Retrieval, "passages" | "copies" | "candidates">> {
  const liveRevisions = async (): Promise<number[]> =>
    (await matchingRevisions(db, collection.id, filter)).map(({ revision }) => revision);
  let revisions = isRestrictive(filter) ? await liveRevisions() : undefined;
  // Vector mode gives the nearest neighbours as they are.
  const isExact = mode === "vector";
  let depth = isExact ? k : Math.max(k + 10, FUSED_DEPTH);
  for (;;) {
    const candidates = await Promise.all(finders.map((find) => find(depth, revisions)));
    const [only, ...others] = candidates.map(({ hits }) => hits);
    const hits = only && others.length === 0 ? only : mergeWordings(candidates.map(({ hits }) => hits));
    const { distinct, repeats, sawDead } = await selectPassages(db, collection, hits, k, !isExact);
    if (distinct.length >= k || depth >= DEEPEST || !candidates.some(({ hasMore }) => hasMore)) {
      return { passages: withFallingScores([...distinct, ...repeats].slice(0, k)), copies: repeats, candidates };
    }
    if (sawDead) revisions = await liveRevisions();
    depth = Math.min(DEEPEST, depth * 4);
  }
}
