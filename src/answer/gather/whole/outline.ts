import { readSections } from "../../../store/finding/text.ts";
import type { Span } from "../../../text/cuts.ts";
import { languageOf, terms } from "../../../text/terms.ts";
import { Wording } from "../../words/wording.ts";

interface Mark {
  start: number;
  title: string;
  /** Null for a line that merely begins with a number. */
  level: number | null;
  number: string | null;
}

/** "4.2 First aid", "Chapter 2: Expenses", "§ 7", "Appendix B". */
const NUMBERED =
  /^[#*\s]*(?:(?<word>\p{L}+\.?|§) ?)??(?<number>\d{1,3}(?:\.\d{1,3})*|(?<= )[IVX]{1,5}|(?<= )[A-H]|^[IVX]{1,5}(?=\.))(?=[.:)\s]|$)/u;
const LONGEST_HEADING = 120;
/** Where nothing marks headings, a short paragraph with no full stop is one. */
const LONE_LINE = /^.{0,60}[\p{L})]$/u;
const LOWEST_LEVEL = 99;
const ROMAN = "I II III IV V VI VII VIII IX X XI XII XIII XIV XV XVI XVII XVIII XIX XX".split(" ");

const arabic = (number: string): string => (ROMAN.includes(number) ? String(ROMAN.indexOf(number) + 1) : number);

/** Where a document's section is, given its number or words of its heading. Null if it has none such. */
export async function findSection(db: D1Database, revision: number, name: string): Promise<Span | null> {
  const { marks, length } = await readOutline(db, revision);
  const number = /^(?:[\d.]+|[IVX]+|[A-H])$/.test(name) ? arabic(name) : numberOf(name);
  const wanted = terms(name, languageOf(name));
  const isWanted = (mark: Mark): boolean =>
    number
      ? mark.number === number
      : mark.level !== null &&
        wanted.length > 0 &&
        wanted.every((term) => terms(mark.title, languageOf(name)).includes(term));

  const matching = marks.filter(isWanted);
  const headings = matching.filter(({ level }) => level !== null);
  // A chapter whose own heading wasn't recognised begins with its first section.
  const opening = number
    ? marks.filter((mark) => mark.number === `${number}.1`).map((mark) => ({ ...mark, number }))
    : [];
  const starts = [headings, matching, opening].find((list) => list.length > 0) ?? [];
  const spans = starts.map((mark) => ({
    start: mark.start,
    end: marks.find((next) => next.start > mark.start && ends(mark, next))?.start ?? length,
  }));
  // A table of contents and a numbered list have the number too, with next to nothing after it.
  return spans.sort((a, b) => b.end - b.start - (a.end - a.start))[0] ?? null;
}

/** Numbers say more than levels, which a PDF gives only by the size of the type. */
function ends(section: Mark, next: Mark): boolean {
  if (section.number && next.number?.startsWith(`${section.number}.`)) return false;
  if (section.level !== null) return next.level !== null && next.level <= section.level;
  return next.level !== null || (next.number ?? "").localeCompare(section.number ?? "", "en", { numeric: true }) > 0;
}

function numberOf(line: string): string | null {
  const { word, number } = NUMBERED.exec(line)?.groups ?? {};
  return number && (!word || Wording.of(word).has("section")) ? arabic(number) : null;
}

/** A PDF's chapter heading and that of its first section, one under the other, are read as one. */
function headingsIn(title: string, start: number, level: number): Mark[] {
  const number = numberOf(title);
  const inner = /(?<=\p{L}\S* )\d{1,3}(?:\.\d{1,3})+(?= \p{Lu})/u.exec(title)?.[0];
  return [{ start, title, level, number }, ...(inner ? [{ start, title, level, number: inner }] : [])];
}

async function readOutline(db: D1Database, revision: number): Promise<{ marks: Mark[]; length: number }> {
  const marks: Mark[] = [];
  let length = 0;
  for await (const { text, blocks } of readSections(db, revision)) {
    for (const block of blocks) {
      const start = length + block.start;
      if (block.kind === "heading") marks.push(...headingsIn(block.title, start, block.level));
      if (block.kind !== "paragraph" && block.kind !== "list") continue;
      const body = text.slice(block.start, block.end);
      if (block.kind === "paragraph" && LONE_LINE.test(body)) marks.push(...headingsIn(body, start, LOWEST_LEVEL));
      for (const { 0: line, index } of body.matchAll(/^.+/gm)) {
        const title = line.slice(0, LONGEST_HEADING);
        const number = numberOf(title);
        if (number) marks.push({ start: start + index, title, level: null, number });
      }
    }
    length += text.length;
  }
  return { marks, length };
}
