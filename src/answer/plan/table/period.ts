import type { Period } from "../../../api/plan.ts";
import type { RowFilter } from "../../../api/table.ts";
import type { Column } from "../../../tables/columns.ts";
import { readDay } from "../../../tables/days.ts";
import { remembering } from "../../../tables/filters.ts";
import type { Table } from "../../../tables/table.ts";
import { locateDates } from "../../../text/dates.ts";
import { fold } from "../../../text/fold.ts";
import type { Asking } from "../../asking.ts";
import { addDays, FIRST_DAY, monthOf, periodOf } from "../../calendar.ts";
import { type NamedPeriod, readPeriod } from "../period.ts";
import { chooseDates } from "./columns.ts";
import type { TableQuestion } from "./question.ts";
import type { Matching } from "./values.ts";

const QUARTER = /\b(?:q([1-4])|(first|second|third|fourth) quarter)\b(?:,? (?:of |in )?((?:19|20)\d\d))?/i;
const ORDINALS = ["first", "second", "third", "fourth"];
const YEARS = /\b((?:19|20)\d\d) ?(?:and|to|or|[-–]) ?((?:19|20)\d\d)\b/;

/** The days that the question names, as a filter on the table's dates or years. */
export async function takePeriod(asking: Asking, matching: Matching, table: Table): Promise<RowFilter[]> {
  const { question, taken, columns } = matching;
  const years = table.columns.find(({ kind }) => kind === "year");
  if (!years && !table.columns.some(({ kind }) => kind === "date")) return [];
  // A column may be called "2024" or "March".
  const rest = question.wording.without(...taken.spans, ...columns.filter(({ column }) => column.kind === "figure"));
  const period =
    quarterIn(rest.text, asking.today) ??
    yearsIn(rest.text) ??
    (rest.has("since", "before") ? null : foreignMonthIn(question, rest.text)) ??
    (await readPeriod(rest, asking));
  if (!period) return [];
  const dates = chooseDates(matching, table);
  const { from, to } = period;
  if (dates) {
    taken.add(period);
    const typed = question.textOf(period);
    if (period.parts.length > 1 && /\b(?:and|or|vs|versus)\b/i.test(typed) && question.find("between").length === 0)
      matching.doubts.push(`“${typed}” was taken as one stretch of time.`);
    const lacksYear =
      !/\d{4}|\d[./]\d+[./]\d/.test(typed) &&
      !question.wording.only(period).has("year", "month", "week", "ago", "since", "before");
    const isNamed = /\p{L}/u.test(typed) && !/day|heute|gestern/i.test(typed);
    return [
      {
        column: dates.name,
        test: "dated",
        ...(lacksYear && isNamed ? latestWithRows(table, dates, { from, to }) : { from, to }),
      },
    ];
  }
  if (!years || !from.endsWith("-01-01") || !(to.endsWith("-12-31") || to === asking.today)) return [];
  taken.add(period);
  const [first, last] = [from.slice(0, 4), to.slice(0, 4)];
  if (first === last) return [{ column: years.name, test: "equals", figure: first }];
  const upper: RowFilter = { column: years.name, test: "atMost", figure: last };
  return from === FIRST_DAY ? [upper] : [{ column: years.name, test: "atLeast", figure: first }, upper];
}

function quarterIn(text: string, today: string): NamedPeriod | null {
  const found = QUARTER.exec(text);
  if (!found) return null;
  const [typed, digit, ordinal = "", year = today.slice(0, 4)] = found;
  const quarter = digit ? Number(digit) : ORDINALS.indexOf(ordinal.toLowerCase()) + 1;
  const month = (number: number): Period => periodOf(`${year}-${String(number).padStart(2, "0")}`);
  return {
    from: month(quarter * 3 - 2).from,
    to: month(quarter * 3).to,
    start: found.index,
    end: found.index + typed.length,
    parts: [],
  };
}

/** "In 2023 and 2025" is no stretch of time, so it isn't read as one. */
function yearsIn(text: string): NamedPeriod | null {
  const found = YEARS.exec(text);
  const [typed = "", first = "", last = ""] = found ?? [];
  const isStretch =
    first < last && (!/and|or/.test(typed) || /between/i.test(text) || Number(last) - Number(first) === 1);
  return found && isStretch
    ? { from: `${first}-01-01`, to: `${last}-12-31`, start: found.index, end: found.index + typed.length, parts: [] }
    : null;
}

/** Other languages' parsers read "März 2025" as the year alone. */
function foreignMonthIn({ isEnglish }: TableQuestion, text: string): NamedPeriod | null {
  const found = isEnglish ? null : /(\p{L}{3,}) (?:de )?((?:19|20)\d\d)\b/u.exec(text);
  const month = found && locateDates(fold(found[1] ?? ""))[0]?.readings[0]?.month;
  if (!found || !month || text.match(/\d+/g)?.length !== 1) return null;
  const period = periodOf(`${found[2]}-${String(month).padStart(2, "0")}`);
  return { ...period, start: found.index, end: found.index + found[0].length, parts: [] };
}

/** "In March" of last year's sheet means last year's March. */
function latestWithRows(table: Table, column: Column, period: Period): Period {
  const dayOf = remembering((cell) => readDay(cell, table.orderOf(column)));
  const [from, to] = [period.from.slice(4), period.to.slice(4)];
  const asked = period.from.slice(0, 4);
  if (asked !== period.to.slice(0, 4)) return period;
  const years = new Set<string>();
  for (const cells of table.rows()) {
    const day = dayOf(cells[column.at] ?? "");
    if (day && day.slice(4) >= from && day.slice(4) <= to) years.add(day.slice(0, 4));
  }
  const year = [...years].sort().findLast((some) => some <= asked) ?? [...years].sort()[0] ?? asked;
  const endsMonth = addDays(period.to, 1).endsWith("-01");
  const last = endsMonth ? monthOf(year + to).to : year + to;
  return { from: from === "-02-29" ? `${year}-02-28` : year + from, to: last };
}
