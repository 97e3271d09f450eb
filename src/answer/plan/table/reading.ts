import type { RowFilter } from "../../../api/table.ts";
import type { Table } from "../../../tables/table.ts";
import { overlaps, type Span } from "../../../text/cuts.ts";
import type { Asking } from "../../asking.ts";
import { runAt, type Token, tokensOf } from "../../words/tokens.ts";
import { takeBounds } from "./bounds.ts";
import { readFlow } from "./flow.ts";
import { findColumns, findValues, type ValueMention } from "./mentions.ts";
import { type Asked, readOperation } from "./operation.ts";
import { takePeriod } from "./period.ts";
import { type TableQuestion, Taken } from "./question.ts";
import { type Matching, takeFlags, takeValues, valueFilters } from "./values.ts";

/** What one question means for one table. */
export interface TableReading extends Asked {
  filters: RowFilter[];
  values: ValueMention[];
  /** The words that the table accounts for, and those that it doesn't. */
  used: Token[];
  unused: (Span & { text: string })[];
  isColumnNamed: boolean;
  /** Whether a word of the table's name was used. */
  isNamed: boolean;
  /** Whether any word is the table's own: its name, a column's or a value. */
  isAnchored: boolean;
  /** Whether it asks for the latest or the first of something, which is one row or one document. */
  seeksOne: boolean;
  doubts: string[];
}

/** Each reader takes the words that it understands, the surest first, so "Under Armour" is no comparison. */
export async function readAgainst(
  asking: Asking,
  question: TableQuestion,
  table: Table,
  path: string,
): Promise<TableReading> {
  const taken = new Taken();
  const file = fileNameIn(question, path);
  taken.add(file);
  const columns = taken.free(findColumns(question, table));
  const matching: Matching = { question, columns, taken, doubts: [] };
  const mentions = findValues(question, table);
  const hasLetters = (span: Span): boolean => /\p{L}/u.test(question.textOf(span));
  const isSure = (mention: ValueMention): boolean =>
    hasLetters(mention) &&
    (mention.isWhole || question.subjects.filter((token) => overlaps(token, mention)).length > 1);

  const values = takeValues(matching, mentions.filter(isSure));
  const bounds = takeBounds(matching, table);
  const period = await takePeriod(asking, matching, table);
  const { heading, caption } = table.grid;
  const naming = taken
    .free(question.foundIn(`${path} ${heading} ${caption}`))
    .filter((token) => !question.isSlight(token));
  const isLeft = (mention: ValueMention): boolean =>
    mention.isWhole || !naming.some((token) => overlaps(token, mention));
  values.push(...takeValues(matching, mentions.filter(isLeft)));
  const filters = [...valueFilters(matching, values), ...takeFlags(matching), ...bounds, ...period];
  const said = readOperation(matching, table, filters);
  // "Which orders are over 500?" asks for the rows.
  const asked: Asked =
    !said.operation && bounds.length > 0 && question.find("detail").length > 0 ? { operation: "count" } : said;

  const flow = readFlow(matching, table, asked, values.length > 0);
  filters.push(...flow.filters);

  // "How many orders have a discount?" names a column that a count of rows makes no use of.
  const inUse = new Set([...filters.map(({ column }) => column), asked.groupBy?.column]);
  const idle = taken
    .free(columns)
    .filter(
      (name) =>
        asked.operation === "count" &&
        name.share === 1 &&
        !inUse.has(name.column.name) &&
        (name.column.kind === "figure" || !name.column.isKey) &&
        !naming.some((token) => overlaps(token, name)) &&
        !question.find("sum", "count", "row").some((phrase) => overlaps(phrase, name)),
    );
  taken.add(...columns.filter((name) => !idle.includes(name)), ...naming);
  const used = question.tokens.filter((token) => taken.has(token) && !question.isSlight(token));
  const conditions = question.find("not", "vague", "over", "under", "atLeast", "atMost", "between", "orMore", "orLess");
  const times = [...question.wording.find("since", "before", "week", "weekend"), ...question.find("month", "year")];
  const ranks = question.wording.find("numbers").filter(({ position }) => position > 1);
  const comparing = asked.groupBy ? question.wording.find("compare") : [];
  const isIdle = (span: Span): boolean =>
    comparing.some((phrase) => overlaps(phrase, span)) ||
    (asked.groupBy !== undefined && /^(?:both|than)$/i.test(question.textOf(span))) ||
    (period.length > 0 && /^(?:over|between|year|month)$/i.test(question.textOf(span)));
  const unused = taken
    .free([...question.subjects, ...conditions, ...times, ...ranks, ...flow.unused, ...idle])
    .filter((span) => !isIdle(span));
  const seeksOne = taken.free(question.wording.find("latest", "earliest")).length > 0;
  const isNamed = file !== undefined || naming.some((token) => question.subjects.includes(token));
  const isAnchored = file !== undefined || naming.length + columns.length + values.length > 0;
  return {
    ...asked,
    filters,
    values,
    used,
    unused: joined(question, unused).map((span) => ({ ...span, text: question.textOf(span) })),
    isColumnNamed: columns.some(({ column }) => column.name === asked.column),
    isNamed,
    isAnchored,
    seeksOne,
    doubts: [...new Set(matching.doubts)],
  };
}

function fileNameIn({ tokens }: TableQuestion, path: string): Span | undefined {
  const forms = [path, path.slice(path.lastIndexOf("/") + 1)].map((form) => tokensOf(form).map(({ folded }) => folded));
  return forms.flatMap((words) => tokens.flatMap((_, at) => runAt(tokens, at, words) ?? []))[0];
}

/** Neighbours are said together, as in "over 1,500". */
function joined(question: TableQuestion, spans: Span[]): Span[] {
  const runs: Span[] = [];
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    const last = runs.at(-1);
    if (last && /^(?:[.,'-]| ?\p{Sc}?)$/u.test(question.textOf({ start: last.end, end: start })))
      last.end = Math.max(last.end, end);
    else runs.push({ start, end });
  }
  return runs;
}
