import type { RowFilter } from "../../../api/table.ts";
import type { Table } from "../../../tables/table.ts";
import type { Span } from "../../../text/cuts.ts";
import { isCalled } from "../../words/sheet-phrases.ts";
import { isMoney } from "./columns.ts";
import type { Asked } from "./operation.ts";
import type { Matching } from "./values.ts";

/**
 * A bank statement may have money in and money out in one column, told apart by their signs. What was spent at one shop
 * still takes in its refunds. A list of payments alone says nothing of what was earned.
 */
export function readFlow(
  { question, taken }: Matching,
  table: Table,
  asked: Asked,
  hasValues: boolean,
): { filters: RowFilter[]; unused: Span[] } {
  const column = table.column(asked.column);
  const income = taken.free(question.find("income"));
  const isOfSpending = taken.free(question.find("spending")).length > 0;
  if (column?.kind !== "figure" || isCalled(column.name, "income", "inflow")) return { filters: [], unused: [] };
  // "The value of the stock" is not its number of units.
  const isOfOthers = !isMoney(column) && table.columns.some((other) => other.kind === "figure" && isMoney(other));
  const money = taken
    .free(question.find("money"))
    .filter((phrase) => !/^(?:total|amount)/i.test(question.textOf(phrase)));
  if (isOfOthers) return { filters: [], unused: money };
  if (!column.isMostlyNegative)
    return { filters: [], unused: isCalled(table.grid.header.join(", "), "ledger") ? income : [] };
  const test = income.length > 0 ? "over" : isOfSpending && !hasValues ? "under" : undefined;
  return { filters: test ? [{ column: column.name, test, figure: "0" }] : [], unused: [] };
}
