import { search } from "../search/search.ts";
import type { Found, Search } from "../search/types.ts";
import type { Asking } from "./asking.ts";

export const DEFAULT_PASSAGES = 8;

/** What a search found, and the query that found it. */
export interface LookedUp extends Found {
  query: string;
}

/** A search within the question's collection and filter, with its options. */
export async function lookUp(asking: Asking, query: string, overrides: Partial<Search> = {}): Promise<LookedUp> {
  const { services, request, collection, options, signal } = asking;
  const found = await search(services, {
    query,
    collection: collection.name,
    k: request.k ?? DEFAULT_PASSAGES,
    filter: request.filter,
    rewrite: options.rewrite,
    rerank: options.rerank,
    model: request.model,
    signal,
    ...overrides,
  });
  return { ...found, query };
}
