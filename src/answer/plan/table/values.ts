import type { RowFilter } from "../../../api/table.ts";
import type { Column } from "../../../tables/columns.ts";
import { keyOf } from "../../../tables/filters.ts";
import { contains, overlaps, type Span } from "../../../text/cuts.ts";
import { IS_CJK } from "../../../text/words.ts";
import { isCalled } from "../../words/sheet-phrases.ts";
import type { ColumnMention, ValueMention } from "./mentions.ts";
import type { TableQuestion, Taken } from "./question.ts";

/** A question beside one table, and what has been made of it so far. */
export interface Matching {
  question: TableQuestion;
  columns: ColumnMention[];
  taken: Taken;
  doubts: string[];
}

const MOST_VALUES = 50;

/** Takes the mentions that can be believed, each word for one of them. */
export function takeValues(matching: Matching, mentions: ValueMention[]): ValueMention[] {
  const { question, taken, doubts } = matching;
  const credible = mentions.filter((mention) => isCredible(matching, mention));
  return credible.flatMap((first) => {
    if (taken.has(first)) return [];
    const rivals = credible.filter(
      ({ start, end, isWhole }) => start === first.start && end === first.end && isWhole === first.isWhole,
    );
    const named = rivals.find((rival) => labelOf(matching, rival));
    const chosen = named ?? first;
    const other = rivals.find(({ column }) => column !== chosen.column);
    if (other && !named)
      doubts.push(`“${question.textOf(chosen)}” is also in ${other.column.name}, which wasn't used.`);
    taken.add(chosen, labelOf(matching, chosen));
    return chosen;
  });
}

/** The column's name beside its value, as in "the North region" or "status is open". */
function labelOf({ question, columns }: Matching, value: ValueMention): Span | undefined {
  const own = columns.filter(({ column }) => column === value.column);
  const beside = own.find((name) => question.leadsTo(name, value) || question.leadsTo(value, name));
  // Columns may be called "From" and "To".
  const before = question.tokens.findLast(({ end }) => end <= value.start);
  return beside ?? (before?.folded === keyOf(value.column.name) ? before : undefined);
}

function isCredible(matching: Matching, value: ValueMention): boolean {
  const { question, columns } = matching;
  const typed = question.textOf(value);
  const isLabelled = labelOf(matching, value) !== undefined;
  // "Open" is the status as it is spelt, and only a form of the column Opened.
  const isName = (name: ColumnMention): boolean =>
    !value.isWhole ||
    (name.share === 1 &&
      (!value.values.has(keyOf(typed)) || keyOf(name.column.name).split(" ").includes(keyOf(typed))));
  if (columns.some((name) => contains(name, value) && isName(name))) return false;
  if (!/\p{L}/u.test(typed))
    return value.isWhole && (isLabelled || (value.column.isKey && !/^(?:19|20)\d\d$|^\d{1,3}$/.test(typed)));
  const hasSubject = question.subjects.some((token) => overlaps(token, value));
  if (!value.isWhole) return hasSubject && typed.length > 1;
  if (hasSubject || (typed.length > 1 && IS_CJK.test(typed))) return true;
  // "US" and "IT" are values only as the table spells them. "Paid" and "Expense" may be both a value and a way to ask.
  const words = question.tokens.filter((token) => overlaps(token, value));
  const isAsSpelt =
    value.start > 0 && typed !== "I" && typed !== typed.toLowerCase() && [...value.values.values()].includes(typed);
  if (words.every((token) => question.isSlight(token)))
    return isAsSpelt || (isLabelled && /^(?:yes|no|other)$/i.test(typed));
  const asks = question.find("sum", "mean", "count", "greatest", "least", "not", "month", "year", "row", "filler");
  return isAsSpelt || isLabelled || !asks.some((phrase) => contains(phrase, value));
}

/** Several values of one column are alternatives. "Not" turns round the value after it, and those listed with that. */
export function valueFilters(matching: Matching, mentions: ValueMention[]): RowFilter[] {
  const inOrder = mentions.toSorted((a, b) => a.start - b.start);
  const negated = new Set<ValueMention>();
  for (const [at, mention] of inOrder.entries()) {
    const previous = inOrder[at - 1];
    const isListed = previous?.column === mention.column && matching.question.leadsTo(previous, mention);
    if (takeNot(matching, mention) || (isListed && negated.has(previous))) negated.add(mention);
  }
  return [...Map.groupBy(inOrder, (mention) => `${mention.column.at} ${negated.has(mention)}`).values()].flatMap(
    (some) => {
      const [first] = some;
      if (!first) return [];
      const [yes, no] = some.every(({ isWhole }) => isWhole) ? (["is", "isNot"] as const) : (["has", "lacks"] as const);
      const values = some.flatMap((mention) => [...mention.values.values()]).slice(0, MOST_VALUES);
      return { column: first.column.name, test: negated.has(first) ? no : yes, values };
    },
  );
}

export function takeNot({ question, taken }: Matching, span: Span): boolean {
  const skipped = (not: Span): number =>
    question.tokens.filter(
      (token) =>
        contains({ start: not.end, end: span.start }, token) &&
        !question.isSlight(token) &&
        question.find("filler", "spending").some((phrase) => contains(phrase, token)),
    ).length;
  const not = taken.free(question.find("not")).findLast((phrase) => question.leadsTo(phrase, span, skipped(phrase)));
  taken.add(not);
  return not !== undefined;
}

/** "How many are paid?" of a column Paid that holds yes and no. */
export function takeFlags(matching: Matching): RowFilter[] {
  const yeses = ({ examples }: Column): string[] =>
    examples.filter((value) => !value.includes(" ") && isCalled(value, "yes"));
  return matching.taken.free(matching.columns).flatMap((mention) => {
    const { column, share } = mention;
    const isGrouping = matching.question.find("each").some((each) => matching.question.leadsTo(each, mention));
    if (column.kind !== "text" || share < 1 || column.examples.length > 4 || yeses(column).length === 0 || isGrouping)
      return [];
    matching.taken.add(mention);
    return { column: column.name, test: takeNot(matching, mention) ? "isNot" : "is", values: yeses(column) };
  });
}
