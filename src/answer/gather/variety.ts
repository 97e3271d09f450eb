import { retrieve } from "../../search/retrieve.ts";
import type { FoundPassage } from "../../search/types.ts";
import type { Asking } from "../asking.ts";
import { described, interleave, withoutRepeats } from "../passages/index.ts";
import type { Findings } from "./evidence.ts";

const DEPTH = 100;
/** The search's own best stay in front. */
const KEPT = 3;
/** A passage counts as ranked further down, by this times the square of the number like it that came before. */
const CROWDING = { series: 2, document: 0.25 };
const MOST = 30;

/** Bills, diary entries and the like differ only by the figures in their names. */
const seriesOf = ({ path }: FoundPassage): string => path.replace(/\d+/g, "");

/**
 * A question in other words than the document's is near its answer only by meaning, and not by much. So the nearest
 * passages by meaning alone are added, and no series of like documents may fill the list.
 */
export async function withVariety(asking: Asking, found: Findings): Promise<Findings> {
  const { services, request, collection, signal } = asking;
  if (!found.vector) return found;
  const search = { query: found.query, collection: collection.name, filter: request.filter, k: DEPTH, signal };
  const { passages: nearest } = await retrieve(services, { ...search, mode: "vector", rewrite: false, rerank: false });
  const byMeaning = await described(asking, spread(nearest).slice(0, MOST));
  const alternating = interleave([byMeaning, spread(found.passages)]);
  return { ...found, passages: withoutRepeats([...found.passages.slice(0, KEPT), ...alternating]) };
}

function spread<P extends FoundPassage>(ranked: P[]): P[] {
  return ranked
    .map((passage, rank) => {
      const alike = ranked.slice(0, rank).filter((other) => seriesOf(other) === seriesOf(passage));
      const own = alike.filter(({ documentId }) => documentId === passage.documentId).length;
      return { passage, place: rank + CROWDING.series * (alike.length - own) ** 2 + CROWDING.document * own ** 2 };
    })
    .sort((a, b) => a.place - b.place)
    .map(({ passage }) => passage);
}
