import { inverseFrequency, type Occurrences, Scorer } from "./bm25.ts";
import { Leaders } from "./leaders.ts";
import { questionWords } from "./question.ts";
import { mainLanguage, type Segment, type SegmentStore } from "./segments.ts";
import { familyRange } from "./term-key.ts";
import type { KeywordQuery, KeywordResult } from "./types.ts";

/** Scores every chunk of the collection that has anything to do with the question. Nothing is pruned. */
export function rank(store: SegmentStore, { question, k, revisions, loose }: KeywordQuery): KeywordResult {
  const segments = store.all();
  const count = total(segments, ({ ids }) => ids.length);
  const meanLength = Math.max(1, total(segments, ({ totalLength }) => totalLength) / (count || 1));
  const scorer = new Scorer(Math.max(0, ...segments.map(({ ids }) => ids.length)), meanLength);
  const asked = questionWords(question, mainLanguage(segments));
  const found = findOccurrences(store, asked);
  const words = asked.map((word, index) => {
    const inFamily = total(found, (bySegment) => scorer.countChunks(bySegment[index] ?? []));
    const exact = total(found, (bySegment) => scorer.countChunks(bySegment[index]?.filter(isExact) ?? []));
    const chunks = exact || inFamily;
    return { word, chunks, weight: (inverseFrequency(chunks, count) + inverseFrequency(inFamily, count)) / 2 };
  });

  const leaders = new Leaders({ k, revisions, loose });
  for (const [index, segment] of segments.entries()) {
    scorer.clear(segment);
    for (const [word, { weight }] of words.entries()) scorer.addWord(segment, found[index]?.[word] ?? [], weight);
    leaders.offer(segment.ids, scorer);
  }
  return { hits: leaders.hits(), spread: leaders.spread(), words };
}

/** By segment, then by word. */
function findOccurrences(store: SegmentStore, words: string[]): Occurrences[][][] {
  const segments = store.all();
  if (segments.length === 0) return [];
  const found = segments.map(() => words.map((): Occurrences[] => []));
  const languages = new Set(segments.flatMap(({ chunksByLanguage }) => [...chunksByLanguage.keys()]));
  const ranges: { segment: Segment; key: number; first: number; last: number; into?: Occurrences[] }[] = [];
  for (const language of languages) {
    for (const [word, text] of words.entries()) {
      const { key, first, last } = familyRange(text, language);
      for (const [index, segment] of segments.entries()) {
        if (segment.chunksByLanguage.has(language))
          ranges.push({ segment, key, first, last, into: found[index]?.[word] });
      }
    }
  }
  for (const [index, terms] of store.lookUp(ranges).entries()) {
    const range = ranges[index];
    for (const { key, slots } of terms) range?.into?.push({ slots, isExact: key === range.key });
  }
  return found;
}

const isExact = (occurrences: Occurrences): boolean => occurrences.isExact;

const total = <Item>(items: Item[], amount: (item: Item) => number): number =>
  items.reduce((sum, item) => sum + amount(item), 0);
