import type { TableQuestion } from "./question.ts";
import type { TableReading } from "./reading.ts";

/** "And in the South?" changes what it names and keeps the rest. Null if it is about something else. */
export function continueReading(
  earlier: TableReading,
  question: TableQuestion,
  next: TableReading,
): TableReading | null {
  const hasNews = next.filters.length > 0 || next.operation || next.column || next.groupBy;
  const isLookUp = next.values.some(({ column, rows }) => column.isKey && rows === 1);
  const isOfDetail = !next.operation && (question.find("who").length > 0 || question.wording.has("asksDate"));
  if (!hasNews || isLookUp || isOfDetail || next.seeksOne || next.unused.length > 0) return null;

  const replaced = new Set([...next.filters.map(({ column }) => column), next.groupBy?.column]);
  const kept =
    question.wording.has("all") && !next.groupBy ? [] : earlier.filters.filter(({ column }) => !replaced.has(column));
  // A grouping is over once one of its groups is asked for, or another figure.
  const keepsGroups = !next.operation && !replaced.has(earlier.groupBy?.column);
  const asksAnew = next.operation !== undefined;
  const isOfColumn = next.isColumnNamed || !earlier.column || earlier.operation === "distinct";
  const operation = next.operation ?? (next.isColumnNamed && earlier.operation === "count" ? "sum" : earlier.operation);
  return {
    ...next,
    operation,
    column: operation === "count" ? undefined : isOfColumn ? (next.column ?? earlier.column) : earlier.column,
    filters: [...kept, ...next.filters],
    groupBy: next.groupBy ?? (keepsGroups ? earlier.groupBy : undefined),
    top: asksAnew ? next.top : keepsGroups || !earlier.groupBy ? earlier.top : undefined,
    used: [...earlier.used, ...next.used],
    values: [...earlier.values, ...next.values],
    doubts: [
      ...new Set([
        ...earlier.doubts,
        ...earlier.unused.map(({ text }) => `“${text}” couldn't be used.`),
        ...(isOfColumn ? next.doubts : []),
      ]),
    ],
  };
}
