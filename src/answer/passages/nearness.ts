import { mean } from "../../scoring/measures.ts";
import type { QueryVector } from "../../search/query-vector.ts";
import type { Services } from "../../services.ts";
import { dot, sumOf } from "../../vectors/vector-math.ts";
import { type Asking, isModelFailure } from "../asking.ts";
import { vocabularyOf } from "../words/phrases.ts";

// A cosine means something else for each embedder: unrelated texts get about 0 from one, and 0.7 from another. Nearness
// is how far a cosine has come from that of unrelated texts towards 1, which means much the same for all.
// Vectors come with a length of 1, so a cosine is a dot product.

const backgrounds = new WeakMap<Services, Map<string, Float32Array[]>>();
const leans = new WeakMap<Services, Map<string, { chunks: number; lean: number }>>();

export const nearness = (cosine: number, chance: number): number => (chance < 1 ? (cosine - chance) / (1 - chance) : 0);

/** A vector for each text, to compare with a question's. Null if Ollama won't give them, since they only ever help. */
export async function embedBeside(
  asking: Asking,
  { generation }: QueryVector,
  texts: string[],
): Promise<Float32Array[] | null> {
  try {
    const outcomes = await asking.services.models.embedBriefly(generation, texts, asking.signal);
    return outcomes.every((outcome) => typeof outcome !== "string") ? outcomes : null;
  } catch (error) {
    if (isModelFailure(error, asking)) return null;
    throw error;
  }
}

/** The mean cosine of a text's vector with unrelated sentences of its language, or null if none are listed. */
export async function chanceFor(asking: Asking, text: string, query: QueryVector): Promise<number | null> {
  const vectors = await vectorsOf(asking, query, vocabularyOf(text)?.unrelated);
  return vectors && mean(vectors.map((vector) => dot(vector, query.vector)));
}

/**
 * How much nearer the collection is to any question than unrelated sentences are. Some embedders put long, formal
 * passages near everything, which would make every question seem to be on their subject.
 */
export async function leanOf(asking: Asking, text: string, query: QueryVector, chunks: number): Promise<number> {
  const { generation } = query;
  const known = leans.get(asking.services) ?? new Map<string, { chunks: number; lean: number }>();
  leans.set(asking.services, known);
  const { unrelated, idleQuestions } = vocabularyOf(text) ?? {};
  const key = `${generation.id} ${idleQuestions?.[0]}`;
  const last = known.get(key);
  if (last?.chunks === chunks) return last.lean;
  const stated = await vectorsOf(asking, query, unrelated);
  const asQuestions = { ...query, generation: { ...generation, documentPrefix: generation.queryPrefix } };
  const asked = await vectorsOf(asking, asQuestions, idleQuestions);
  if (!stated || !asked) return 0;
  // A mean of cosines is one dot product, so one search serves all the questions.
  const sum = sumOf(asked, generation.dimensions);
  const length = Math.sqrt(dot(sum, sum));
  const { spread } = await asking.services
    .vectors(generation.backend)
    .search(
      { id: generation.id, dimensions: generation.dimensions },
      { vector: sum.map((value) => value / length), k: 1 },
    );
  const apart = asked.flatMap((one) => stated.map((other) => dot(one, other)));
  const lean = Math.max(0, (spread.mean * length) / asked.length - mean(apart));
  known.set(key, { chunks, lean });
  return lean;
}

async function vectorsOf(asking: Asking, query: QueryVector, sentences?: string[]): Promise<Float32Array[] | null> {
  if (!sentences) return null;
  const known = backgrounds.get(asking.services) ?? new Map<string, Float32Array[]>();
  backgrounds.set(asking.services, known);
  const { digest, model } = query.generation;
  const key = `${digest} ${model} ${sentences[0]}`;
  const vectors = known.get(key) ?? (await embedBeside(asking, query, sentences));
  if (vectors) known.set(key, vectors);
  return vectors;
}
