import { cleanLine } from "../clean.ts";
import type { DocumentInfo } from "../types.ts";

export type Properties = Pick<DocumentInfo, "title" | "author" | "date">;

/** What editors fill in when the author doesn't. */
const PLACEHOLDER =
  /^(?:untitled(?: document)?|unknown|presentation|python-(?:docx|pptx)|openpyxl|(?:word )?document|slide 1|.{0,20}powerpoint(?:.presentation|.präsentation| 演示文稿| プレゼンテーション)?)$/i;
const LONGEST_PROPERTY = 1000;

/** Keeps those of a file's stated properties that say something. */
export function properties(stated: Partial<Record<keyof Properties, string | undefined>>): Properties {
  const [title, author] = [stated.title, stated.author]
    .map((text) => cleanLine(text?.slice(0, LONGEST_PROPERTY) ?? ""))
    .map((text) => (PLACEHOLDER.test(text) ? "" : text));
  const date = isoDate(stated.date?.trim() ?? "");
  return { ...(title && { title }), ...(author && { author }), ...(date && { date }) };
}

/** Only ISO dates count, since 01/02/2024 could be either of two days. Years before 1000 mean "not set". */
function isoDate(text: string): string | undefined {
  if (!/^[12]\d{3}(?:$|-\d\d)/.test(text) || text.startsWith("1601-01-01")) return undefined;
  const time = Date.parse(/T[\d:.]+$/.test(text) ? `${text}Z` : text);
  return Number.isNaN(time) ? undefined : new Date(time).toISOString();
}
