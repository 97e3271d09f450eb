import { z } from "@hono/zod-openapi";
import { TimeZone } from "./common.ts";

const Column = z.string().max(300);
const Amount = z.string().regex(/^-?\d{1,30}(\.\d{1,15})?$/);

export const FigureTest = z.object({ test: z.enum(["over", "atLeast", "under", "atMost", "equals"]), figure: Amount });
export type FigureTest = z.infer<typeof FigureTest>;

export const RowFilter = z.union([
  z.object({
    column: Column,
    test: z
      .enum(["is", "isNot", "has", "lacks"])
      .describe("The whole cell, or words in it. Case and accents don't count"),
    values: z.array(z.string().max(300)).min(1).max(50).describe("Any one of them"),
  }),
  z.object({ column: Column, ...FigureTest.shape }),
  z.object({ column: Column, test: z.literal("dated"), from: z.iso.date(), to: z.iso.date() }),
]);
export type RowFilter = z.infer<typeof RowFilter>;

export const TableQuery = z
  .object({
    documentId: z.string(),
    table: z.int().min(0).describe("Its place among the document's tables, from 0"),
    operation: z
      .enum(["count", "distinct", "sum", "mean", "median", "least", "greatest", "summary"])
      .describe("`summary` is the count, sum, mean, least and greatest together"),
    column: Column.optional().describe("What is computed over"),
    filters: z.array(RowFilter).max(20).describe("A row must pass them all"),
    groupBy: z.object({ column: Column, by: z.enum(["value", "month", "year"]) }).optional(),
    top: z
      .object({ end: z.enum(["greatest", "least"]), count: z.int().min(1).max(100) })
      .optional()
      .describe("Of the groups, or without them of the rows"),
    timeZone: TimeZone.optional().describe("Settles whether 04/05/2026 is in April, where the table doesn't"),
    unused: z.array(z.string()).describe("Words of the question that had no effect"),
    doubts: z.array(z.string()).describe("What else could have been meant"),
  })
  .openapi("TableQuery");
export type TableQuery = z.infer<typeof TableQuery>;

export const Computed = z
  .object({
    operation: z.string().describe("In words"),
    result: z.string(),
    rows: z.int().describe("How many went in"),
    input: z
      .object({ columns: z.array(z.string()), rows: z.array(z.array(z.string())) })
      .optional()
      .describe("The rows that went in, or the first of them"),
    groups: z
      .object({
        columns: z.tuple([z.string(), z.string()]).describe("What the labels and the results are"),
        count: z.int().describe("How many there are, which may be more than are listed"),
        rows: z.array(
          z.object({
            label: z.string(),
            result: z.string(),
            value: z.string().describe("The result as a plain decimal"),
            rows: z.int(),
          }),
        ),
      })
      .optional(),
    query: TableQuery.optional().describe("Present if the rows are a table's. `/api/documents/{id}/rows` takes it"),
  })
  .openapi("Computed");
export type Computed = z.infer<typeof Computed>;
