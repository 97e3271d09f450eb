import { revisionOf } from "../../../chunk-id.ts";
import type { Table } from "../../../tables/table.ts";
import { overlaps } from "../../../text/cuts.ts";
import { type Evidence, reaches } from "../../gather/evidence.ts";
import type { SourcePassage } from "../../passages/index.ts";
import { isCalled } from "../../words/sheet-phrases.ts";
import type { Token } from "../../words/tokens.ts";
import type { Candidate } from "./candidates.ts";
import type { TableQuestion } from "./question.ts";
import type { TableReading } from "./reading.ts";

/** One way to answer a question from a table. */
export interface Offer {
  document: Candidate;
  table: Table;
  reading: TableReading;
}

/** So many rows of one value are a record of it, and no passage could hold them all. */
const MANY_ROWS = 10;
const RIVALS = 5;
/** How many more of a question's words may be strange to a table than fit it, at the very most. */
const MOST_STRANGERS = 2;

const looksLikeRows = ({ text }: SourcePassage): boolean => (text.match(/\|.*\n/g)?.length ?? 0) >= 3;

export const asksForFigure = (question: TableQuestion): boolean =>
  question.find("sum", "mean", "count", "greatest", "least", "howMuch", "share", "spending", "income").length > 0;

/** Whether a table is worth a look. It costs no I/O, and turns most questions away. */
export function couldCompute(question: TableQuestion, { passages: [best] }: Evidence): boolean {
  if (asksForFigure(question)) return true;
  const hasCondition =
    question.find("over", "under", "atLeast", "atMost", "between").length > 0 && /\d/.test(question.wording.text);
  const isSplit =
    (question.find("each").length > 0 || question.wording.has("compare")) &&
    question.find("money", "quantity", "distance", "duration").length > 0;
  return isSplit || (best !== undefined && looksLikeRows(best) && (hasCondition || !asksForDetail(question)));
}

/** "Which customer…", "who…", "when…": these are answered by reading a row. */
const asksForDetail = (question: TableQuestion): boolean =>
  question.find("who", "detail").length > 0 || question.wording.has("asksDate");

/**
 * Whether the question is one for this table, and not for one of its rows or for another document. If too many of its
 * words are strange to the table, only the model can make it one.
 */
export function claimOf(question: TableQuestion, offer: Offer, found: Evidence): "rules" | "model" | null {
  const { document, table, reading } = offer;
  const { used, unused, values } = reading;
  const fit: Fit = {
    subjects: question.subjects.filter((token) => used.includes(token)),
    strangers: question.subjects.filter(
      (token) => unused.some((span) => overlaps(span, token)) && /\p{L}/u.test(token.folded),
    ),
    rows: Math.min(table.grid.lines, ...values.map((value) => value.rows)),
  };
  if (seeksOneRow(reading, fit) || !isOfFigures(question, reading, fit)) return null;
  if (!document.isChosen && (!isAnchored(question, offer, fit) || isOutdone(question, offer, found, fit))) return null;
  const { length: strangers } = fit.strangers;
  if (strangers === 0) return "rules";

  const isLeading = found.passages[0]?.documentId === document.id;
  if (!reading.operation) return !question.isEnglish && isLeading ? "rules" : null;
  // The model can read a short table whole.
  if (table.grid.lines < 2 * MANY_ROWS) return null;
  // Another language's verbs aren't listed, so more of its words go unused.
  const allowance = document.isChosen ? MOST_STRANGERS : question.isEnglish ? -1 : Number(isLeading);
  if (strangers <= used.length + allowance) return "rules";
  const isFound = found.passages.slice(0, RIVALS).some(({ documentId }) => documentId === document.id);
  return isFound && strangers <= used.length + MOST_STRANGERS ? "model" : null;
}

function seeksOneRow({ seeksOne, operation, filters, values, groupBy, unused }: TableReading, { rows }: Fit): boolean {
  const isNegated = filters.some(({ test }) => test === "isNot" || test === "lacks");
  const countsRows = operation === "count" && unused.length === 0 && !values.some(({ column }) => column.isKey);
  return seeksOne || (rows <= 1 && values.length > 0 && !isNegated && !groupBy && !countsRows);
}

/** With no word for an operation, it takes a bound, or many rows and a word for their figures, or another language. */
function isOfFigures(question: TableQuestion, reading: TableReading, { rows }: Fit): boolean {
  const { operation, filters, values, column, groupBy, isColumnNamed } = reading;
  const namesFigures = isColumnNamed || question.find("money", "quantity").length > 0;
  // "How much is Netflix?" asks for a price, and not for all that was ever paid.
  if (operation === "sum" && question.isEnglish && values.length > 0)
    return namesFigures || question.find("count").length > 0 || isFirm(question, reading);
  if (operation || filters.some((filter) => "figure" in filter && filter.test !== "equals")) return true;
  const isForeign = !question.isEnglish && values.some(({ isWhole }) => isWhole);
  return (
    rows >= MANY_ROWS &&
    (isForeign || groupBy !== undefined || ((namesFigures || column !== undefined) && filters.length > 0))
  );
}

/** "How much did we spend in May?" has no word of any table, and yet a bank statement answers it. */
function isAnchored(question: TableQuestion, { document, table, reading }: Offer, { subjects }: Fit): boolean {
  if (reading.unused.length > 0) return reading.isAnchored && subjects.length > 0;
  const isLedger = isCalled([document.path, ...table.grid.header].join(" "), "ledger");
  return reading.isAnchored || (isLedger && question.find("spending", "income").length > 0);
}

const isOfRecord = (question: TableQuestion): boolean =>
  question.wording.has("past") || question.find("row", "record").length > 0;

/** Whether it plainly asks about many rows. "How much do I pay each month?" asks for a rule. */
function isFirm(question: TableQuestion, { groupBy, operation, filters }: TableReading): boolean {
  if (question.find("sum", "mean", "greatest", "least").length > 0 || isOfRecord(question)) return true;
  const isShaped = groupBy !== undefined || operation === "count" || filters.length > 1;
  return isShaped && question.find("rule").length === 0;
}

interface Fit {
  subjects: Token[];
  strangers: Token[];
  rows: number;
}

/** A bank statement has rows for the rent, but "How much is the rent?" is answered by the lease. */
function isOutdone(question: TableQuestion, { document, reading }: Offer, found: Evidence, fit: Fit): boolean {
  const { subjects, strangers, rows } = fit;
  const rivals = found.passages
    .filter((passage) =>
      revisionOf(passage.chunkId) !== document.revision
        ? !looksLikeRows(passage) || strangers.length > 0
        : !looksLikeRows(passage) && !document.isSheet,
    )
    .slice(0, RIVALS);
  const operations = question.find("sum", "mean", "greatest", "least");
  return rivals.some((passage) => {
    const shown = question.foundIn(`${passage.path} ${passage.heading ?? ""} ${passage.text}`);
    const covered = [...subjects, ...strangers].filter((token) => shown.includes(token));
    if (strangers.some((token) => shown.includes(token))) return covered.length >= subjects.length;
    if (covered.length < subjects.length || !reaches(found.strength, "weak")) return false;
    if (!isFirm(question, reading)) return subjects.length > 0;
    const isAhead = passage === found.passages[0];
    // "The maximum" and "the total" may be what a document itself calls a figure.
    const isQuoted =
      operations.length > 0 &&
      operations.every((phrase) => shown.some((token) => overlaps(phrase, token) && !question.isSlight(token)));
    const hasAll = reading.used.every((token) => shown.includes(token));
    if (!isAhead || !hasAll) return false;
    if (rows < MANY_ROWS) return isQuoted || reading.values.length > 0;
    const isUnspecific = reading.values.length === 0 && !reading.isNamed;
    return isQuoted && (isUnspecific || (!isOfRecord(question) && reading.operation !== "sum"));
  });
}
