import type { RowFilter, TableQuery } from "../../../api/table.ts";
import type { Column } from "../../../tables/columns.ts";
import type { Operation } from "../../../tables/compute.ts";
import type { Table } from "../../../tables/table.ts";
import { contains, overlaps, type Span } from "../../../text/cuts.ts";
import { isCalled, type SheetKind, type SheetPhrase } from "../../words/sheet-phrases.ts";
import { chooseDates, chooseFigures, isMoney, settle } from "./columns.ts";
import type { ColumnMention } from "./mentions.ts";
import type { Matching } from "./values.ts";

/** What a question says to do. What it leaves open may come from the question before it. */
export type Asked = Partial<Omit<Operation, "filters">>;

type Grouping = NonNullable<TableQuery["groupBy"]>;

const MOST_RANKED = 100;

/** Reads the operation, its column and its grouping from the words that no filter has taken. */
export function readOperation(matching: Matching, table: Table, filters: RowFilter[]): Asked {
  const said = (...kinds: SheetKind[]): SheetPhrase | undefined => phrasesLeft(matching, ...kinds)[0];
  const extreme = said("greatest", "least");
  const ranked = extreme && takeRankCount(matching, extreme);
  const split = takeGrouping(matching, table) ?? (extreme ? undefined : comparedIn(filters));
  const [counting, averaging, adding] = [said("count"), said("mean"), said("sum")];
  const middle = said("median") ? "median" : "mean";
  const names = matching.taken.free(matching.columns);
  const figures = names.filter(({ column }) => column.kind === "figure");
  const named = (): Column | undefined => namedFigures(matching, figures);
  const measured = (): string | undefined =>
    (named() ?? chooseFigures(matching, table, said("quantity") ? "quantity" : "money"))?.name;

  if (extreme) {
    const end = extreme.kind === "least" ? "least" : "greatest";
    const groupBy = split ?? rankedGrouping(matching, table, extreme, names, Boolean(counting ?? averaging ?? adding));
    const isOfRows =
      counting ||
      (said("most") &&
        figures.length === 0 &&
        !said("money", "spending", "income", "quantity") &&
        namesRows(matching, extreme, groupBy));
    const column = groupBy && isOfRows && !(counting && figures.length > 0) ? undefined : measured();
    // What a bank statement shows as most negative is what was most spent.
    const isTurned = table.column(column)?.isMostlyNegative && !said("income") && said("spending", "row", "single");
    const meant = isTurned ? (end === "least" ? "greatest" : "least") : end;
    const top = { end: meant, count: ranked ?? 1 } as const;
    if (!groupBy && said("most") && !said("single") && !named() && !ranked)
      matching.doubts.push("Single rows were compared, since no column was found to add them up by.");
    if (!groupBy) return { operation: meant, column, ...(ranked && { top }) };
    // "The largest order in each region" is one figure for each.
    if (split && !ranked && !said("most")) return { operation: meant, column, groupBy };
    return { operation: !column ? "count" : averaging ? middle : "sum", column, groupBy, top };
  }
  // Of several conditions, it isn't known which make the whole and which the part.
  const share = filters.length === 1 && figures.length === 0 && !said("money", "spending", "income") && said("share");
  if (share) {
    matching.taken.add(share);
    return { operation: "count" };
  }
  if (averaging && !counting) return { operation: middle, column: measured(), groupBy: split };
  if (counting) return { ...readCount(matching, table, counting, names), groupBy: split };
  // "Total orders by region" counts only if there is nothing to add up.
  if (adding || said("howMuch", "spending", "income") || split) {
    const column = measured();
    const operation = column ? "sum" : "count";
    return {
      operation:
        adding || said("howMuch", "spending", "income") || figures.length > 0 || said("money") ? operation : undefined,
      column,
      groupBy: split,
    };
  }
  return { column: named()?.name };
}

/** A word within a column's name, as in "Max temp" or "Total price", asks for nothing if another does. */
function phrasesLeft({ question, taken, columns }: Matching, ...kinds: SheetKind[]): SheetPhrase[] {
  const free = taken.free(question.phrases);
  const isInName = (phrase: Span): boolean => columns.some((name) => name.share === 1 && contains(name, phrase));
  const operations = free.filter(({ kind }) => ["sum", "mean", "count", "greatest", "least"].includes(kind));
  const hasOwn = operations.some((phrase) => !isInName(phrase));
  // "Least expensive" has "least" in it, and "le moins cher" has "le moins".
  const isInLonger = (phrase: SheetPhrase): boolean =>
    operations.some((other) => other.kind !== phrase.kind && contains(other, phrase) && !contains(phrase, other));
  return free.filter(
    (phrase) =>
      kinds.includes(phrase.kind) &&
      !(operations.includes(phrase) && ((hasOwn && isInName(phrase)) || isInLonger(phrase))),
  );
}

/** "Total" may be a column's name, but beside another's it is only the operation. */
function namedFigures({ question, doubts }: Matching, names: ColumnMention[]): Column | undefined {
  const isVague = (name: Span): boolean =>
    question.find("sum", "count", "mean", "greatest", "least").some((phrase) => contains(phrase, name));
  const isGeneral = (name: Span): boolean => question.find("money").some((phrase) => contains(phrase, name));
  const tiers = [
    names.filter((name) => !isVague(name) && !isGeneral(name)),
    names.filter((name) => !isVague(name)),
    names.filter(({ share }) => share === 1),
  ];
  const best = tiers.find((tier) => tier.length > 0) ?? [];
  return settle(
    best.map(({ column }) => column),
    doubts,
  );
}

/** "How many laps" adds a column up, "how many customers" counts its values, and "how many orders" counts rows. */
function readCount(matching: Matching, table: Table, counting: Span, names: ColumnMention[]): Asked {
  const { question, taken } = matching;
  const skipped = (span: Span): number =>
    question.tokens.filter(
      (token) =>
        contains({ start: counting.end, end: span.start }, token) &&
        !question.isSlight(token) &&
        (taken.has(token) || question.find("filler", "sum").some((phrase) => contains(phrase, token))),
    ).length;
  const follows = (span: Span): boolean => question.leadsTo(counting, span, skipped(span));
  const counted = names.filter(follows);
  const figures = counted.filter(({ column }) => column.kind === "figure" && !isMoney(column));
  if (figures.length > 0) return { operation: "sum", column: namedFigures(matching, figures)?.name };
  const label = counted.find(({ column, share }) => (column.kind === "text" || column.kind === "code") && share === 1);
  if (label && !label.column.isKey) return { operation: "distinct", column: label.column.name };
  const hasQuantity = table.columns.some(({ kind, name }) => kind === "figure" && isCalled(name, "quantity"));
  const isOfThings =
    !label && !question.find("row").some(follows) && counted.length === 0 && question.find("trading").length > 0;
  if (hasQuantity && !label && (question.find("quantity").some(follows) || isOfThings))
    return { operation: "sum", column: chooseFigures(matching, table, "quantity")?.name };
  return { operation: "count" };
}

/** The 5 of "top 5" and the three of "the three largest". */
function takeRankCount({ question, taken }: Matching, extreme: Span): number | undefined {
  const digits = question.tokens
    .filter(({ folded }) => /^\d{1,3}$/.test(folded))
    .map((token) => ({ ...token, position: Number(token.folded) }));
  const spelt = question.wording.find("numbers").filter((phrase) => !/st$|nd$|rd$|th$/i.test(question.textOf(phrase)));
  const found = taken
    .free([...digits, ...spelt])
    .find((number) => (question.leadsTo(number, extreme) || question.leadsTo(extreme, number)) && number.position > 1);
  if (!found || found.position > MOST_RANKED) return undefined;
  taken.add(found);
  return found.position;
}

/** "By region", "per month", "monthly". */
function takeGrouping(matching: Matching, table: Table): Grouping | undefined {
  const { question, taken } = matching;
  const leads = taken.free(question.find("each"));
  const isLed = (span: Span): boolean => leads.some((lead) => question.leadsTo(lead, span));
  const name = taken.free(matching.columns).find((mention) => isLed(mention) && isLabel(mention.column));
  if (name) {
    taken.add(name);
    return { column: name.column.name, by: "value" };
  }
  return takeTimeGrouping(matching, table, (span) => isLed(span) || /ly$|lich|al$|el$/i.test(question.textOf(span)));
}

/** "The average per order" is of rows, since each has its own. */
const isLabel = ({ kind, isKey }: Column): boolean => kind !== "date" && kind !== "figure" && !isKey;

function takeTimeGrouping(matching: Matching, table: Table, fits: (span: Span) => boolean): Grouping | undefined {
  const { question, taken, columns } = matching;
  const unit = taken
    .free(question.find("day", "month", "year"))
    .find((phrase) => fits(phrase) && !columns.some((name) => name.column.kind === "figure" && overlaps(name, phrase)));
  const column = unit && chooseDates(matching, table);
  if (!unit || !column) return undefined;
  taken.add(unit);
  return { column: column.name, by: unit.kind === "month" || unit.kind === "year" ? unit.kind : "value" };
}

/** "North and South" are each given their own figure. */
function comparedIn(filters: RowFilter[]): Grouping | undefined {
  const several = filters.find((filter) => filter.test === "is" && filter.values.length > 1);
  return several && { column: several.column, by: "value" };
}

/** "Which region sold the most?" ranks regions. "Which customer placed the largest order?" ranks rows. */
function rankedGrouping(
  matching: Matching,
  table: Table,
  extreme: Span,
  names: ColumnMention[],
  isAggregate: boolean,
): Grouping | undefined {
  const { question } = matching;
  const isOfQuantity = question.find("most").some((phrase) => overlaps(phrase, extreme));
  const rowNames = [
    ...question.find("row"),
    ...names.filter(({ column }) => column.isKey && column.kind !== "figure" && column.kind !== "date"),
  ];
  const isOfRow = !isOfQuantity && rowNames.some((name) => question.leadsTo(extreme, name, 1));
  const isOfRate = names.some(({ column }) => column.kind === "figure" && isCalled(column.name, "rate"));
  const isOfDays = question.find("day").length > 0 && table.columns.some(({ kind, isKey }) => kind === "date" && isKey);
  if (question.find("single").length > 0 || (!isAggregate && (isOfRow || isOfRate || isOfDays))) return undefined;
  const label = names.find(({ column }) => isLabel(column));
  const person =
    question.find("who").length > 0 &&
    table.columns.find((column) => isLabel(column) && isCalled(column.name, "person"));
  const column = label?.column ?? person;
  return column ? { column: column.name, by: "value" } : takeTimeGrouping(matching, table, () => true);
}

/** Whether "the most" is followed by what the rows are, as in "the most orders". */
function namesRows({ question, columns }: Matching, extreme: Span, grouping: Grouping | undefined): boolean {
  const next = question.tokens.find(({ start }) => start >= extreme.end);
  const isGroup = next && columns.some((name) => name.column.name === grouping?.column && overlaps(name, next));
  return next !== undefined && !question.isSlight(next) && !isGroup && !/^(?:overall|altogether)$/.test(next.folded);
}
