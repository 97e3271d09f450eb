import type { Period } from "../api/plan.ts";
import type { DayOrder } from "../tables/days.ts";
import { firstIndex } from "../text/cuts.ts";

// A day is written YYYY-MM-DD, so days compare as texts.

const DAY_MS = 86_400_000;
const formats = new Map<string, Intl.DateTimeFormat>();

function formatIn(timeZone: string): Intl.DateTimeFormat {
  // Canadian English writes a day in the ISO order.
  const format = formats.get(timeZone.toLowerCase()) ?? new Intl.DateTimeFormat("en-CA", { timeZone });
  formats.set(timeZone.toLowerCase(), format);
  return format;
}

export const dayIn = (timeZone: string, instant: Date): string => formatIn(timeZone).format(instant);

/** Where 4/5 is the fifth of April. The rest of the Americas put the day first. */
const MONTH_FIRST = ["US", "CA", "PR", "PH"];

export function usualOrderIn(timeZone: string): DayOrder {
  const zone = formatIn(timeZone).resolvedOptions().timeZone;
  const isIn = (region: string): boolean => new Intl.Locale("und", { region }).getTimeZones()?.includes(zone) ?? false;
  return MONTH_FIRST.some(isIn) ? "monthFirst" : "dayFirst";
}

/** A document's own date as the asker's calendar has it. Only an instant depends on the zone. */
export const localDate = (date: string, timeZone: string): string =>
  date.includes("T") ? dayIn(timeZone, new Date(date)) : date;

/** The instant at which a day begins in a zone. */
export function startOf(day: string, timeZone: string): string {
  // Every zone is a whole number of quarter hours from UTC, and less than 15 hours.
  const quarter = (index: number): Date => new Date(Date.parse(day) + (index - 60) * 900_000);
  return quarter(firstIndex(120, (index) => dayIn(timeZone, quarter(index)) >= day)).toISOString();
}

export const addDays = (day: string, days: number): string =>
  new Date(Date.parse(day) + days * DAY_MS).toISOString().slice(0, 10);

export const daysIn = ({ from, to }: Period): number => (Date.parse(to) - Date.parse(from)) / DAY_MS + 1;

/** From Monday to Sunday. */
export function weekOf(day: string): Period {
  const from = addDays(day, -((new Date(day).getUTCDay() + 6) % 7));
  return { from, to: addDays(from, 6) };
}

export function monthOf(day: string): Period {
  const from = `${day.slice(0, 7)}-01`;
  return { from, to: addDays(`${addDays(from, 31).slice(0, 7)}-01`, -1) };
}

export const yearOf = (day: string): Period => ({ from: `${day.slice(0, 4)}-01-01`, to: `${day.slice(0, 4)}-12-31` });

/** The days that a year, a month or a day covers. */
export function periodOf(date: string): Period {
  if (date.length === 4) return yearOf(date);
  return date.length === 7 ? monthOf(date) : { from: date, to: date };
}

const MONTHS = "January February March April May June July August September October November December".split(" ");
const WEEKDAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");

/** A year, a month or a day, as in "5 December 2026". */
export function spellDate(date: string): string {
  const [year, month, day] = date.split("-").map(Number);
  return [day, month && MONTHS[month - 1], year].filter(Boolean).join(" ");
}

export const weekdayOf = (day: string): string => WEEKDAYS[new Date(day).getUTCDay()] ?? "";

/** Stands for the start of a period that has none. */
export const FIRST_DAY = "1700-01-01";

export function spellPeriod({ from, to }: Period): string {
  if (from === FIRST_DAY) return `before ${spellDate(addDays(to, 1))}`;
  const whole = [from, from.slice(0, 7), from.slice(0, 4)].find((date) => {
    const period = periodOf(date);
    return period.from === from && period.to === to;
  });
  return whole ? spellDate(whole) : `${spellDate(from)} to ${spellDate(to)}`;
}
