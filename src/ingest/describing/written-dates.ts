import { locateDates, monthByPrefix } from "../../text/dates.ts";
import { fold } from "../../text/fold.ts";
import { calendarDate } from "../../text/stated-date.ts";

/** A date that a document may have. */
export interface Candidate {
  /** Each is `YYYY`, `YYYY-MM`, `YYYY-MM-DD` or an instant. `04/05/2026` has two. */
  readings: string[];
  written: string;
}

export interface PlacedDate extends Candidate {
  before: string;
  after: string;
}

const YEARS = { first: 1800, last: 2099 };

/** Folds a text, and spells out the short forms that would be too risky to look for in prose. */
export const normalise = (text: string): string =>
  fold(text)
    .replace(/[^\S\n]/g, " ")
    .replace(/(?<![\d.])(\d{4}|\d\d?)\. (\d\d?)\. (\d{4}|\d\d?)(?!\d)/g, "$1.$2.$3")
    .replace(
      /(?<![\d./])(\d\d\.\d\d\.|\d\d?\/\d\d?\/|\d\d?-\p{L}{3}-)(\d\d)(?![./]?\d)/gu,
      (_, start: string, year: string) => `${start}${Number(year) < 70 ? 20 : 19}${year}`,
    )
    .replace(
      /(?<!\d)(\d\d?)\.?[ -](\p{L}{3,5})\.?[ -](\d{4})(?!\d)/gu,
      (written, day: string, name: string, year: string) => {
        const month = monthByPrefix(name);
        return month ? `${year}-${month}-${day}` : written;
      },
    );

/** The dates that have a year, in a text that has been through `normalise`. */
export function writtenDates(text: string): PlacedDate[] {
  if (!/\d{4}/.test(text)) return [];
  const dates = locateDates(text);
  // One date that can only be read one way shows how the writer orders the others.
  const orders = new Set(
    dates.flatMap(({ text: written, readings: [only, other] }) =>
      /^\d\d?[/-]\d\d?[/-]/.test(written) && only && !other ? Number.parseInt(written, 10) === only.day : [],
    ),
  );
  return dates.flatMap(({ text: written, start, readings: all }) => {
    // Nobody writes the month first with dots.
    const isDayFirst = written.includes(".") || (orders.size === 1 ? orders.has(true) : undefined);
    const possible = all.length === 2 && isDayFirst !== undefined ? all.toSpliced(isDayFirst ? 1 : 0, 1) : all;
    // Hungarian puts the year first, and so do people who want their files sorted.
    const leading = all[0]?.year === undefined ? /(?<!\d)\d{4}\.? $/.exec(text.slice(0, start)) : null;
    const readings = possible.flatMap(({ year = Number.parseInt(leading?.[0] ?? "", 10), month, day }) =>
      year >= YEARS.first && year <= YEARS.last ? (calendarDate(year, month, day) ?? []) : [],
    );
    const [before, after] = [text.slice(0, leading?.index ?? start), text.slice(start + written.length)];
    return readings.length > 0 ? { readings: [...new Set(readings)], written, before, after } : [];
  });
}
