import type { Query } from "../../api/plan.ts";
import { retrieve } from "../../search/retrieve.ts";
import type { Entry } from "../../store/finding/catalog.ts";
import type { Asking } from "../asking.ts";
import { foldCopies } from "../passages/copies.ts";
import { described, withoutRepeats } from "../passages/index.ts";
import { type Findings, strongest } from "./evidence.ts";
import { DEPTH, merge, type Result } from "./merge.ts";
import { readSigns } from "./signs.ts";
import { PASSAGES_JUDGED, strengthOf } from "./strength.ts";

/** Searches within the question's collection and filter, or within some documents of those. */
export type LookUp = (queries: Query[], within?: Entry[]) => Promise<Findings>;

/** A second plan repeats the first one's queries, so each result is kept for as long as the question lasts. */
export function lookUpFor(asking: Asking): LookUp {
  const results = new Map<string, Promise<Result>>();
  return async (queries, within) => {
    // The costly options go to the query that best stands for the question.
    const main = queries.find(({ from, weight }) => from === "conversation" && weight > 1) ?? queries[0];
    const found = await Promise.all(
      queries.map(async (query) => {
        const key = JSON.stringify([query.text, within?.map(({ revision }) => revision)]);
        const result = results.get(key) ?? search(asking, query, query === main && query.from !== "model", within);
        results.set(key, result);
        return { query, ...(await result) };
      }),
    );
    return merge(found);
  };
}

async function search(asking: Asking, { text }: Query, isMain: boolean, within?: Entry[]): Promise<Result> {
  const { services, request, collection, options, signal } = asking;
  const retrieval = await retrieve(services, {
    query: text,
    collection: collection.name,
    k: Math.max(request.k ?? 0, DEPTH),
    filter: within ? { documentIds: within.map(({ id }) => id) } : request.filter,
    rewrite: isMain && options.rewrite,
    rerank: isMain && options.rerank,
    model: request.model,
    signal,
  });
  const passages = foldCopies(await described(asking, withoutRepeats([...retrieval.passages, ...retrieval.copies])));
  const chunks = within?.reduce((sum, entry) => sum + entry.chunks, 0);
  const best = passages.slice(0, PASSAGES_JUDGED);
  const signs = await Promise.all(retrieval.candidates.map((wording) => readSigns(asking, wording, best)));
  const strengths = signs.map((each) => (each ? strengthOf({ ...each, chunks: chunks ?? each.chunks }) : "none"));
  return { retrieval, passages, strength: strongest(...strengths) };
}
