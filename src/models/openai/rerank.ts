import { z } from "@hono/zod-openapi";
import { characterStart } from "../../text/cuts.ts";
import type { Reranker } from "../adapter/server.ts";
import { type Endpoint, Refusal } from "./endpoint.ts";

/** A search waits for it, and the plain order is a good answer too. */
const RERANK_SECONDS = 20;
/** Texts that are too long are scored by their beginnings, halved down to this many characters. */
const SHORTEST = 400;

const Scored = z.union([
  z
    .object({ index: z.int(), relevance_score: z.number() })
    .transform(({ index, relevance_score: score }) => ({ index, score })),
  z.object({ index: z.int(), score: z.number() }),
]);
const Scores = z.union([z.array(Scored), z.object({ results: z.array(Scored) }).transform(({ results }) => results)]);

/** The first is Cohere's, which most servers follow, and the second that of Text Embeddings Inference. */
type Shape = "documents" | "texts";

/** A cross-encoder behind a rerank route, in whichever shape that takes. */
export class RerankRoute implements Reranker {
  readonly name: string;
  readonly host: string;
  readonly #endpoint: Endpoint;
  readonly #model: string | undefined;
  #shape: Shape = "documents";

  constructor(endpoint: Endpoint, model: string | undefined) {
    this.name = endpoint.name;
    this.host = endpoint.host;
    this.#endpoint = endpoint;
    this.#model = model;
  }

  async score(query: string, texts: string[], signal?: AbortSignal): Promise<number[]> {
    const { data: scored = [] } = Scores.safeParse(await this.#ask(query, texts, signal));
    const byIndex = new Map(scored.map(({ index, score }) => [index, score]));
    const isSound = byIndex.size === scored.length && scored.every(({ index }) => index in texts);
    if (scored.length === 0 || !isSound) throw this.#endpoint.stranger();
    const areLogits = scored.some(({ score }) => score < 0 || score > 1);
    return texts.map((_, at) => {
      const score = byIndex.get(at);
      if (score === undefined) return 0;
      // Unlike the logistic function, this keeps large logits apart.
      return areLogits ? 0.5 + score / (2 + 2 * Math.abs(score)) : score;
    });
  }

  async #ask(query: string, texts: string[], signal?: AbortSignal, tried?: Refusal): Promise<unknown> {
    const other = this.#shape === "texts" ? "documents" : "texts";
    const shape = tried ? other : this.#shape;
    const body =
      shape === "texts"
        ? { query, texts, truncate: true }
        : { model: this.#model, query, documents: texts, top_n: texts.length };
    try {
      const reply = await this.#endpoint.json("", body, { seconds: RERANK_SECONDS, signal });
      this.#shape = shape;
      return reply;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const half = Math.max(...texts.map(({ length }) => length)) >> 1;
      if (error.code === "too_long" && half >= SHORTEST) {
        const shorter = texts.map((text) => text.slice(0, characterStart(text, half)));
        return this.#ask(query, shorter, signal, tried);
      }
      if (tried || error.code !== "input_refused") throw tried ?? error;
      return this.#ask(query, texts, signal, error);
    }
  }
}
