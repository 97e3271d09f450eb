import { revisionOf } from "../chunk-id.ts";
import { termKey } from "./analysis.ts";
import { questionWords } from "./question.ts";
import { mainLanguage, type Segment, type SegmentStore } from "./segments.ts";
import type { KeywordHit, KeywordQuery, KeywordResult } from "./types.ts";

const K1 = 1.2;
const B = 0.75;

/** Where one of the question's words occurs in one segment. */
interface Occurrences {
  word: number;
  segment: Segment;
  slots: Uint16Array;
}

/** Exact BM25 over the whole collection. */
export function rank(store: SegmentStore, { question, k, revisions }: KeywordQuery): KeywordResult {
  const segments = store.all();
  const count = segments.reduce((sum, segment) => sum + segment.ids.length, 0);
  const meanLength = Math.max(1, segments.reduce((sum, segment) => sum + segment.totalLength, 0) / count);
  const asked = questionWords(question, mainLanguage(segments));
  const found = count > 0 ? findOccurrences(store, asked) : [];
  const words = asked.map((word, index) => {
    const chunks = found.reduce((sum, each) => sum + (each.word === index ? countChunks(each.slots) : 0), 0);
    return { word, chunks, weight: Math.log(1 + (count - chunks + 0.5) / (chunks + 0.5)) };
  });

  const allowed = revisions && new Set(revisions);
  let hits: KeywordHit[] = [];
  let floor = 0;
  let sum = 0;
  let squares = 0;
  for (const [segment, lists] of Map.groupBy(found, (each) => each.segment)) {
    const scores = new Float32Array(segment.ids.length);
    for (const { word, slots } of lists)
      addScores(scores, slots, segment.lengths, words[word]?.weight ?? 0, meanLength);
    for (let slot = 0; slot < scores.length; slot++) {
      const score = scores[slot] as number;
      sum += score;
      squares += score * score;
      if (score <= floor) continue;
      const id = segment.ids[slot] as number;
      if (allowed && !allowed.has(revisionOf(id))) continue;
      if (hits.push({ id, score }) < 2 * k) continue;
      hits = best(hits, k);
      floor = hits.at(-1)?.score ?? 0;
    }
  }
  const mean = sum / Math.max(1, count);
  const deviation = Math.sqrt(Math.max(0, squares / Math.max(1, count) - mean * mean));
  return { hits: best(hits, k), spread: { count, mean, deviation }, words };
}

function findOccurrences(store: SegmentStore, words: string[]): Occurrences[] {
  const lookups = store
    .all()
    .flatMap((segment) =>
      [...segment.chunksByLanguage.keys()].flatMap((language) =>
        words.map((text, word) => ({ word, segment, key: termKey(text, language) })),
      ),
    );
  const found = store.lookUp(lookups);
  return lookups.flatMap(({ word, segment }, index) => (found[index] ? [{ word, segment, slots: found[index] }] : []));
}

function countChunks(slots: Uint16Array): number {
  let chunks = 1;
  for (let at = 1; at < slots.length; at++) if (slots[at] !== slots[at - 1]) chunks++;
  return chunks;
}

function addScores(scores: Float32Array, slots: Uint16Array, lengths: Uint16Array, weight: number, mean: number): void {
  for (let at = 0; at < slots.length; ) {
    const slot = slots[at] as number;
    const first = at++;
    while (at < slots.length && slots[at] === slot) at++;
    const times = at - first;
    const saturation = K1 * (1 - B + (B * (lengths[slot] as number)) / mean);
    (scores[slot] as number) += (weight * times * (K1 + 1)) / (times + saturation);
  }
}

const best = (hits: KeywordHit[], k: number): KeywordHit[] =>
  hits.sort((a, b) => b.score - a.score || a.id - b.id).slice(0, k);
