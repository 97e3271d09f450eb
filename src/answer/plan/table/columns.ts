import type { Column } from "../../../tables/columns.ts";
import type { Table } from "../../../tables/table.ts";
import { isCalled } from "../../words/sheet-phrases.ts";
import type { Matching } from "./values.ts";

export type Sense = "money" | "quantity";

export const isMoney = ({ name, unit }: Column): boolean =>
  /\p{Sc}|^[A-Z]{3}$|^kr$/u.test(unit ?? "") || isCalled(name, "money", "spending", "income", "outflow", "inflow");

/** The column of figures that a question means without naming it. If others fit as well, that is noted as a doubt. */
export function chooseFigures({ question, taken, doubts }: Matching, table: Table, sense: Sense): Column | undefined {
  const flows = question
    .find("spending", "income")
    .flatMap(({ kind }) => [kind, kind === "income" ? "inflow" : "outflow"] as const);
  const isOfPrice = question.find("rate").length > 0;
  const figures = table.columns.filter(({ kind }) => kind === "figure");
  for (const phrase of question.find("distance", "duration", "age")) {
    const fitting = figures.filter(({ name }) => isCalled(name, phrase.kind));
    if (fitting.length === 0) continue;
    taken.add(phrase);
    return settle(fitting, doubts);
  }
  const fitOf = (column: Column): number => {
    if (sense === "quantity")
      return isCalled(column.name, "quantity") && !isCalled(column.name, "rate") ? 2 : -Number(isMoney(column));
    if (flows.length > 0 && isCalled(column.name, ...flows)) return 4;
    if (isCalled(column.name, "rate")) return isOfPrice ? 4 : 1;
    if (isCalled(column.name, "money")) return 3;
    return isMoney(column) ? 2 : isCalled(column.name, "distance", "duration", "quantity") ? 0.5 : 0;
  };
  const best = Math.max(...figures.map(fitOf));
  return settle(
    figures.filter((column) => fitOf(column) === best),
    doubts,
  );
}

/** Of columns that fit equally, the last is the likeliest to be the one that the others lead up to. */
export function settle(columns: Column[], doubts: string[]): Column | undefined {
  const chosen = columns.at(-1);
  const others = [...new Set(columns)].filter((column) => column !== chosen).slice(0, 4);
  if (chosen && others.length > 0)
    doubts.push(`${chosen.name} was used, but ${others.map(({ name }) => name).join(" or ")} could be meant.`);
  return chosen;
}

/** The named column of dates, or else the first. */
export function chooseDates({ columns, taken, doubts }: Matching, table: Table): Column | undefined {
  const named = columns.filter(({ column }) => column.kind === "date");
  taken.add(...named.filter(({ share }) => share === 1));
  const fitting =
    named.length > 0 ? named.map(({ column }) => column) : table.columns.filter(({ kind }) => kind === "date");
  const chosen = settle(fitting.toReversed(), doubts);
  const doubt = chosen && doubtOverOrder(table, chosen);
  if (doubt) doubts.push(doubt);
  return chosen;
}

export function doubtOverOrder({ usualOrder }: Table, { kind, order, name }: Column): string | undefined {
  if (kind !== "date" || order !== "either") return undefined;
  const first = usualOrder === "dayFirst" ? "day" : "month";
  return `The dates in ${name} could be read either way, and the ${first} was taken to come first.`;
}
