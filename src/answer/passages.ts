import type { Source } from "../api/chat.ts";
import type { Passage } from "../api/search.ts";
import { chunkId, ordinalOf, type RevisionChunks, revisionOf } from "../chunk-id.ts";
import type { FoundPassage } from "../search/types.ts";
import { readStretches } from "../store/scope.ts";
import { characterStart } from "../text/cuts.ts";

const PREVIEW_LENGTH = 200;
/** A source should still be short enough for a person to look through. */
const LONGEST_JOINED = 4000;
/** What lies between two chunks is white space. More than this is something that was left out on purpose. */
const WIDEST_GAP = 40;

export const toPassage = ({ chunkId: _, ...passage }: FoundPassage): Passage => passage;

export const toSource = (passage: FoundPassage): Source => ({
  ...toPassage(passage),
  source: `${passage.path}:${passage.page ?? 0}:${ordinalOf(passage.chunkId)}`,
  content_preview: passage.text.slice(0, characterStart(passage.text, PREVIEW_LENGTH)),
});

export const withoutRepeats = (passages: FoundPassage[]): FoundPassage[] => {
  const seen = new Set<number>();
  return passages.filter(({ chunkId }) => !seen.has(chunkId) && seen.add(chunkId));
};

/** The ids of all the chunks of some documents, in reading order. */
export const chunkIdsOf = (documents: RevisionChunks[]): number[] =>
  documents.flatMap(({ revision, chunks }) => Array.from({ length: chunks }, (_, at) => chunkId(revision, at)));

/**
 * Makes one passage of chunks that follow one another on one page and under one heading, so that no sentence reaches
 * the model twice or without its context. It takes the place of the first of them in the list.
 */
export async function joinNeighbours(db: D1Database, passages: FoundPassage[]): Promise<FoundPassage[]> {
  const runs: { first: FoundPassage; last: FoundPassage; members: FoundPassage[] }[] = [];
  for (const passage of passages.toSorted((a, b) => a.chunkId - b.chunkId)) {
    const run = runs.at(-1);
    if (run && follows(run.last, passage) && passage.end - run.first.start <= LONGEST_JOINED) {
      run.last = passage;
      run.members.push(passage);
    } else runs.push({ first: passage, last: passage, members: [passage] });
  }
  const long = runs.filter(({ members }) => members.length > 1);
  const texts = await readStretches(
    db,
    long.map(({ first, last }) => ({ revision: revisionOf(first.chunkId), start: first.start, end: last.end })),
  );
  const joinedByMember = new Map<FoundPassage, FoundPassage>();
  for (const [at, { first, last, members }] of long.entries()) {
    const text = texts[at];
    if (!text) continue;
    const joined = { ...first, text, end: last.end, score: Math.max(...members.map(({ score }) => score)) };
    for (const member of members) joinedByMember.set(member, joined);
  }
  return withoutRepeats(passages.map((passage) => joinedByMember.get(passage) ?? passage));
}

const follows = (previous: FoundPassage, next: FoundPassage): boolean =>
  next.chunkId === previous.chunkId + 1 &&
  next.page === previous.page &&
  next.heading === previous.heading &&
  next.start - previous.end <= WIDEST_GAP;
