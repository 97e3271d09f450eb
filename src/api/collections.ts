import { z } from "@hono/zod-openapi";
import { line } from "./common.ts";

const ChunkingSettings = z.strictObject({
  strategy: z.enum(["recursive", "fixed", "semantic"]),
  size: z.int().min(100).max(16_000).describe("The longest chunk, in characters"),
  overlap: z.int().min(0).max(8_000).describe("In characters, at most half of size"),
});
export type ChunkingSettings = z.infer<typeof ChunkingSettings>;

const Origin = z
  .string()
  .max(256)
  .refine((text) => /^https?:/.test(text) && URL.parse(text)?.origin === text, "must be like https://blog.example.com");

export const CollectionSettings = z
  .strictObject({
    chunking: ChunkingSettings,
    embeddingModel: line(200).nullable().describe("Null follows TEXT_EMBEDDING_MODEL"),
    rewrite: z.boolean().describe("Search with several rewordings of the question"),
    rerank: z.boolean().describe("Have the chat model grade the candidates"),
    research: z.boolean().describe("Let a model that supports tools search and read again"),
    refuse: z.boolean().describe("Refuse questions that the collection doesn't cover"),
    public: z.boolean().describe("Serve the chat widget"),
    origins: z.array(Origin).max(50).describe("The sites that may show the widget"),
  })
  .openapi("CollectionSettings");
export type CollectionSettings = z.infer<typeof CollectionSettings>;

export const SettingsChange = CollectionSettings.extend({ chunking: ChunkingSettings.partial() })
  .partial()
  .openapi("SettingsChange");
export type SettingsChange = z.infer<typeof SettingsChange>;

const Generation = z.object({
  model: z.string(),
  digest: z.string(),
  dimensions: z.int(),
  backend: z.enum(["embedded", "vectorize"]),
  embedded: z.int().describe("Chunks done, of the collection's `chunks`"),
});

export const Collection = z
  .object({
    name: z.string(),
    documents: z.int(),
    chunks: z.int(),
    settings: CollectionSettings,
    index: Generation.nullable().describe("The vectors that searches use"),
    nextIndex: Generation.nullable().describe("The vectors being built for another model or back end"),
    waiting: z.string().nullable().describe("Why embedding has paused, and the remedy"),
  })
  .openapi("Collection");
export type Collection = z.infer<typeof Collection>;
