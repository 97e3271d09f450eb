import type { Plan } from "../../api/plan.ts";
import { revisionOf } from "../../chunk-id.ts";
import type { Asking } from "../asking.ts";
import { definerOf } from "../passages/definitions.ts";
import { chunkIdsOf, readDescribed, type SourcePassage, withoutRepeats } from "../passages/index.ts";
import { readPassage } from "../passages/reading.ts";
import type { Findings } from "./evidence.ts";

/** In chunks: where a document says what it is, and where it has introduced its terms. */
const OPENING = 3;
const INTRODUCTION = 16;
const DOCUMENTS_TRIED = 3;
const MOST_DEFINITIONS = 2;

export const openingsOf = (
  asking: Asking,
  documents: { revision: number }[],
  chunks = OPENING,
): Promise<SourcePassage[]> =>
  readDescribed(asking, chunkIdsOf(documents.map(({ revision }) => ({ revision, chunks }))));

/** A term that is in every paragraph of its document ranks none of them, so the sentence that defines it is looked for. */
export async function withDefinition(asking: Asking, { topic, scope }: Plan, found: Findings): Promise<Findings> {
  const revisions = [...new Set(found.passages.map(({ chunkId }) => revisionOf(chunkId)))];
  const tried = revisions.slice(0, scope.dated ? 0 : DOCUMENTS_TRIED).map((revision) => ({ revision }));
  const defines = definerOf(topic);
  const defining = withoutRepeats([...(await openingsOf(asking, tried, INTRODUCTION)), ...found.passages])
    .filter((passage) => defines(passage.text) && readPassage(passage).sentences.some(({ text }) => defines(text)))
    .slice(0, MOST_DEFINITIONS);
  if (defining.length === 0) return found;
  return { ...found, strength: "strong", passages: withoutRepeats([...defining, ...found.passages]) };
}
