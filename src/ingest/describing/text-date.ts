import { OPENING_LENGTH } from "../../store/documents/descriptions.ts";
import { isWeekdayName } from "../../text/dates.ts";
import { ANOTHER, ARTICLES, DATE, JOINERS, OTHER_LABELS, OWN, PHRASES } from "./date-words.ts";
import { type Candidate, normalise, type PlacedDate, writtenDates } from "./written-dates.ts";

/** A line that is longer than this is prose, which may run on into a date on the next. */
const LONGEST_LABEL = 50;
/** Patterns that end at the date take quadratic time, so they get only the end of a longer line. */
const LONGEST_LINE = 200;
const MOST_PLACE_WORDS = 3;
const ALONE = "";

/** The date that the top of a text gives as its own: one with a label, or else one on a line of its own. */
export function textDate(opening: string): Candidate | undefined {
  // Where the opening was cut off, a date may have lost a digit or the rest of its sentence.
  const whole = opening.length < OPENING_LENGTH ? opening : `${opening.slice(0, opening.lastIndexOf(" "))} …`;
  const text = normalise(whole.replace(/[*_]|^#+ /gm, ""));
  const labelled = writtenDates(text).flatMap((date) => {
    const label = labelOf(date);
    return label === undefined ? [] : { label, date };
  });
  // One label with several dates belongs to the entries of a log or a diary.
  const single = [...Map.groupBy(labelled, ({ label }) => label).values()].flatMap(([first, ...others]) =>
    first && others.every(({ date }) => date.readings[0] === first.date.readings[0]) ? first : [],
  );
  return (single.find(({ label }) => label !== ALONE) ?? single[0])?.date;
}

/** The label that makes this the document's own date, or `ALONE` if it needs none. */
function labelOf({ before, after }: PlacedDate): string | undefined {
  const lines = before.split("\n");
  const [rest = "", below = ""] = after.split("\n", 2);
  const line = withoutWeekday(lines.pop()?.slice(-LONGEST_LINE) ?? "");
  // A period is no date.
  if (/^ *(?:[-–—]|to|bis|au|al) *\d+(?![\d:])/.test(rest)) return undefined;
  const endsField = /^(?: ?[гр]\.| r\.)?(?: *$| *[|.]| {2})/.test(rest);
  const beside = ownLabel(line, endsField);
  if (beside) return beside;

  if (`${line}${rest}`.includes("|")) {
    const cells = line.split("|");
    const heading = lines.findLast((above) => !/^[\s|:-]+$/.test(above))?.split("|")[cells.length - 1];
    // With another row below, the column's dates are the rows' own.
    return cells.at(-1)?.trim() || below.includes("|") ? undefined : ownLabel(heading ?? "", endsField);
  }
  if (!/^(?: ?[гр]\.| r\.|\.)? *$/.test(rest)) return undefined;
  if (line.trim()) return isPlace(line) ? ALONE : undefined;
  const above = lines.findLast((earlier) => earlier.trim())?.trim() ?? "";
  if (isLabel(above)) return ownLabel(above, true);
  const runsOn = lines.at(-1)?.trim() && (above.length > LONGEST_LABEL || rest.startsWith("."));
  return runsOn ? undefined : ALONE;
}

/** The label at the end of `text`, if it is one for a document's own date. */
function ownLabel(text: string, endsField: boolean): string | undefined {
  const hasColon = /: *$/.test(text);
  const field = text.replace(/[\s:|–-]+$/, "").split(/[.,;:|·•(\d]| {2}| [-–/] /);
  const words = wordsOf(field.at(-1) ?? "");
  if (PHRASES.has(words.join(" "))) return words.join(" ");
  const label = words.slice(words.findLastIndex((word) => !(DATE.has(word) || OWN.has(word) || JOINERS.has(word))) + 1);
  const others = words.slice(0, words.length - label.length);
  const [saysDate, saysOwn] = [DATE, OWN].map((known) => label.some((word) => known.has(word)));
  const isOwn =
    others.length === 0
      ? (saysDate && hasColon) || ((saysDate || saysOwn) && endsField) || (saysDate && saysOwn)
      : saysDate && saysOwn && hasColon && !others.some((word) => ANOTHER.has(word));
  return isOwn ? label.join(" ") : undefined;
}

/** A compound of a known word and "date" counts as those two. */
function wordsOf(text: string): string[] {
  return (text.match(/[\p{L}\p{M}]+/gu) ?? []).flatMap((word) => {
    const ending = [...DATE].find((date) => word.endsWith(date) && OWN.has(word.slice(0, -date.length)));
    return ending ? [word.slice(0, -ending.length), ending] : word;
  });
}

function isLabel(line: string): boolean {
  if (line.endsWith(":")) return true;
  const words = wordsOf(line);
  if (OTHER_LABELS.has(words.at(-1) ?? "") && !/\d$/.test(line)) return true;
  return !/\d/.test(line) && words.length <= 4 && words.some((word) => DATE.has(word) || /dat(?:um|o)$/.test(word));
}

/** "Leeds," or "Berlin, den". */
function isPlace(line: string): boolean {
  const [, place = "", article = ""] = /^(?:([\p{L}\p{M} .'-]+),)? *(\p{L}*)\.? *$/u.exec(line) ?? [];
  const words = wordsOf(place);
  const isName = words.length <= MOST_PLACE_WORDS && !words.some((word) => word === "due" || DATE.has(word));
  return isName && (article ? ARTICLES.has(article) : words.length > 0);
}

const withoutWeekday = (line: string): string =>
  line.replace(/([\p{L}-]+)\.?,? (?:the |den |le )?$/u, (written, word: string) =>
    isWeekdayName(word) ? "" : written,
  );
