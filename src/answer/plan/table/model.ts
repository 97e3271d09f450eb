import { z } from "zod";
import type { TableQuery } from "../../../api/table.ts";
import type { ChatModel, Message } from "../../../models/types.ts";
import type { Table } from "../../../tables/table.ts";
import { readJsonReply } from "../../../text/json-reply.ts";
import type { Asking } from "../../asking.ts";
import { fence, todayLine } from "../../prompt/messages.ts";
import { cutToTokens } from "../../prompt/window.ts";
import type { Offer } from "./claim.ts";
import { doubtOverOrder } from "./columns.ts";
import { chooseFilters, TESTS } from "./model-filters.ts";
import type { TableQuestion } from "./question.ts";

const BUDGET = { seconds: 5, usualTokens: 60 };
const MOST_TOKENS = { reply: 250, table: 900 };
const MOST = { columns: 40, filters: 8, exampleLength: 40, quotedLength: 80 };

// The schema only bounds the reply. A model never sees it, so every field and choice is named here.
const INSTRUCTIONS = `You choose how a program computes the answer from a table. Do not compute or answer. Reply in JSON:
operation: "count" of rows, "distinct" values, "sum", "mean", "median", "least" or "greatest" of a column, or "none" if the question \
asks for no such figure from this table.
column: the one to compute over.
filters: only those that the question states, each with column, test and value. The test is "is", "isNot" or "has" for text, \
"is", "over", "atLeast", "under" or "atMost" for figures, and "from" or "to" for dates. Spell values as the table does, and \
dates as YYYY-MM-DD.
Only if asked for: groupBy (a column), per ("month" or "year", for dates), and top (how many) with end ("greatest" or "least") \
to rank. To find which group has the most, group by it and rank its "sum" or "count".`;

const schemaFor = <Name extends z.ZodType<string>>(column: Name) =>
  z.object({
    operation: z.enum(["count", "distinct", "sum", "mean", "median", "least", "greatest", "none"]),
    column: column.nullish(),
    filters: z.array(z.object({ column, test: z.enum(TESTS), value: z.coerce.string() })).max(MOST.filters),
    groupBy: column.nullish(),
    per: z.enum(["month", "year"]).nullish(),
    top: z.int().min(0).max(100).nullish(),
    end: z.enum(["greatest", "least"]).nullish(),
  });
const Written = schemaFor(z.string());
type Written = z.infer<typeof Written>;

/** The model's choice. Null if it finds the question is not for this table; undefined if its reply is unusable or late. */
export async function queryByModel(
  asking: Asking,
  model: ChatModel,
  thread: TableQuestion[],
  offer: Offer,
  byRules: TableQuery,
): Promise<TableQuery | null | undefined> {
  const { table } = offer;
  const format = z.toJSONSchema(schemaFor(z.enum(table.columns.slice(0, MOST.columns).map(({ name }) => name))));
  const messages = promptFor(asking, thread, offer);
  const request = { model, messages, format, maxTokens: MOST_TOKENS.reply, signal: asking.signal };
  const written = readJsonReply(Written, await asking.services.models.assist(request, BUDGET));
  if (!written) return undefined;
  const { operation, per } = written;
  // A question whose every word fits the table is not given up on the model's word.
  if (operation === "none") return byRules.unused.length > 0 || byRules.operation === "summary" ? null : undefined;

  const column = operation === "count" ? undefined : table.column(written.column ?? undefined);
  if (operation !== "count" && (!column || (operation !== "distinct" && column.kind !== "figure"))) return undefined;
  const chosen = chooseFilters(table, written.filters, byRules.filters);
  if (!chosen) return undefined;
  const grouped = written.groupBy === column?.name ? undefined : table.column(written.groupBy ?? undefined);
  const query: TableQuery = {
    ...byRules,
    operation,
    column: column?.name,
    filters: chosen.filters,
    groupBy: grouped && { column: grouped.name, by: (grouped.kind === "date" && per) || "value" },
    top: grouped ? groupRanking(written) : rowRanking(written, byRules),
    doubts: chosen.dropped
      .map(({ column, value }) => `${column}: ${value}`.slice(0, MOST.quotedLength))
      .map((filter) => `The table has nothing like “${filter}”, so that wasn't applied.`),
  };
  query.doubts.push(...doubtsOverDates(table, query));
  // If nothing was made of the words that the rules couldn't use, they are still unused.
  const essence = ({ operation, column, filters, groupBy }: TableQuery): string =>
    JSON.stringify([operation, column, filters.length, groupBy]);
  return essence(query) === essence(byRules) ? query : { ...query, unused: [] };
}

const groupRanking = ({ operation, top, end }: Written): TableQuery["top"] =>
  top ? { count: top, end: end ?? (operation === "least" ? "least" : "greatest") } : undefined;

/** Models fill `top` and `end` unasked, which would turn a sum into its largest row, or the least into the greatest. */
function rowRanking({ operation, top }: Written, byRules: TableQuery): TableQuery["top"] {
  if (!top || top === 1 || operation === "count" || operation === "distinct") return undefined;
  if (operation === "least" || operation === "greatest") return { count: top, end: operation };
  return byRules.groupBy ? undefined : byRules.top;
}

/** The model can't tell the order of day and month any better than the rules can. */
function doubtsOverDates(table: Table, { filters, groupBy }: TableQuery): string[] {
  const used = [...filters.map(({ column }) => column), groupBy?.column];
  return table.columns
    .filter(({ name }) => used.includes(name))
    .flatMap((column) => doubtOverOrder(table, column) ?? []);
}

function promptFor({ today }: Asking, thread: TableQuestion[], { table, reading }: Offer): Message[] {
  const columns = table.columns.slice(0, MOST.columns).map((column) => {
    const mentioned = reading.values
      .filter((value) => value.column === column)
      .flatMap(({ values }) => [...values.values()]);
    const examples = [...new Set([...mentioned, ...column.examples])].slice(
      0,
      column.kind === "text" && !column.isKey ? 12 : 2,
    );
    return `${column.name} (${column.kind}): ${examples.map((example) => example.slice(0, MOST.exampleLength).toWellFormed()).join("; ")}`;
  });
  const questions = thread.map(
    ({ wording }, at) => `${at < thread.length - 1 ? "Earlier question" : "Question"}: ${wording.text}`,
  );
  const content = [
    todayLine(today),
    "The columns, with some of their values:",
    fence("notes", cutToTokens(columns.join("\n"), MOST_TOKENS.table)),
    ...questions,
  ];
  return [
    { role: "system", content: INSTRUCTIONS },
    { role: "user", content: content.join("\n") },
  ];
}
