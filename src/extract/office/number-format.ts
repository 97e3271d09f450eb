import { format, getFormatFromId, isDateFormat } from "numfmt";

const DAYS_FROM_1900_TO_1904 = 1462;
const LONGEST_PATTERN = 255;
/** In `[$€-407]`, Excel takes only the sign. numfmt would also swap the separators, making 1,234 look like 1.234. */
const CURRENCY_LOCALE = /(\[\$[^\]-]+)-[^\]]*\]/g;
/** These show in the date order of whichever computer opens the file, so the one unambiguous order stands in. */
const SYSTEM_DATES = new Map([
  [14, "yyyy-mm-dd"],
  [22, "yyyy-mm-dd hh:mm"],
]);

/** The pattern of a format that a workbook names only by its number (ECMA-376 18.8.30). */
export function builtInPattern(id: number): string {
  const isEastAsianTime = id >= 32 && id <= 35;
  const isEastAsianDate = (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
  if (isEastAsianTime) return "h:mm:ss";
  return SYSTEM_DATES.get(isEastAsianDate ? 14 : id) ?? (getFormatFromId(id) || "General");
}

/** A stored number as its cell shows it. */
export function formatNumber(stored: string, pattern: string, from1904 = false): string {
  const value = stored.trim() ? Number(stored) : Number.NaN;
  if (!Number.isFinite(value)) return stored;
  // Excel keeps 15 digits. A narrow column shows fewer, which would mangle an account number.
  const general = Number.isSafeInteger(value) ? String(value) : String(Number(value.toPrecision(15)));
  if (pattern === "General" || pattern === "@" || pattern.length > LONGEST_PATTERN) return general;
  try {
    const isShifted = from1904 && isDateFormat(pattern) && !/\[(?:h+|m+|s+)\]/i.test(pattern);
    return format(pattern.replace(CURRENCY_LOCALE, "$1]"), isShifted ? value + DAYS_FROM_1900_TO_1904 : value).trim();
  } catch {
    return general;
  }
}
