import type { RevisionChunks } from "../chunk-id.ts";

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
