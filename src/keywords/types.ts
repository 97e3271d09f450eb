import type { RevisionChunks } from "../chunk-id.ts";
import type { WeightedWord } from "../text/terms.ts";

export interface KeywordEntry {
  id: number;
  path: string;
  /** Only a title that the document or its uploader states. */
  title: string | null;
  heading: string | null;
  page: number | null;
  text: string;
}

/** What ingestion asks of a collection's keyword index. It is derived from D1, and every write may be repeated. */
export interface KeywordWriter {
  /** False until `create`: a collection with chunks and no index has lost it. */
  exists(): Promise<boolean>;
  create(): Promise<void>;
  /** A chunk never changes, so an id that is already there is skipped. A revision's chunks arrive in order. */
  add(entries: KeywordEntry[]): Promise<void>;
  remove(revisions: RevisionChunks[]): Promise<void>;
  drop(): Promise<void>;
}

export interface KeywordQuery {
  question: string;
  k: number;
  /** Considers only these revisions' chunks, before the cut to `k`. */
  revisions?: number[];
  /** Also finds chunks that have no word of the question, only a kindred word or a neighbour that has one. */
  loose?: boolean;
}

export interface KeywordHit {
  id: number;
  /** BM25. */
  score: number;
}

export interface KeywordResult {
  /** The best `k`, best first. */
  hits: KeywordHit[];
  /** How the scores spread over the whole collection, zeros included. */
  spread: { count: number; mean: number; deviation: number };
  /** The words searched for. */
  words: (WeightedWord & { chunks: number })[];
}
