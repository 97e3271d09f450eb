import type { Source } from "../../api/chat.ts";
import type { Passage } from "../../api/search.ts";
import type { Computed } from "../../api/table.ts";
import { chunkId, ordinalOf, type RevisionChunks, revisionOf } from "../../chunk-id.ts";
import type { FoundPassage } from "../../search/types.ts";
import { listEntries } from "../../store/finding/catalog.ts";
import { readPassages } from "../../store/finding/passages.ts";
import { readStretches } from "../../store/finding/stretches.ts";
import { characterStart } from "../../text/cuts.ts";
import { type Label, labelsOf } from "../../text/labels.ts";
import type { Asking } from "../asking.ts";
import { localDate } from "../calendar.ts";
import { selectionOf } from "../scope.ts";

const PREVIEW_LENGTH = 200;
/** A source should still be short enough for a person to look through. */
const LONGEST_JOINED = 4000;
/** What lies between two chunks is white space. More than this is something that was left out on purpose. */
const WIDEST_GAP = 40;

/** A passage with what the model is told of its document. */
export interface SourcePassage extends FoundPassage {
  /** The document's own: a year, a month or a day. */
  date: string | null;
  labels: Label[];
  /** What the model is told of where the document is. */
  place: string;
  computed?: Computed;
}

export function toPassage(found: FoundPassage): Passage {
  const { id, documentId, path, title, page, heading, start, end, text, score, ocr, url, alsoIn } = found;
  return { id, documentId, path, title, page, heading, start, end, text, score, ocr, url, alsoIn };
}

export const toSource = (passage: SourcePassage): Source => ({
  ...toPassage(passage),
  source: `${passage.path}:${passage.page ?? 0}:${ordinalOf(passage.chunkId)}`,
  content_preview: passage.text.slice(0, characterStart(passage.text, PREVIEW_LENGTH)),
  date: passage.date,
  computed: passage.computed,
});

export const withoutRepeats = <P extends FoundPassage>(passages: P[]): P[] => {
  const seen = new Set<number>();
  return passages.filter(({ chunkId }) => !seen.has(chunkId) && seen.add(chunkId));
};

/** The best of each list, then the second best of each, so that the window drops no list altogether. */
export function interleave(lists: SourcePassage[][]): SourcePassage[] {
  const ranked = lists.flatMap((list) => list.map((passage, rank) => ({ passage, rank })));
  return withoutRepeats(ranked.sort((a, b) => a.rank - b.rank).map(({ passage }) => passage));
}

/** Adds each one's document's date and labels. A visitor's question is told of neither labels nor folders. */
export async function described(asking: Asking, passages: FoundPassage[]): Promise<SourcePassage[]> {
  if (passages.length === 0) return [];
  const revisions = [...new Set(passages.map(({ chunkId }) => revisionOf(chunkId)))];
  const entries = await listEntries(asking.services.db, { ...selectionOf(asking, {}), revisions });
  const isMember = asking.audience === "member";
  const byId = new Map(
    entries.map(({ id, path, date, author, metadata }) => [
      id,
      {
        date: date && localDate(date, asking.timeZone),
        labels: isMember ? labelsOf(author, metadata).filter(({ key }) => !isShownApart(key)) : [],
        place: isMember ? path : "",
      },
    ]),
  );
  return passages.flatMap((passage) => {
    const about = byId.get(passage.documentId);
    return about ? { ...passage, ...about } : [];
  });
}

const isShownApart = (key: string): boolean => ["title", "date"].includes(key.toLowerCase());

export const readDescribed = async (asking: Asking, chunkIds: number[]): Promise<SourcePassage[]> =>
  chunkIds.length > 0 ? described(asking, await readPassages(asking.services.db, chunkIds)) : [];

/** The ids of all the chunks of some documents, in reading order. */
export const chunkIdsOf = (documents: RevisionChunks[]): number[] =>
  documents.flatMap(({ revision, chunks }) => Array.from({ length: chunks }, (_, at) => chunkId(revision, at)));

/**
 * Makes one passage of chunks that follow one another on one page and under one heading, so that no sentence reaches
 * the model twice or without its context. It takes the place of the first of them in the list.
 */
export async function joinNeighbours(db: D1Database, passages: SourcePassage[]): Promise<SourcePassage[]> {
  const runs: { first: SourcePassage; last: SourcePassage; members: SourcePassage[] }[] = [];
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
  const joinedByMember = new Map<SourcePassage, SourcePassage>();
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
