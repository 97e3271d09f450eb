import type { Bound as PlannedBound } from "../../../api/plan.ts";
import type { FigureTest, RowFilter } from "../../../api/table.ts";
import type { Column } from "../../../tables/columns.ts";
import { type Figure, plain } from "../../../tables/decimal.ts";
import { readFigure } from "../../../tables/figures.ts";
import type { Table } from "../../../tables/table.ts";
import { overlaps, type Span } from "../../../text/cuts.ts";
import { isMonthName } from "../../../text/dates.ts";
import { tokensOf } from "../../words/tokens.ts";
import { chooseFigures } from "./columns.ts";
import { type TableQuestion, Taken } from "./question.ts";
import { type Matching, takeNot } from "./values.ts";

type Test = FigureTest["test"];
type Typed = Span & { figure: Figure };

const NUMBER =
  /(?<![\p{L}\p{N}/-])-?\p{Sc}?\d{1,15}(?:[.,']\d{1,15}|[ \u00a0\u202f]\d{3}(?!\d)){0,5}(?:k\b| million| ?[%\p{Sc}])?(?![\p{N}/-])/gu;
const SYMBOLS: Record<string, Test> = {
  ">": "over",
  ">=": "atLeast",
  "≥": "atLeast",
  "<": "under",
  "<=": "atMost",
  "≤": "atMost",
  "=": "equals",
};
const OPPOSITES = { over: "atMost", atLeast: "under", under: "atLeast", atMost: "over" } as const;
const YEAR = /^(?:19|20)\d\d$/;

/** "Over 1,500", "between 10 and 20", "5 or more", "quantity 3". */
export function takeBounds(matching: Matching, table: Table): RowFilter[] {
  const { question, taken } = matching;
  const numbers = numbersIn(question);
  return numbers.flatMap((number, at) => {
    if (taken.has(number)) return [];
    const bound = boundAt(matching, number, numbers[at + 1]);
    const column = bound && columnFor(matching, table, bound, number);
    if (!bound || !column) return [];
    taken.add(bound);
    for (const [, figure] of bound.tests) {
      if (column.isMostlyNegative && figure.units > 0n)
        matching.doubts.push(`Most figures in ${column.name} are negative, and they were compared with their signs.`);
    }
    return takeTests(matching, bound).map((test): RowFilter => ({ column: column.name, ...test }));
  });
}

/** The first bound of a question that ranges over documents, with the word for its unit. */
export function documentBound(question: TableQuestion): (Span & { bound: PlannedBound }) | null {
  const matching: Matching = { question, columns: [], taken: new Taken(), doubts: [] };
  const numbers = numbersIn(question);
  const [found] = numbers.flatMap((number, at) => boundAt(matching, number, numbers[at + 1]) ?? []);
  if (!found) return null;
  const sign = found.tests.find(([, { unit }]) => unit)?.[1].unit;
  const next = question.tokens.find(({ start }) => start === found.end + 1);
  const word = !sign && next && !question.isSlight(next) ? next : undefined;
  const isMoney = word && question.find("money").some((phrase) => overlaps(phrase, word));
  const tests = takeTests(matching, found);
  const spans = [found, ...matching.taken.spans, word ?? found];
  const span = { start: Math.min(...spans.map(({ start }) => start)), end: Math.max(...spans.map(({ end }) => end)) };
  return {
    ...span,
    bound: { said: question.textOf(span), unit: sign ?? (isMoney ? "money" : (word?.folded ?? null)), tests },
  };
}

/** Turned round if a "not" leads to the bound. */
function takeTests(matching: Matching, bound: Bound): FigureTest[] {
  const isNegated = bound.tests.length === 1 && bound.tests[0]?.[0] !== "equals" && takeNot(matching, bound);
  return bound.tests.map(([test, figure]) => ({
    test: isNegated && test !== "equals" ? OPPOSITES[test] : test,
    figure: plain(figure),
  }));
}

function numbersIn({ wording }: TableQuestion): Typed[] {
  const mark = wording.language === "english" ? "." : ",";
  return [...wording.text.matchAll(NUMBER)].flatMap(({ 0: text, index }): Typed[] => {
    const figure = readFigure(text, mark);
    return figure ? [{ start: index, end: index + text.length, figure }] : [];
  });
}

interface Bound extends Span {
  tests: [Test, Figure][];
}

function boundAt({ question, taken, columns }: Matching, number: Typed, next: Typed | undefined): Bound | null {
  const { text } = question.wording;
  const touches = (one: Span, other: Span): boolean =>
    one.end <= other.start && !text.slice(one.end, other.start).trim();
  const [lead] = taken
    .free(question.find("over", "atLeast", "under", "atMost", "between"))
    .filter((phrase) => touches(phrase, number));
  const bound = (span: Span, test: Test): Bound => ({ ...span, tests: [[test, number.figure]] });
  if (lead?.kind === "between") {
    const isOfDates = YEAR.test(question.textOf(number)) && next && YEAR.test(question.textOf(next));
    if (!next || isOfDates || !question.leadsTo(number, next)) return null;
    const [following] = tokensOf(text.slice(next.end));
    const isDay = following && (/^(?:st|nd|rd|th)$/.test(following.folded) || isMonthName(following.folded));
    return isDay
      ? null
      : {
          start: lead.start,
          end: next.end,
          tests: [
            ["atLeast", number.figure],
            ["atMost", next.figure],
          ],
        };
  }
  if (lead) return bound({ start: lead.start, end: number.end }, lead.kind as Test);
  const sign = /(?:[<>]=?|[≥≤=])(?= ?$)/.exec(text.slice(0, number.start));
  const symbol = sign && SYMBOLS[sign[0]];
  if (symbol) return bound({ start: sign.index, end: number.end }, symbol);
  const tail = question.find("orMore", "orLess").find((phrase) => question.leadsTo(number, phrase, 1));
  if (tail) {
    taken.add(tail);
    return bound(number, tail.kind === "orMore" ? "atLeast" : "atMost");
  }
  const isRank = question
    .find("greatest", "least")
    .some((phrase) => touches(phrase, number) || touches(number, phrase));
  const isLabelled = columns.some(
    (name) => name.column.kind === "figure" && (question.leadsTo(name, number) || touches(number, name)),
  );
  return isLabelled && !isRank && !YEAR.test(question.textOf(number)) ? bound(number, "equals") : null;
}

/** The column named just after the figure ("over 20 laps"), or before it, or else the one that fits its unit. */
function columnFor(matching: Matching, table: Table, bound: Bound, { figure }: Typed): Column | undefined {
  const { question, taken } = matching;
  const names = taken.free(matching.columns).filter(({ column }) => column.kind === "figure" || column.kind === "year");
  const isCounted = (name: Span): boolean => question.find("count").some((phrase) => question.leadsTo(phrase, name));
  const after = names.find(
    (name) => name.start >= bound.end && !question.textOf({ start: bound.end, end: name.start }).trim(),
  );
  const named = after ?? names.findLast((name) => question.leadsTo(name, bound, 1) && !isCounted(name));
  if (named) {
    // In "the total amount over 100", the column is also what is added up.
    if (!question.find("sum", "mean").some((phrase) => question.leadsTo(phrase, named))) taken.add(named);
    return named.column;
  }
  const byUnit = figure.unit && table.columns.filter(({ unit, kind }) => kind === "figure" && unit === figure.unit);
  if (byUnit && byUnit.length === 1) return byUnit[0];
  const unit = question.find("quantity").find((phrase) => question.leadsTo(bound, phrase));
  taken.add(unit);
  if (names[0]) return names[0].column;
  const isBare = !unit && !figure.unit && question.find("money", "spending", "income").length === 0;
  const [near, ...others] = table.columns.filter((column) => column.kind === "figure" && isInRange(column, figure));
  return isBare && near && others.length === 0 ? near : chooseFigures(matching, table, unit ? "quantity" : "money");
}

/** "Over 50" is an age, and not a salary. */
function isInRange({ examples, mark }: Column, figure: Figure): boolean {
  const sizes = examples.flatMap((example) => readFigure(example, mark) ?? []).map((some) => Number(plain(some)));
  const size = Number(plain(figure));
  return size >= Math.min(...sizes) / 2 && size <= Math.max(...sizes) * 2;
}
