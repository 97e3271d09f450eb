import { z } from "@hono/zod-openapi";

const ModelChoice = z.object({
  model: z.string().nullable(),
  problem: z.string().nullable().describe("Why there is none, and the remedy"),
  pull: z.string().nullable().describe("The model whose download would solve the problem"),
  reason: z.string().optional().describe("Why this model was chosen"),
  warning: z.string().optional().describe("Why it suits its task poorly, and the remedy"),
});
export type ModelChoice = z.infer<typeof ModelChoice>;

const JudgeStatus = ModelChoice.extend({
  problem: z.string().nullable().describe("Why nobody judges claims, or what is amiss with the model that does"),
  selfTest: z.enum(["pending", "passed", "failed"]).nullable(),
});
export type JudgeStatus = z.infer<typeof JudgeStatus>;

const ServerStatus = z.object({
  name: z.string(),
  host: z.string(),
  roles: z.array(z.string()).describe("`chat`, `embedding` or `rerank`"),
  reachable: z.boolean().nullable().describe("Null for a rerank route, which only a search can try"),
  problem: z.string().nullable(),
  version: z.string().nullable().describe("Ollama's"),
  warnings: z.array(z.string()).describe("That it is too old, or not on this machine or a private network"),
});
export type ServerStatus = z.infer<typeof ServerStatus>;

export const Status = z
  .object({
    documents: z.int(),
    chunks: z.int(),
    pending: z.int().describe("Documents that are neither ready nor failed"),
    waiting: z.int().describe("Those of `pending` that wait to be embedded"),
    failed: z.int(),
    defaultCollection: z.string().describe("Empty for a person who has no collection"),
    ollama: z.object({
      reachable: z.boolean().describe("With `host` and `problem`: the chat server's, if no role is left to Ollama"),
      host: z.string(),
      problem: z.string().nullable(),
      embedding: ModelChoice,
      chat: ModelChoice.extend({ window: z.int().nullable() }),
      vision: ModelChoice,
      judge: JudgeStatus,
    }),
    servers: z.array(ServerStatus).describe("Every model server that is in use"),
    index: z
      .object({
        backend: z.enum(["embedded", "vectorize"]),
        vectors: z.int(),
        bytes: z.int(),
        capacity: z.int().nullable(),
      })
      .describe("A person is told no size"),
  })
  .openapi("Status");
export type Status = z.infer<typeof Status>;

export const ModelList = z.object({
  models: z.array(z.object({ name: z.string(), bytes: z.int(), capabilities: z.array(z.string()) })),
});
export type ModelList = z.infer<typeof ModelList>;

export type WarmEvent = { type: "loading"; model: string } | { type: "done" };

export type PullEvent =
  | { type: "progress"; status: string; completed?: number; total?: number }
  | { type: "done" }
  | { type: "error"; error: string; code: string };
