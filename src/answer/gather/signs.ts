import type { Candidates } from "../../search/candidates.ts";
import { readPassages } from "../../store/finding/passages.ts";
import { totalWeight } from "../../text/terms.ts";
import type { VectorResult } from "../../vectors/vector-index.ts";
import type { Asking } from "../asking.ts";
import type { SourcePassage } from "../passages/index.ts";
import { chanceFor, leanOf, nearness } from "../passages/nearness.ts";
import { coverageBy, subjectOf } from "./coverage.ts";

/** What can be seen, without a model, of how well the best passages meet a question. */
export interface Signs {
  /** How many were searched. */
  chunks: number;
  /** Of the question's words together. A word that the collection lacks weighs 1. */
  weight: number;
  passages: {
    /** How much of that weight the passage has, and how much its path, title and heading have. */
    share: number;
    shareInName: number;
    /** Its nearness, with the collection's other chunks standing for chance. */
    closeness: number;
  }[];
  /** Absent when only keywords were searched. */
  meaning?: {
    closeness: number;
    /** How many deviations the best chunk is above the others. */
    deviations: number;
    /** The nearness of the best chunk, and of the collection as a whole. Unknown in some languages. */
    nearness: { best: number; mean: number } | null;
  };
}

export async function readSigns(asking: Asking, wording: Candidates, best: SourcePassage[]): Promise<Signs | null> {
  const { question, keywords, meaning, query } = wording;
  if (!keywords || best.length === 0) return null;
  const subject = subjectOf(wording, keywords);
  const [around, chance] = await Promise.all([
    readPassages(asking.services.db, [...new Set(best.flatMap(({ chunkId }) => [chunkId - 1, chunkId + 1]))]),
    query ? chanceFor(asking, question, query) : null,
  ]);
  const lean = query && meaning && chance !== null ? await leanOf(asking, question, query, meaning.spread.count) : 0;
  const scored = meaning ? [...meaning.hits, ...meaning.included] : [];
  const passages = best.map(({ chunkId, path, title, heading, labels, text }) => {
    const name = [path, title, heading].join("\n");
    const own = [name, ...labels.flatMap(({ key, value }) => [key, value]), text].join("\n");
    const neighbours = around.filter((other) => Math.abs(other.chunkId - chunkId) === 1).map((other) => other.text);
    const cosine = scored.find(({ id }) => id === chunkId)?.score;
    return {
      share: coverageBy(own, neighbours.join("\n"))(subject),
      shareInName: coverageBy(name, "")(subject),
      closeness: meaning && cosine !== undefined ? closeness(meaning, cosine) : 0,
    };
  });
  return {
    chunks: keywords.spread.count,
    weight: totalWeight(subject),
    passages,
    meaning: meaning && ofMeaning(meaning, chance === null ? null : chance + lean),
  };
}

function ofMeaning(meaning: VectorResult, chance: number | null): Signs["meaning"] {
  const { mean, deviation } = meaning.spread;
  const best = meaning.hits[0]?.score ?? mean;
  return {
    closeness: closeness(meaning, best),
    deviations: (best - mean) / (deviation || 1),
    nearness: chance === null ? null : { best: nearness(best, chance), mean: nearness(mean, chance) },
  };
}

function closeness({ hits: [best], spread: { count, mean } }: VectorResult, cosine: number): number {
  return best && count > 1 ? nearness(cosine, (mean * count - best.score) / (count - 1)) : 0;
}
