import { chunkId, revisionOf } from "../../../chunk-id.ts";
import type { Entry } from "../../../store/finding/catalog.ts";
import type { Asking } from "../../asking.ts";
import { chunkIdsOf, readDescribed } from "../../passages/index.ts";
import type { Member } from "./series.ts";

/** Shared out among the documents. One that is longer than its share gives its opening and its best. */
const CHUNKS = { inAll: 400, leastEach: 3 };

/** Reads documents without a model. */
export async function readMembers(asking: Asking, entries: Entry[], question: string): Promise<Member[]> {
  const share = Math.max(CHUNKS.leastEach, Math.floor(CHUNKS.inAll / entries.length));
  const long = entries.filter(({ chunks }) => chunks > share);
  const revisions = long.map(({ revision }) => revision);
  const { hits } =
    long.length > 0
      ? await asking.services
          .keywords(asking.collection.id ?? 0)
          .search({ question, revisions, k: 4 * share * long.length })
      : { hits: [] };
  const best = Map.groupBy(hits, ({ id }) => revisionOf(id));
  const ids = entries.flatMap((entry) => {
    if (entry.chunks <= share) return chunkIdsOf([entry]);
    const own = best.get(entry.revision)?.map(({ id }) => id) ?? [];
    const opening = chunkIdsOf([{ ...entry, chunks: share }]);
    return [...new Set([chunkId(entry.revision, 0), ...own, ...opening])].slice(0, share).sort((a, b) => a - b);
  });
  const byDocument = Map.groupBy(await readDescribed(asking, ids), ({ documentId }) => documentId);
  return entries.flatMap((entry) => {
    const passages = byDocument.get(entry.id);
    return passages ? { entry, passages } : [];
  });
}
