import { readPassages } from "../store/passages.ts";
import { totalWeight } from "../text/terms.ts";
import type { VectorResult } from "../vectors/vector-index.ts";
import type { Candidates } from "./candidates.ts";
import { coverage, subjectOf } from "./coverage.ts";
import type { Retrieval } from "./retrieve.ts";
import type { FoundPassage } from "./types.ts";

const PASSAGES_JUDGED = 3;
/** The bar rises with the number of chunks, because so does the best match that chance gives. */
const BAR = { first: 0.25, perLog: 0.105, highest: 0.78 };
/** The weight of a usual question's subject, and the most that counts. A share of a longer one is worth more. */
const SUBJECT = { usual: 3, most: 12 };
/** The closeness that shared words vouch for, when the embedder is absent or doesn't know the language. */
const CLOSENESS_BY_WORDS = 0.4;
/** Meaning is enough by itself when the best chunk is this close, and this many deviations above the others. */
const MEANING_ALONE = { closeness: 0.43, deviations: 2.75 };

interface Judged {
  passage: FoundPassage;
  neighbours: string;
}

/** Whether the collection seems to hold an answer to any wording of the question. docs/answers.md has the reasoning. */
export async function isCovered(db: D1Database, { passages, candidates }: Retrieval): Promise<boolean> {
  if (passages.length === 0) return false;
  if (candidates.some(({ meaning }) => meaning && standsOut(meaning))) return true;
  const judged = await withNeighbours(db, passages.slice(0, PASSAGES_JUDGED));
  return candidates.some((wording) => clearsBar(wording, judged));
}

function standsOut(meaning: VectorResult): boolean {
  const { mean, deviation } = meaning.spread;
  const best = meaning.hits[0]?.score ?? mean;
  return closeness(meaning, best) >= MEANING_ALONE.closeness && best - mean >= MEANING_ALONE.deviations * deviation;
}

function clearsBar({ question, keywords, meaning }: Candidates, judged: Judged[]): boolean {
  if (!keywords) return false;
  const subject = subjectOf(question, keywords);
  const worth = Math.cbrt(Math.min(totalWeight(subject), SUBJECT.most) / SUBJECT.usual);
  const bar = Math.min(BAR.highest, BAR.first + BAR.perLog * Math.log(keywords.spread.count || 1));
  const scored = meaning ? [...meaning.hits, ...meaning.included] : [];
  return judged.some(({ passage: { chunkId, path, title, heading, text }, neighbours }) => {
    const share = coverage(subject, [path, title, heading, text].join("\n"), neighbours);
    const cosine = scored.find(({ id }) => id === chunkId)?.score;
    const near = meaning && cosine !== undefined ? closeness(meaning, cosine) : 0;
    return share * worth + Math.max(near, share * worth * CLOSENESS_BY_WORDS) >= bar;
  });
}

/** How far a cosine has come from that of the other chunks towards 1. Unlike a cosine, it means the same for any embedder. */
function closeness({ hits: [best], spread: { count, mean } }: VectorResult, cosine: number): number {
  if (!best || count < 2) return 0;
  const ofOthers = (mean * count - best.score) / (count - 1);
  return ofOthers < 1 ? (cosine - ofOthers) / (1 - ofOthers) : 0;
}

async function withNeighbours(db: D1Database, passages: FoundPassage[]): Promise<Judged[]> {
  const around = await readPassages(db, [...new Set(passages.flatMap(({ chunkId }) => [chunkId - 1, chunkId + 1]))]);
  return passages.map((passage) => ({
    passage,
    neighbours: around
      .flatMap(({ chunkId, text }) => (Math.abs(chunkId - passage.chunkId) === 1 ? text : []))
      .join("\n"),
  }));
}
