import type { Embedder, Model } from "../types.ts";

const REPRESENT = "Represent this sentence for searching relevant passages: ";
const TASK = "Given a question, retrieve passages that answer it";

/** A server adds no prefix, and these models were trained with one. The first match counts. */
const PREFIXES: [name: RegExp, query: string, document: string][] = [
  [/nomic-embed-text/i, "search_query: ", "search_document: "],
  [/embeddinggemma/i, "task: search result | query: ", "title: none | text: "],
  [/qwen3-embedding/i, `Instruct: ${TASK}\nQuery:`, ""],
  [/arctic-embed(2|.*v2)/i, "query: ", ""],
  [/arctic-embed|mxbai-embed|bge-(small|base|large)(?!-zh)/i, REPRESENT, ""],
  [/\be5-.*instruct/i, `Instruct: ${TASK}\nQuery: `, ""],
  [/\be5-(small|base|large)/i, "query: ", "passage: "],
];

/** An encoder takes no more than one batch of Ollama's, whatever its context length. */
const BATCH_TOKENS = 2048;

/** What most encoders take. Another server than Ollama may not tell, and may cut a longer text short. */
const USUAL_TOKENS = 512;

export function embedderOf({ api, name, aliasOf = "", digest, contextLength, defaultWindow }: Model): Embedder {
  const known = PREFIXES.find(([pattern]) => pattern.test(`${name} ${aliasOf}`));
  const [, queryPrefix = "", documentPrefix = ""] = known ?? [];
  const most = contextLength ?? (api === "ollama" ? BATCH_TOKENS : USUAL_TOKENS);
  const window = Math.min(BATCH_TOKENS, most, defaultWindow ?? BATCH_TOKENS);
  return { model: name, digest, queryPrefix, documentPrefix, window };
}

const MULTILINGUAL = /multilingual|moe|embed2|arctic.*v2|[-:]278m|-(zh|de|es)\b/i;
const ENGLISH_ONLY =
  /all-minilm|all-mpnet|nomic-embed-text|mxbai-embed|arctic-embed|granite-embedding|\b(bge|e5|gte)-(small|base|large)/i;

/** Knows some hundred languages, and runs on a laptop. */
export const MULTILINGUAL_EMBEDDER = "bge-m3";

export const knowsOnlyEnglish = (model: string): boolean => ENGLISH_ONLY.test(model) && !MULTILINGUAL.test(model);

export const sameEmbedder = (one: Embedder, other: Embedder): boolean =>
  one.model === other.model &&
  one.digest === other.digest &&
  one.queryPrefix === other.queryPrefix &&
  one.documentPrefix === other.documentPrefix;
