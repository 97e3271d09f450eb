import { fold } from "../text/fold.ts";
import type { Figure } from "./decimal.ts";

export type DecimalMark = "." | ",";

/** More digits make an identifier, or a cell made to waste time. */
const LONGEST_FIGURE = 48;
const CURRENCY = String.raw`[A-Z]{0,2}\p{Sc}|EUR|USD|GBP|CHF|CAD|AUD|NZD|JPY|CNY|INR|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR|[Kk]r\.?|S?Fr\.|Rs\.?`;
const DIGITS = String.raw`\d(?:[\d.,' ]*\d)?|[.,]\d+`;
const UNIT = String.raw`\p{Sc}|[%‰]|°[CF]?|\p{L}{1,8}[23]?(?:/\p{L}{1,3})?\.?`;
const TYPED = new RegExp(
  String.raw`^(?<open>\( ?)?(?<sign>[+\-] ?)?(?:(?<before>${CURRENCY}) ?)?(?<inner>[+\-(] ?)?(?<digits>${DIGITS})` +
    String.raw`(?:[eE](?<power>[+\-]\d\d?))?(?:[.,]-{1,2})?(?<shut>\))? ?(?<after>${UNIT})?(?<close> ?\)|-)?$`,
  "u",
);
/** In threes, or in twos before the last three as in India. */
const GROUPED = /^(?:\d*|[1-9]\d{0,2}([.,' ])(?:\d{3}\1)*\d{3}|[1-9]\d?,(?:\d\d,)+\d{3})$/;
/** Most cells of most sheets, which are read several times faster this way. */
const SIMPLE = /^(-?)([£$€]?)(?:(\d+)(?:\.(\d\d?))?|([1-9]\d{0,2}(?:,\d{3})+)\.(\d\d))$/;
const POWERS: Record<string, number> = { k: 3, thousand: 3, million: 6, Mio: 6, bn: 9, billion: 9 };
const SIGNS: Record<string, string> = { EUR: "€", GBP: "£", USD: "$", US$: "$" };
/** An ordinal or a time of day has digits and letters too. */
const NO_UNIT = /^(?:st|nd|rd|th|am|pm)$/i;

/**
 * The exact value of a figure as people type it, such as "£1,234.50", "1.234,50 €", "(250)", "12%" or "1 200", or null if
 * the text is anything else. `mark` settles "1,234" and "1.234"; without it, the point is the decimal mark.
 */
export function readFigure(text: string, mark: DecimalMark = "."): Figure | null {
  if (text.length > LONGEST_FIGURE) return null;
  const simple = SIMPLE.exec(text);
  if (simple) {
    const [, sign, unit, bare, short, grouped = "", cents] = simple;
    const fraction = short ?? cents ?? "";
    const units = BigInt(`${sign}${bare ?? grouped.replaceAll(",", "")}${fraction}`);
    return unit ? { units, scale: fraction.length, unit } : { units, scale: fraction.length };
  }
  const { open, sign, before, inner, digits, power, shut, after, close } = TYPED.exec(tidy(text))?.groups ?? {};
  const isBracketed = Boolean(open) || inner?.[0] === "(";
  if (!digits || isBracketed !== Boolean(shut ?? close?.endsWith(")")) || NO_UNIT.test(after ?? "")) return null;
  const [integer = "", fraction = "", ...more] = digits.split(markOf(digits) ?? mark);
  if (more.length > 0 || !GROUPED.test(integer) || /\D/.test(fraction)) return null;

  const suffix = after?.replace(/\.$/, "") ?? "";
  const scaling = Object.hasOwn(POWERS, suffix) ? POWERS[suffix] : before && /^[mM]$/.test(suffix) ? 6 : undefined;
  // "£5 each" is a price, whatever follows it.
  const unit = before?.replace(/\.$/, "") ?? (scaling ? "" : suffix);
  const scale = fraction.length - Number(power ?? 0) - (scaling ?? 0);
  const size = BigInt(integer.replace(/\D/g, "") + fraction) * 10n ** BigInt(Math.max(0, -scale));
  const isNegative = isBracketed || [sign, inner, close].some((part) => part?.[0] === "-");
  return {
    units: isNegative ? -size : size,
    scale: Math.max(0, scale),
    ...(unit && { unit: Object.hasOwn(SIGNS, unit) ? SIGNS[unit] : unit }),
  };
}

/** The decimal mark that most of these figures show, or null if none shows it. */
export function decimalMarkOf(texts: string[]): DecimalMark | null {
  let lead = 0;
  for (const text of texts) {
    const digits = text.length <= LONGEST_FIGURE && TYPED.exec(tidy(text))?.groups?.digits;
    const mark = digits && readFigure(text) && markOf(digits);
    if (mark) lead += mark === "," ? 1 : -1;
  }
  return lead === 0 ? null : lead > 0 ? "," : ".";
}

/** Null if the digits have no separator, or one that could be either. */
function markOf(digits: string): DecimalMark | null {
  const at = Math.max(digits.lastIndexOf("."), digits.lastIndexOf(","));
  if (at < 0) return null;
  const last = digits[at] === "," ? "," : ".";
  if (digits.indexOf(last) < at) return last === "," ? "." : ",";
  return /^[1-9]\d{0,2}[.,]\d{3}$/.test(digits) ? null : last;
}

function tidy(text: string): string {
  if (!/\P{ASCII}/u.test(text)) return text.trim();
  return text
    .normalize("NFKC")
    .replace(/[\p{Nd}٫٬’]/gu, fold)
    .replace(/[−–]/g, "-")
    .replace(/\s/g, " ")
    .trim();
}
