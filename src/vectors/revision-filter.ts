import { revisionOf } from "../chunk-id.ts";

const BUCKETS = 2 ** 16;

/** Tells a chunk id of one of these revisions. It is asked about every vector, so a table turns most away first. */
export function inRevisions(revisions: number[]): (id: number) => boolean {
  const exact = new Set(revisions);
  const likely = new Uint8Array(BUCKETS);
  for (const revision of revisions) likely[revision & (BUCKETS - 1)] = 1;
  return (id) => likely[revisionOf(id) & (BUCKETS - 1)] === 1 && exact.has(revisionOf(id));
}
