import { chunkId } from "../chunk-id.ts";
import { type Entry, listEntries } from "../store/finding/catalog.ts";
import { readPassages } from "../store/finding/passages.ts";
import { displayTitle } from "../text/title.ts";
import { isRow } from "./passages/rows.ts";

const SUGGESTED = 3;
/** Of so many of the newest documents, so many are looked into, at so many of their chunks. */
const SAMPLED = { documents: 60, candidates: 6, chunks: 8 };
/** In characters. A shorter text doesn't stand for its folder. */
const SCRAP = 300;
const LONGEST_NAME = 70;
/** Words, with no sign of a sentence, a path or a table. */
const SUBJECT = /^\p{L}[\p{L}\p{M}\p{N} '’&-]{2,45}$/u;
const NUMBERING = /^(?:\p{L}+ )?\d[\d.]*[.:)]? +/u;

/** Questions to begin with. Each names one document, which is what lets Carrel answer it with or without a model. */
export async function suggestQuestions(db: D1Database, collectionId: number): Promise<string[]> {
  const entries = await listEntries(db, { collectionId }, SAMPLED.documents, "newest");
  const candidates = await Promise.all(
    unlike(entries.filter((entry) => nameOf(entry, entries).length <= LONGEST_NAME)).map(async (entry) => ({
      name: `“${nameOf(entry, entries)}”`,
      subjects: await subjectsOf(db, entry),
    })),
  );
  // A document with headings makes a better question than a sheet or a bare text.
  const chosen = candidates.toSorted((a, b) => Math.sign(b.subjects.length) - Math.sign(a.subjects.length));
  const offers = chosen.slice(0, SUGGESTED).map(({ name, subjects }, at) => {
    const about = subjects.map((subject) => `What does ${name} say about “${subject}”?`);
    const whole = [`Summarise ${name}`, `What is ${name} about?`];
    // The second shows that a whole document can be asked for.
    return at === 1 ? [...whole, ...about] : [...about, ...whole];
  });
  // One from each document before a second from any.
  const inTurn = Array.from({ length: SUGGESTED }, (_, round) => offers.flatMap((own) => own[round] ?? [])).flat();
  return entries.length > 0 ? [...inTurn, "Which documents do I have?"].slice(0, SUGGESTED) : [];
}

/** The longest of each folder first, so that twelve bills don't crowd out the lease. */
function unlike(entries: Entry[]): Entry[] {
  const longest = entries.toSorted((a, b) => b.characters - a.characters);
  const folders = Map.groupBy(
    longest.filter(({ characters }) => characters >= SCRAP),
    ({ path }) => path.slice(0, path.lastIndexOf("/") + 1),
  );
  return [...new Set([...[...folders.values()].flatMap((own) => own.slice(0, 1)), ...longest])].slice(
    0,
    SAMPLED.candidates,
  );
}

function nameOf({ path }: Entry, entries: Entry[]): string {
  const file = displayTitle(null, path);
  return entries.filter((other) => displayTitle(null, other.path) === file).length > 1 ? path : file;
}

/** Its headings from the middle outwards, since a document begins with a title and ends with references. */
async function subjectsOf(db: D1Database, { revision, chunks, title }: Entry): Promise<string[]> {
  const places = Array.from({ length: SAMPLED.chunks }, (_, at) => (0.5 + at / SAMPLED.chunks) % 1);
  const passages = await readPassages(
    db,
    places.map((share) => chunkId(revision, Math.floor(share * chunks))),
  );
  const headings = passages.flatMap(({ heading }) => heading?.split(" > ").findLast((part) => !isRow(part)) ?? []);
  const subjects = headings.flatMap((heading) => heading.split(" · ")).map((heading) => heading.replace(NUMBERING, ""));
  return [...new Set(subjects)].filter((subject) => SUBJECT.test(subject) && subject !== title);
}
