import { estimateTokens } from "../../text/tokens.ts";
import type { Call, EmbeddingServer } from "../adapter/server.ts";
import { ModelError, type ModelErrorCode } from "../errors.ts";
import { midSentence } from "../names.ts";
import type { Embedder } from "../types.ts";

/** A vector, or the reason that the text has none. */
type Outcome = Float32Array | string;

const PROBE = "A short, harmless sentence.";
const INPUT_FAULTS: ModelErrorCode[] = ["input_refused", "ollama_failed"];
/** How often one text must fail, between probes that work, before the fault counts as its own. */
const STRIKES = 3;
const SHORTEST_HALF = 8;

/** Embeds with one model, and tells a fault of the input from a fault of the server. */
export class Embedding {
  readonly #server: EmbeddingServer;
  readonly #embedder: Embedder;
  readonly #prefix: string;
  readonly #call: Call;

  constructor(server: EmbeddingServer, embedder: Embedder, prefix: string, call: Call) {
    this.#server = server;
    this.#embedder = embedder;
    this.#prefix = prefix;
    this.#call = call;
  }

  /** One failure fails a whole batch without saying where, so a refused batch is halved until the culprit is alone. */
  async ofAll(texts: string[], strike = 1): Promise<Outcome[]> {
    const reply = await this.#send(texts).catch(async (error: unknown) => {
      if (!(error instanceof ModelError)) throw error;
      if (INPUT_FAULTS.includes(error.code)) await this.probe();
      else if (error.code !== "too_long") throw error;
      return error;
    });
    if (!(reply instanceof ModelError)) {
      const vectors = this.#unitVectors(reply, texts.length);
      if (vectors.includes(null)) await this.probe();
      return vectors.map((vector) => vector ?? `${this.#server.name} answered with a vector of zeros`);
    }
    const [text = ""] = texts;
    if (texts.length > 1) {
      const middle = texts.length >> 1;
      return [...(await this.ofAll(texts.slice(0, middle))), ...(await this.ofAll(texts.slice(middle)))];
    }
    if (reply.code === "too_long")
      return [text.length < 2 * SHORTEST_HALF ? reply.message : await this.#inHalves(text)];
    return strike < STRIKES && reply.code === "ollama_failed" ? this.ofAll(texts, strike + 1) : [reply.message];
  }

  /** Fails unless the model gives a sound vector for a sound text. */
  async probe(): Promise<Float32Array> {
    const [vector] = this.#unitVectors(await this.#send([PROBE]), 1);
    if (vector) return vector;
    throw new ModelError(
      "ollama_failed",
      `${this.#embedder.model} answers with vectors of zeros. Restart or update ${midSentence(this.#server)}.`,
    );
  }

  /** The mean of both halves stands for the whole, so that no part of it is cut off unseen. */
  async #inHalves(text: string): Promise<Outcome> {
    const middle = text.length >> 1;
    const space = text.lastIndexOf(" ", middle);
    const cut = space > middle / 2 ? space : middle;
    const [first = "", second = ""] = await this.ofAll([
      text.slice(0, cut).toWellFormed(),
      text.slice(cut).toWellFormed(),
    ]);
    if (typeof first === "string") return first;
    if (typeof second === "string") return second;
    return (
      normalise(first.map((value, index) => value + (second[index] ?? Number.NaN))) ?? "Its halves' vectors don't agree"
    );
  }

  async #send(texts: string[]): Promise<unknown> {
    const input = texts.map((text) => this.#prefix + text);
    if (this.#server.cutsUnseen && input.some((text) => estimateTokens(text) + 2 > this.#embedder.window))
      throw new ModelError("too_long", "The text is longer than the embedding model's window.");
    return this.#server.embed(this.#embedder, input, this.#call);
  }

  #unitVectors(embeddings: unknown, expected: number): (Float32Array | null)[] {
    const rows: unknown[] = Array.isArray(embeddings) ? embeddings : [];
    const vectors = rows.map((row) => new Float32Array(Array.isArray(row) ? row : []));
    const size = this.#embedder.dimensions ?? vectors[0]?.length;
    if (vectors.length !== expected || vectors.some(({ length }) => length === 0 || length !== size)) {
      throw new ModelError(
        "ollama_failed",
        `${this.#server.name} gave too few vectors, or vectors of the wrong size. Restart or update it.`,
      );
    }
    return vectors.map(normalise);
  }
}

/** Scales in place. Gives null for a vector with no direction. */
function normalise(vector: Float32Array): Float32Array | null {
  let squares = 0;
  for (let index = 0; index < vector.length; index++) squares += (vector[index] ?? 0) ** 2;
  if (!(squares > 0 && Number.isFinite(squares))) return null;
  const scale = 1 / Math.sqrt(squares);
  for (let index = 0; index < vector.length; index++) vector[index] = (vector[index] ?? 0) * scale;
  return vector;
}
