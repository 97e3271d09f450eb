import type { Chrono, ParsedComponents, ParsedResult } from "chrono-node";
import type { Period } from "../../api/plan.ts";
import type { Span } from "../../text/cuts.ts";
import { locateDates } from "../../text/dates.ts";
import { fold } from "../../text/fold.ts";
import type { Language } from "../../text/terms.ts";
import type { Asking } from "../asking.ts";
import { addDays, FIRST_DAY, monthOf, usualOrderIn, weekOf, yearOf } from "../calendar.ts";
import { tokensOf } from "../words/tokens.ts";
import type { Wording } from "../words/wording.ts";

interface WrittenPeriod extends Period, Span {}

export interface NamedPeriod extends WrittenPeriod {
  /** The dates that it reaches over, if the question has several. */
  parts: WrittenPeriod[];
}

type Clock = Pick<Asking, "today" | "timeZone">;
type Locale = () => Promise<{ casual: Chrono }>;

/** Loaded at first use, since each compiles its patterns. */
const LOCALES: Partial<Record<Language, Locale>> = {
  german: () => import("chrono-node/de"),
  spanish: () => import("chrono-node/es"),
  french: () => import("chrono-node/fr"),
  italian: () => import("chrono-node/it"),
  portuguese: () => import("chrono-node/pt"),
  dutch: () => import("chrono-node/nl"),
  swedish: () => import("chrono-node/sv"),
};
const BY_SCRIPT: [RegExp, Locale][] = [
  [/\p{sc=Cyrillic}/u, () => import("chrono-node/ru")],
  [/[\p{sc=Hiragana}\p{sc=Katakana}]/u, () => import("chrono-node/ja")],
  [/\p{sc=Han}/u, () => import("chrono-node/zh")],
];
/** A year or an ISO month, and not part of an amount or an identifier. */
const YEAR_OR_MONTH = /(?<![\w.,£$€/-])(?:19|20)\d\d(?:-(?:0[1-9]|1[0-2]))?(?![\w/%-]|[.,]\d)/;
/** The parser's time grows with the text, and a date that scopes a question is near its start. */
const LONGEST_PARSED = 600;

/** The days that a question names, if it names any. */
export async function readPeriod(wording: Wording, clock: Clock): Promise<NamedPeriod | null> {
  const text = wording.text.slice(0, LONGEST_PARSED);
  // The parser gets the asker's day at noon in UTC, so that no zone can move a result to another day.
  const results = (await parserFor(wording, clock)).parse(text, {
    instant: new Date(`${clock.today}T12:00Z`),
    timezone: 0,
  });
  const parsed = results.flatMap((result) => fromParsed(result, wording, clock.today) ?? []);
  const found = parsed.length > 0 ? spanning(parsed) : fromMonthOrYear(wording, clock.today);
  if (!found || !/^\d{4}-/.test(found.from) || !/^\d{4}-/.test(found.to)) return null;
  const period = opened(found, wording, clock.today);
  return { ...period, parts: parsed.length > 1 ? parsed : [period] };
}

async function parserFor({ text, language }: Wording, { timeZone }: Clock): Promise<Chrono> {
  const locale = BY_SCRIPT.find(([script]) => script.test(text))?.[1] ?? LOCALES[language];
  if (locale) return (await locale()).casual;
  const english = await import("chrono-node/en");
  return usualOrderIn(timeZone) === "monthFirst" ? english.casual : english.GB;
}

/** "Between 1 May and 5 June" and "in March or April" both reach from the one to the other. */
function spanning(periods: WrittenPeriod[]): WrittenPeriod {
  const days = periods.flatMap(({ from, to }) => [from, to]).sort();
  return { from: days[0] ?? "", to: days.at(-1) ?? "", start: periods[0]?.start ?? 0, end: periods.at(-1)?.end ?? 0 };
}

function fromParsed(result: ParsedResult, wording: Wording, today: string): WrittenPeriod | null {
  const span = { start: result.index, end: result.index + result.text.length };
  const before = tokensOf(wording.text.slice(0, span.start)).at(-1);
  const said = wording.only({ start: before?.start ?? span.start, end: span.end });
  const { start, end } = result;
  const day = dayOf(start);
  const within = (period: Period): WrittenPeriod => ({ ...period, ...span });

  if (said.has("weekend")) {
    const { to } = weekOf(followTense(start, wording, today));
    return within({ from: addDays(to, -1), to });
  }
  const unit = wording.only(span).find("week", "month", "year")[0]?.kind;
  if (unit || result.tags().has("result/relativeDate")) {
    if (said.has("ago") && !unit) return within({ from: day, to: day });
    if (said.has("rolling") && !said.has("ago")) return day < today ? within({ from: day, to: today }) : null;
    if (unit === "year") return within(yearOf(day));
    if (unit === "month") return within(monthOf(day));
    // The parser gives the Sunday before for "this week".
    if (unit === "week") return within(weekOf(start.isCertain("day") ? day : today));
  }
  if (!namesDay(result)) return null;
  const first = followTense(start, wording, today);
  const last = end ? addDays(dayOf(end), (Date.parse(first) - Date.parse(day)) / 86_400_000) : first;
  const isMonth = start.isCertain("month") && !start.isCertain("day");
  return within({ from: first, to: isMonth ? monthOf(addDays(last, 1)).to : last });
}

/** "Now" and a time of day name none, and "sun" and "sat" are mostly other words. */
function namesDay(result: ParsedResult): boolean {
  const { start, text } = result;
  if (result.tags().has("casualReference/now") || (/^(?:\p{Ll}{3}|[\d.]+)$/u.test(text) && !start.isCertain("year")))
    return false;
  return start.isCertain("month") || start.isCertain("weekday") || /^this /i.test(text);
}

const dayOf = (parts: ParsedComponents): string =>
  new Date(Date.UTC(parts.get("year") ?? 0, (parts.get("month") ?? 1) - 1, parts.get("day") ?? 1))
    .toISOString()
    .slice(0, 10);

/** Documents are mostly of the past, so a question looks ahead only if it says so. */
const looksAhead = (wording: Wording): boolean => wording.has("future") && !wording.has("past");

/** The parser takes the nearest date that fits one with no year, or a weekday. The tense says which side is meant. */
function followTense(parts: ParsedComponents, wording: Wording, today: string): string {
  const day = dayOf(parts);
  if (parts.isCertain("year")) return day;
  if (parts.isCertain("month")) return inTense(day.slice(5), parts.isCertain("day"), wording, today);
  if (!parts.isCertain("weekday")) return day;
  if (looksAhead(wording)) return day < today ? addDays(day, 7) : day;
  return day > today || (day === today && wording.has("past")) ? addDays(day, -7) : day;
}

function inTense(monthAndDay: string, hasDay: boolean, wording: Wording, today: string): string {
  const year = Number(today.slice(0, 4));
  const now = hasDay ? today.slice(5) : `${today.slice(5, 7)}-01`;
  if (looksAhead(wording)) return `${monthAndDay < now ? year + 1 : year}-${monthAndDay}`;
  return `${monthAndDay > now ? year - 1 : year}-${monthAndDay}`;
}

/** What the parsers pass over: a year alone, and in most languages a month alone. */
function fromMonthOrYear(wording: Wording, today: string): WrittenPeriod | null {
  const [written] = YEAR_OR_MONTH.exec(wording.text) ?? [];
  const index = wording.text.search(YEAR_OR_MONTH);
  if (written)
    return { ...(written.length > 4 ? monthOf : yearOf)(written), start: index, end: index + written.length };
  if (wording.language === "english") return null;
  for (const token of tokensOf(wording.text).filter(({ folded }) => folded.length > 3)) {
    const month = locateDates(fold(token.folded))[0]?.readings[0]?.month;
    if (month) return { ...token, ...monthOf(inTense(`${String(month).padStart(2, "0")}-01`, false, wording, today)) };
  }
  return null;
}

/** "Since" and "before" leave one end open. */
function opened({ from, to, start, end }: WrittenPeriod, wording: Wording, today: string): WrittenPeriod {
  const lead = wording.find("since", "before").find((phrase) => phrase.end <= start && start - phrase.end <= 1);
  if (!lead) return { from, to, start, end };
  const period =
    lead.kind === "since" ? { from, to: to > today ? to : today } : { from: FIRST_DAY, to: addDays(from, -1) };
  return { ...period, start: lead.start, end };
}
