import type { Span } from "../../text/cuts.ts";
import { dot, sumOf } from "../../vectors/vector-math.ts";
import type { Gauge } from "./gauge.ts";
import { cutRecursively } from "./recursive.ts";
import type { ChunkingOptions } from "./types.ts";
import { atomsOf, spanOf, type Unit } from "./units.ts";

/** How many sentences on each side of a gap are compared. */
const REACH = 2;
/** Added to the distance at a paragraph's start, so that it wins among near equals. */
const PARAGRAPH_BONUS = 0.05;
/** Above any cosine distance: the edges of tables and code are cut first, and their insides last. */
const BLOCK_EDGE = 3;

/** Cuts prose where the sentences before a gap are least like those after it. */
export async function cutByTopic(
  text: string,
  blocks: Unit[],
  gauge: Gauge,
  embed: NonNullable<ChunkingOptions["embed"]>,
): Promise<Span[]> {
  if (gauge.fits(spanOf(blocks))) return [spanOf(blocks)];
  const units = blocks.flatMap((block) => (isProse(block) ? atomsOf(text, block) : block));
  const sentences = units.filter((unit) => isProse(unit) && gauge.fits(unit));
  const embedded = sentences.length > 1 ? await embed(sentences.map(({ start, end }) => text.slice(start, end))) : [];
  const vectorOf = new Map(sentences.map((sentence, index) => [sentence, embedded[index]]));
  const vectors = units.map((unit) => vectorOf.get(unit));
  const blockStarts = new Set(blocks.map(({ start }) => start));
  const ranked = units.map((unit, gap) => {
    if (!vectors[gap] || !vectors[gap - 1]) return { ...unit, rank: BLOCK_EDGE + unit.rank };
    const distance =
      1 - cosine(sum(vectors.slice(Math.max(0, gap - REACH), gap)), sum(vectors.slice(gap, gap + REACH)));
    return { ...unit, rank: distance + (blockStarts.has(unit.start) ? PARAGRAPH_BONUS : 0) };
  });
  return cutRecursively(text, ranked, gauge, "topics");
}

function isProse({ kind }: Unit): boolean {
  return kind === "paragraph" || kind === "list";
}

function sum(vectors: (Float32Array | undefined)[]): Float32Array {
  const known = vectors.filter((vector) => vector !== undefined);
  return sumOf(known, known[0]?.length ?? 0);
}

const cosine = (a: Float32Array, b: Float32Array): number => dot(a, b) / (Math.sqrt(dot(a, a) * dot(b, b)) || 1);
