import type { Config } from "../config.ts";
import type { ChatServer, EmbeddingServer, Fetch, Reranker } from "./adapter/server.ts";
import { OllamaServer } from "./ollama/index.ts";
import { Endpoint } from "./openai/endpoint.ts";
import { OpenAiServer } from "./openai/index.ts";
import { RerankRoute } from "./openai/rerank.ts";
import type { Model } from "./types.ts";

/** Which server has which role. */
export interface Servers {
  /** Null when other servers have both its roles. It is then never contacted. */
  ollama: OllamaServer | null;
  chat: ChatServer;
  embedding: EmbeddingServer;
  reranker: Reranker | null;
  /** The one that has a chat or vision model. */
  of(model: Model): ChatServer;
}

/** `tunnel` is another way to Ollama, and to nothing else. */
export function connectServers(config: Config, fetch: Fetch, tunnel?: Fetch): Servers {
  // A VPC service decides where requests go. The address only fills the Host header, which Ollama checks.
  const ollama = tunnel
    ? new OllamaServer({ ...config, OLLAMA_HOST: new URL("http://localhost:11434") }, tunnel)
    : new OllamaServer(config, fetch);
  const [chatAt, embeddingAt, rerankAt] = (["CHAT", "EMBEDDING", "RERANK"] as const).map((role) => {
    const url = config[`${role}_URL`];
    return url && new Endpoint(role, url, config, fetch);
  });
  const chat = chatAt ? new OpenAiServer(chatAt, "chat", config) : ollama;
  return {
    ollama: chatAt && embeddingAt ? null : ollama,
    chat,
    embedding: embeddingAt ? new OpenAiServer(embeddingAt, "embedding", config) : ollama,
    reranker: rerankAt ? new RerankRoute(rerankAt, config.RERANK_MODEL) : null,
    of: ({ api }) => (api === "ollama" ? ollama : chat),
  };
}
