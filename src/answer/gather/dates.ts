import type { Period } from "../../api/plan.ts";
import { locateDates } from "../../text/dates.ts";
import { fold } from "../../text/fold.ts";
import { spellDate } from "../calendar.ts";
import type { SourcePassage } from "../passages/index.ts";
import type { LookUp } from "./look-up.ts";

const MOST_MENTIONS = 3;

/** Whether a text has a day in any spelling. One that gives no year may mean any. */
export function mentionsDay(text: string, day: string): boolean {
  const [year, month, dayOfMonth] = day.split("-").map(Number);
  return locateDates(fold(text))
    .flatMap(({ readings }) => readings)
    .some((date) => date.day === dayOfMonth && date.month === month && (date.year ?? year) === year);
}

/** The passages that speak of a day, as a calendar or a diary in one file does. Longer periods have no one spelling. */
export async function mentioning({ from, to }: Period, lookUp: LookUp): Promise<SourcePassage[]> {
  if (from !== to) return [];
  const { passages } = await lookUp([{ text: `${spellDate(from)} ${from}`, from: "question", weight: 1 }]);
  return passages.filter(({ heading, text }) => mentionsDay(`${heading}\n${text}`, from)).slice(0, MOST_MENTIONS);
}
