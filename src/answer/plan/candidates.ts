import { type Entry, listEntries } from "../../store/finding/catalog.ts";
import { isRestrictive, matchingRevisions } from "../../store/finding/filter.ts";
import type { Asking } from "../asking.ts";
import { selectionOf } from "../scope.ts";

const CANDIDATES = 40;

/** The documents whose path, title, author or metadata have most of a text's words. The library isn't walked for them. */
export async function labelledBy(asking: Asking, text: string): Promise<Entry[]> {
  const { services, collection, request } = asking;
  if (collection.id === null) return [];
  const allowed = isRestrictive(request.filter)
    ? await matchingRevisions(services.db, collection.id, request.filter)
    : null;
  const hits = await services
    .keywords(collection.id)
    .labelled({ question: text, k: CANDIDATES, revisions: allowed?.map(({ revision }) => revision) });
  if (hits.length === 0) return [];
  return listEntries(services.db, { ...selectionOf(asking, {}), revisions: hits.map(({ revision }) => revision) });
}
