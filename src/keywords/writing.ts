import { revisionOf } from "../chunk-id.ts";
import { LANGUAGES, type Language } from "../text/stop-words.ts";
import { analyse } from "./analysis.ts";
import { invert, merge } from "./postings.ts";
import { type ChunkColumns, mainLanguage, type Segment, type SegmentStore } from "./segments.ts";
import type { KeywordEntry } from "./types.ts";

/** Bounds the memory that analysing takes. */
const CHUNKS_AT_ONCE = 500;
/** So many segments of like size merge into one. */
const MERGE_FACTOR = 4;
/**
 * A segment of this weight merges no further, so none reaches twice as much: 6 MB to rewrite for a removal, and fewer
 * chunks than a 16-bit slot can number. Larger ones would make queries quicker and removals slower.
 */
const FULL = 1_500_000;
const weightOf = (segment: Segment): number => segment.occurrences + 50 * segment.ids.length;

export function addEntries(store: SegmentStore, entries: KeywordEntry[]): void {
  const fresh = withoutIndexed(store.all(), entries);
  for (let from = 0; from < fresh.length; from += CHUNKS_AT_ONCE) {
    addSegment(store, fresh.slice(from, from + CHUNKS_AT_ONCE));
    for (let group = dueToMerge(store.all()); group; group = dueToMerge(store.all())) rewrite(store, group, () => true);
  }
}

export function removeRevisions(store: SegmentStore, revisions: Set<number>): void {
  const stays = (id: number): boolean => !revisions.has(revisionOf(id));
  for (const segment of store.all()) if (!segment.ids.every(stays)) rewrite(store, [segment], stays);
}

function withoutIndexed(segments: Segment[], entries: KeywordEntry[]): KeywordEntry[] {
  const fresh = new Map(entries.map((entry) => [entry.id, entry]));
  const firstId = entries.reduce((least, entry) => Math.min(least, entry.id), Infinity);
  for (const segment of segments) {
    if (segment.lastId >= firstId) for (const id of segment.ids) fresh.delete(id);
  }
  return [...fresh.values()];
}

function addSegment(store: SegmentStore, entries: KeywordEntry[]): void {
  const usual = mainLanguage(store.all());
  const languageByRevision = new Map<number, Language>();
  const columns = emptyColumns(entries.length);
  const keys = entries.map((entry, slot) => {
    const revision = revisionOf(entry.id);
    const chunk = analyse(entry, languageByRevision.get(revision) ?? usual);
    languageByRevision.set(revision, chunk.language);
    columns.ids[slot] = entry.id;
    columns.pages[slot] = entry.page ?? 0;
    columns.lengths[slot] = Math.min(chunk.length, 0xffff);
    columns.languages[slot] = LANGUAGES.indexOf(chunk.language);
    return chunk.keys;
  });
  store.replace([], columns, invert(keys));
}

function dueToMerge(segments: Segment[]): Segment[] | undefined {
  const open = segments.filter((segment) => weightOf(segment) < FULL);
  const tiers = Map.groupBy(open, (segment) => Math.floor(Math.log(weightOf(segment)) / Math.log(MERGE_FACTOR)));
  for (const tier of tiers.values()) {
    let weight = 0;
    for (const [index, segment] of tier.entries()) {
      weight += weightOf(segment);
      if (index + 1 === MERGE_FACTOR || weight >= FULL) return tier.slice(0, index + 1);
    }
  }
  return undefined;
}

/** Replaces segments with one that holds the chunks to keep. */
function rewrite(store: SegmentStore, segments: Segment[], keep: (id: number) => boolean): void {
  let count = 0;
  const sources = segments.map((segment) => ({
    segment,
    shards: store.shards(segment),
    places: Int32Array.from(segment.ids, (id) => (keep(id) ? count++ : -1)),
  }));
  const columns = emptyColumns(count);
  for (const name of ["ids", "pages", "lengths", "languages"] as const) {
    for (const { segment, places } of sources) {
      places.forEach((place, slot) => {
        if (place >= 0) columns[name][place] = segment[name][slot] as number;
      });
    }
  }
  store.replace(segments, columns, merge(sources));
}

const emptyColumns = (count: number): ChunkColumns => ({
  ids: new Float64Array(count),
  pages: new Uint16Array(count),
  lengths: new Uint16Array(count),
  languages: new Uint8Array(count),
});
