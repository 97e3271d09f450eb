import type { Filter, SearchMode } from "../api/search.ts";
import type { FoundPassage } from "../store/finding/passages.ts";

export interface Search {
  query: string;
  /** A name. An unknown collection finds nothing. */
  collection: string;
  k: number;
  mode?: SearchMode;
  filter?: Filter;
  /** These two follow the collection's settings unless given. */
  rewrite?: boolean;
  rerank?: boolean;
  /** The chat model for `rewrite` and `rerank`. */
  model?: string;
  signal?: AbortSignal;
}

export type { FoundPassage };

/** A chunk and how well it matches, on a scale that holds within one search. */
export interface Hit {
  id: number;
  score: number;
}

export interface Found {
  /** The one really used. */
  mode: SearchMode;
  /** Best first. */
  passages: FoundPassage[];
  warnings: string[];
}
