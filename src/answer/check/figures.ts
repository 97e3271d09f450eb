import { findDates, hasDate, type WrittenDate } from "../../text/dates.ts";
import type { Language } from "../../text/terms.ts";
import { words } from "../../text/words.ts";
import { ONE, SCALE_WORDS, spellInDigits } from "./number-words.ts";

export interface Quantity {
  text: string;
  /** Without separators. Not every one is a number: "1.2.3" is a version. */
  digits: string;
  /** What a word such as "million" multiplies it by. */
  scale: number;
  unit: string | null;
  /** A small number in words, such as the "two" of "two kinds", which the writer may well have counted. */
  isCount?: boolean;
}

/** The numbers and dates of a text, however they are spelled. */
export interface Figures {
  dates: WrittenDate[];
  stated: Quantity[];
  /** Further readings, which may back a claim but are not demanded of a passage. */
  implied: Quantity[];
}

/** Only units that are easily swapped. A number whose unit isn't here matches under any. */
const UNITS = Object.entries({
  percent: /^ ?(?:%|per ?cent|prozent|por ciento|процент)/,
  minute: /^[ -]?(?:minut|минут|分钟)/,
  hour: /^[ -]?(?:hours?\b|stunde|horas?\b|heure|час|小时)/,
  day: /^[ -]?(?:days?\b|tage?n?\b|dias?\b|jours?\b|дн[еяи]|天)/,
  week: /^[ -]?(?:weeks?\b|woche|semana|semaine|недел)/,
  month: /^[ -]?(?:months?\b|monat|mes(?:es)?\b|mois\b|месяц|个月)/,
  year: /^[ -]?(?:years?\b|jahre?n?\b|anos?\b|ans\b|лет)/,
  kilometre: /^[ -]?(?:km\b|kilomet)/,
  mile: /^[ -]?(?:miles?\b|meilen)/,
  kilogram: /^ ?(?:kg\b|kilogram)/,
  gram: /^ ?(?:g\b|grams?\b)/,
  milligram: /^ ?(?:mg\b|milligram)/,
  dollar: /^ ?(?:\$(?! ?\d)|dollar|usd\b|美元)/,
  euro: /^ ?(?:€(?! ?\d)|eur(?:os?)?\b|欧元)/,
  pound: /^ ?(?:£(?! ?\d)|gbp\b)/,
});

const SCALE = [...SCALE_WORDS.keys()].sort((a, b) => b.length - a.length).join("|");
const NUMERAL = new RegExp(
  String.raw`(?<currency>[$€£] ?)?(?<numeral>\d{1,3}(?:[ ']\d{3})+(?!\d)(?:[.,]\d+)?|\d+(?:[.,]\d+)*)` +
    String.raw`(?:\s?(?<scale>${SCALE})(?![a-zа-я])|(?<letter>[mb])\b)?`,
  "g",
);
/** A table states its scale once, as in "(in millions)". */
const TABLE_SCALE = /(?<![\d\s])\s*\b(thousands|millions|billions|tsd|mio)\b/g;

/** The unit of a number in a date or a document's name. It can back a bare number, but no amount or share. */
const NAMING = "naming";

const plain = (digits: string | number, scale = 1): Quantity => ({
  text: "",
  digits: String(digits),
  scale,
  unit: null,
});

export function findFigures(text: string, language: Language): Figures {
  const { dates, rest } = findDates(text);
  const spelled = spellInDigits(rest, language).replace(/(?<=\d):00\b/g, "");
  const stated: Quantity[] = [];
  const implied: Quantity[] = ONE.test(spelled) ? [plain(1)] : [];
  for (const { 0: written, index, groups: { currency, numeral = "", scale, letter } = {} } of spelled.matchAll(
    NUMERAL,
  )) {
    const after = currency?.trim() ?? spelled.slice(index + written.length, index + written.length + 16);
    const unit = UNITS.find(([, pattern]) => pattern.test(after))?.[0] ?? null;
    const moneyScale = currency && letter ? { m: 1e6, b: 1e9 }[letter] : undefined;
    const multiplier = SCALE_WORDS.get(scale ?? "") ?? moneyScale ?? 1;
    const isCount = spelled[index - 1] === "#" && !unit && !scale;
    for (const digits of words(numeral.replace(/[ ']/g, "")))
      stated.push({ text: written, digits, scale: multiplier, unit, isCount });
    // In a table, "100 200" is two numbers.
    if (numeral.includes(" ")) implied.push(...words(numeral).map((digits) => plain(digits)));
  }
  for (const [, century, year] of spelled.matchAll(/\b(\d\d)\d\d ?[–\-/] ?(\d\d)\b/g))
    implied.push(plain(`${century}${year}`));
  for (const { day, year } of dates.flatMap((date) => date.readings)) {
    implied.push(...[day, year].flatMap((part) => (part ? [{ ...plain(part), unit: NAMING }] : [])));
  }
  for (const word of new Set(Array.from(spelled.matchAll(TABLE_SCALE), (match) => match[1] ?? ""))) {
    const unscaled = stated.filter(({ scale }) => scale === 1);
    implied.push(...unscaled.map(({ digits }) => plain(digits, SCALE_WORDS.get(word) ?? 1e3)));
  }
  return { dates, stated, implied };
}

/** A passage's figures, with those of its caption: its path, title and heading. */
export function figuresOf({ label, text }: { label: string; text: string }, language: Language): Figures {
  const { stated, ...rest } = findFigures(`${label}\n${text}`, language);
  const inLabel = findFigures(label, language).stated.length;
  return { ...rest, stated: stated.map((each, at) => (at < inLabel ? { ...each, unit: each.unit ?? NAMING } : each)) };
}

export interface Figure {
  text: string;
  /** One may stand in for another of its kind: a date or year, or an amount in some unit. */
  kind: string;
  quantity?: Quantity;
}

/** The claimed numbers and dates that none of the known texts has. With none known, that is all of them. */
export function missingFigures(claimed: Figures, known: Figures[]): Figure[] {
  const quantities = known.flatMap(({ stated, implied }) => [...stated, ...implied]);
  const dates = known.flatMap((figures) => figures.dates);
  const has = (quantity: Quantity): boolean => quantities.some((other) => isSameQuantity(quantity, other));
  const kindOf = ({ text, unit }: Quantity): string => unit ?? (/^(?:1\d|20)\d\d$/.test(text) ? "date" : "number");
  return [
    ...claimed.dates
      .filter((date) => !hasDate(date, dates, (value) => has(plain(value))))
      .map(({ text }) => ({ text, kind: "date" })),
    ...claimed.stated
      .filter((quantity) => !has(quantity))
      .map((quantity) => ({ text: quantity.text, kind: kindOf(quantity), quantity })),
  ];
}

function isSameQuantity(claimed: Quantity, known: Quantity): boolean {
  if (claimed.unit && known.unit && claimed.unit !== known.unit) return false;
  const [value, knownValue] = [Number(claimed.digits), Number(known.digits)];
  if (claimed.scale === known.scale) return claimed.digits === known.digits || value === knownValue;
  // "30 to 40 million" and a table's cell leave the scale to be understood.
  if (value === knownValue) return known.scale === 1 && known.text !== "";
  // A change of scale may round: "$1.6 billion" for "1,577 million", but not "$2 billion".
  const decimals = claimed.digits.split(".")[1]?.length ?? 0;
  const mayRound = claimed.scale > known.scale && claimed.digits.replace(/^[0.]+|\./g, "").length >= 2;
  return (
    Math.abs((knownValue * known.scale) / claimed.scale - value) <= (mayRound ? 0.5 / 10 ** decimals : value * 1e-9)
  );
}
