import type { Line } from "./lines.ts";

const PAGE_WORD = /^(?:page|pg|seite|p[aá]g(?:ina)?|side|sida|strona|sayfa|стр|страница|[页頁]|ページ|صفحة|עמוד)$/u;
const OF = /^(?:of|von|de|sur|di|van|из|第|共|من|מתוך)$/u;
const ROMAN = /^[-– ]*(?=[ivx])x{0,3}(?:ix|iv|v?i{0,3})[-– ]*$/;

const wordsIn = (text: string): string[] => text.toLowerCase().match(/[第共]|\p{L}+/gu) ?? [];
export const numbersIn = (text: string): number[] => (text.match(/\d+/g) ?? []).map(Number);

export const isRomanNumeral = ({ text }: Line): boolean => ROMAN.test(text);
export const saysPage = ({ text }: Line): boolean => wordsIn(text).some((word) => PAGE_WORD.test(word));

/** Whether a line has the shape of "7", "- 7 -", "A-7", "7/12" or "Page 7 of 12". */
export function isBareNumber({ text, cells }: Line): boolean {
  const { length } = numbersIn(text);
  const isFiller = (word: string) => word.length === 1 || PAGE_WORD.test(word) || OF.test(word);
  return (
    cells.length === 1 &&
    length > 0 &&
    length <= 2 &&
    !/\d[.,]\d|[%\p{Sc}]/u.test(text) &&
    wordsIn(text).every(isFiller)
  );
}

/** Whether two lines are the same but for one number, which has risen by `step`. */
export function countsOn(line: Line, later: Line, step: number): boolean {
  if (line.text.replace(/\d+/g, "#") !== later.text.replace(/\d+/g, "#")) return false;
  const numbers = numbersIn(line.text);
  const changes = numbersIn(later.text).map((number, at) => number - (numbers[at] ?? 0));
  return changes.filter(Boolean).join() === String(step);
}

/** A number that stands well apart at either end of a short header, whose words may change with each section. */
export function edgeNumber({ cells, size }: Line): number | undefined {
  const [first, second] = cells;
  const [last, beforeLast] = cells.toReversed();
  if (!first || !second || !last || !beforeLast || cells.length > 3) return undefined;
  if (/^\d{1,4}$/.test(first.text) && second.left - first.right > 2 * size) return Number(first.text);
  return /^\d{1,4}$/.test(last.text) && last.left - beforeLast.right > 2 * size ? Number(last.text) : undefined;
}
