import { z } from "@hono/zod-openapi";
import { FigureTest, TableQuery } from "./table.ts";

export const Query = z.object({
  text: z.string(),
  from: z
    .enum(["question", "conversation", "model"])
    .describe("`conversation` is the question together with the earlier subject"),
  weight: z.number().describe("Its say in the order of the passages, beside the other queries"),
});
export type Query = z.infer<typeof Query>;

/** Both ends are included. */
export const Period = z.object({ from: z.iso.date(), to: z.iso.date() });
export type Period = z.infer<typeof Period>;

export const Scope = z
  .object({
    documents: z.array(z.object({ id: z.string(), path: z.string() })),
    folder: z.string(),
    extension: z.string(),
    author: z.string(),
    labels: z.array(z.object({ key: z.string(), value: z.union([z.string(), z.boolean()]) })).describe("Metadata"),
    dated: Period.describe("By the documents' own dates"),
    periods: z.array(Period).describe("The sides of a comparison, all within `dated`"),
    added: Period.describe("By the days of their uploads"),
    pages: z.object({ from: z.int(), to: z.int() }).describe("Page -1 is the last"),
    section: z.string().describe("A number, or words of a heading"),
  })
  .partial();
export type Scope = z.infer<typeof Scope>;

const Bound = z.object({
  said: z.string().describe("As it was asked, such as `over £400`"),
  unit: z.string().nullable().describe("A sign, a word, or `money` for any currency"),
  tests: z.array(FigureTest),
});
export type Bound = z.infer<typeof Bound>;

export const Plan = z
  .object({
    by: z.enum(["rules", "model"]),
    read: z
      .enum(["best", "whole", "each", "table", "library", "nothing"])
      .describe(
        "The best passages, the whole scope, each matching document's best, a table's figures, the library's own facts, or nothing",
      ),
    wants: z.enum([
      "answer",
      "definition",
      "summary",
      "task",
      "count",
      "list",
      "mentions",
      "sum",
      "mean",
      "greatest",
      "least",
      "latest",
      "earliest",
      "compare",
      "pages",
      "greeting",
      "farewell",
    ]),
    queries: z.array(Query).describe("The question as typed comes first, or else the one that is asked again"),
    topic: z.array(z.string()).describe("The words that name the subject, apart from those that name the scope"),
    scope: Scope.describe("Always within the request's `filter`"),
    table: TableQuery.optional(),
    bound: Bound.optional().describe("What the figure of each matching document must keep to"),
    exclusive: z.boolean().describe("False when the scope only comes first, and the rest is searched too"),
    ambiguous: z.array(z.string()).describe("Names that fit several documents, which are all in scope"),
    missing: z.array(z.string()).describe("Names that fit no document"),
    follows: z
      .enum(["nothing", "subject", "answer"])
      .describe("What of the conversation the question leans on. `answer` asks for the last one again"),
  })
  .openapi("Plan");
export type Plan = z.infer<typeof Plan>;
