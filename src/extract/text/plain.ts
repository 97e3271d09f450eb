import { splitAfter } from "../../text/cuts.ts";
import { cleanLine } from "../clean.ts";
import type { BlockShape } from "../section-writer.ts";
import type { Mark } from "./verbatim.ts";

/** No editor wraps at a greater width, so a longer line is a whole paragraph. */
const LONGEST_WRAPPED_LINE = 160;
const FULL_STOP = /\p{Sentence_Terminal}["'”’»)」』]*$/u;
const UNDERLINED = /^(?:[=~*#-]{3,}\n)? *(.{1,100})\n([=~^-])\2{2,}$/;
const NUMBER = String.raw`(?:\d{1,3}|[IVXLC]{1,8}|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve)`;
const numbered = (names: string): RegExp =>
  new RegExp(String.raw`^(?:${names}) ${NUMBER}(?:[.:]|[.:]? [^\n]{0,70}[^.,\n])?$`, "i");
/** By level. */
const TITLES = [
  [numbered("part|book|volume|teil|buch|partie|livre|parte|часть")],
  [
    numbered("chapter|kapitel|chapitre|capítulo|capitolo|глава"),
    /^第[\d〇一二三四五六七八九十百]{1,6}[章回](?:\s[^\n。]{1,40})?$/,
  ],
];

/** Paragraphs, and the headings that plain text can show: underlined ones and "Chapter 3". */
export function outlinePlain(text: string): Mark[] {
  const paragraphs: { start: number; end: number }[] = [];
  let previous = "";
  let previousIndent = "";
  for (const line of splitAfter(text, { start: 0, end: text.length }, /\n/g)) {
    const open = paragraphs.at(-1);
    const gap = text.slice(open?.end ?? 0, line.start);
    const indent = gap.slice(gap.lastIndexOf("\n") + 1);
    const afterBlank = gap.indexOf("\n") !== gap.lastIndexOf("\n");
    const setApart =
      previous.length > LONGEST_WRAPPED_LINE || indent.length > previousIndent.length || previous.endsWith("。");
    if (!open || afterBlank || (setApart && FULL_STOP.test(previous.slice(-6)))) paragraphs.push(line);
    else open.end = line.end;
    previous = text.slice(line.start, line.end);
    previousIndent = indent;
  }
  return paragraphs.map(({ start, end }) => ({ start, shape: shapeOf(text.slice(start, end)) }));
}

function shapeOf(paragraph: string): BlockShape {
  const [, underlined, rule] = UNDERLINED.exec(paragraph) ?? [];
  if (underlined && rule) return { kind: "heading", level: "=-~^".indexOf(rule) + 1, title: cleanLine(underlined) };
  const level = TITLES.findIndex((patterns) => patterns.some((pattern) => pattern.test(paragraph))) + 1;
  return level > 0 ? { kind: "heading", level, title: cleanLine(paragraph) } : { kind: "paragraph" };
}
