import { z } from "zod";
import { RowFilter, type TableQuery } from "../../../api/table.ts";
import type { ChatModel, Message } from "../../../models/types.ts";
import { plain } from "../../../tables/decimal.ts";
import { readFigure } from "../../../tables/figures.ts";
import { testFor } from "../../../tables/filters.ts";
import type { Table } from "../../../tables/table.ts";
import type { Asking } from "../../asking.ts";
import { fence, todayLine } from "../../prompt/messages.ts";
import { cutToTokens } from "../../prompt/window.ts";
import type { Offer } from "./claim.ts";
import type { TableQuestion } from "./question.ts";

const BUDGET = { seconds: 5, usualTokens: 60 };
const MOST_TOKENS = { reply: 250, table: 900 };
const MOST = { columns: 40, filters: 8, exampleLength: 40 };

const INSTRUCTIONS = `You choose how a program computes the answer from a table. Do not compute or answer. Reply in JSON:
operation: "count" of rows, "distinct" values, "sum", "mean", "least" or "greatest" of a column, or "none" if the question \
asks for no such figure from this table.
column: the one to compute over.
filters: only those that the question states. Spell values as the table does, and dates as YYYY-MM-DD with "from" and "to".
Only if asked for: groupBy (a column), per ("month" or "year", for dates), and top with end ("greatest" or "least") to rank.`;

const TESTS = ["is", "isNot", "has", "over", "atLeast", "under", "atMost", "from", "to"] as const;

const schemaFor = <Name extends z.ZodType<string>>(column: Name) =>
  z.object({
    operation: z.enum(["count", "distinct", "sum", "mean", "least", "greatest", "none"]),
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
  const written = parse(await asking.services.models.assist(request, BUDGET));
  if (!written) return undefined;
  const { operation, per, top, end } = written;
  // A question whose every word fits the table is not given up on the model's word.
  if (operation === "none") return byRules.unused.length > 0 || byRules.operation === "summary" ? null : undefined;

  const column = operation === "count" ? undefined : table.column(written.column ?? undefined);
  if (operation !== "count" && (!column || (operation !== "distinct" && column.kind !== "figure"))) return undefined;
  const grouped = table.column(written.groupBy ?? undefined);
  const chosen = written.filters.map((filter) => knownFilter(table, filter));
  const dropped = written.filters
    .filter((_, at) => !chosen[at])
    .map(({ column, value }) => `${column}: ${value}`.slice(0, 80));
  const own = merged(chosen.flatMap((filter) => filter ?? []));
  // What the question names word for word stays, whatever the model overlooks.
  const kept = byRules.filters.filter(
    (filter) =>
      filter.test !== "has" &&
      ![...own].some(
        (other) =>
          other.column === filter.column ||
          JSON.stringify({ ...other, column: "" }) === JSON.stringify({ ...filter, column: "" }),
      ),
  );
  const query: TableQuery = {
    ...byRules,
    operation,
    column: column?.name,
    filters: [...kept, ...own],
    groupBy: grouped && { column: grouped.name, by: (grouped.kind === "date" && per) || "value" },
    top:
      top && (grouped || column)
        ? { count: top, end: end ?? (operation === "least" ? "least" : "greatest") }
        : undefined,
    doubts: dropped.map((filter) => `The table has nothing like “${filter}”, so that wasn't applied.`),
  };
  // If nothing was made of the words that the rules couldn't use, they are still unused.
  const essence = ({ operation, column, filters, groupBy }: TableQuery): string =>
    JSON.stringify([operation, column, filters.length, groupBy]);
  return essence(query) === essence(byRules) ? query : { ...query, unused: [] };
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

function parse(reply: string | null): Written | undefined {
  try {
    return reply ? Written.parse(JSON.parse(reply.slice(reply.indexOf("{"), reply.lastIndexOf("}") + 1))) : undefined;
  } catch {
    return undefined;
  }
}

/** Only a column that the table has, a test that suits it, and a value that some row holds. */
function knownFilter(table: Table, { column: name, test, value }: Written["filters"][number]): RowFilter | undefined {
  const column = table.column(name);
  const valid = (filter: object): RowFilter | undefined => RowFilter.safeParse({ column: name, ...filter }).data;
  if (!column || !value.trim()) return undefined;
  const [isLower, isUpper] = [test === "from" || test === "atLeast", test === "to" || test === "atMost"];
  if (column.kind === "date")
    return isLower || isUpper || test === "is"
      ? valid({ test: "dated", from: isUpper ? "1700-01-01" : value, to: isLower ? "2199-12-31" : value })
      : undefined;
  if (column.kind === "figure" || column.kind === "year") {
    const figure = readFigure(value);
    return figure
      ? valid({
          test: isLower ? "atLeast" : isUpper ? "atMost" : test === "is" ? "equals" : test,
          figure: plain(figure),
        })
      : undefined;
  }
  if (test !== "is" && test !== "isNot" && test !== "has") return undefined;
  const held = (["is", "has"] as const).slice(Number(test === "has")).find((way) => {
    const passes = testFor(table, [{ column: name, test: way, values: [value] }]);
    return table.rows().some((cells) => passes(cells));
  });
  return held && valid({ test: test !== "isNot" ? held : held === "is" ? "isNot" : "lacks", values: [value] });
}

/** Two values of one column are alternatives, and two ends of a period are one period. */
function merged(filters: RowFilter[]): RowFilter[] {
  return [...Map.groupBy(filters, ({ column, test }) => `${test} ${column}`).values()].flatMap((alike): RowFilter[] => {
    const [first] = alike;
    if (first && "values" in first)
      return [{ ...first, values: alike.flatMap((one) => ("values" in one ? one.values : [])) }];
    if (first?.test !== "dated") return alike;
    const periods = alike.filter((one) => one.test === "dated");
    const [from = first.from] = periods
      .map((one) => one.from)
      .sort()
      .reverse();
    const [to = first.to] = periods.map((one) => one.to).sort();
    return [{ ...first, from, to }];
  });
}
