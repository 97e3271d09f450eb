import { centreOf, widthOf } from "../../measure/geometry.ts";
import { cheapest } from "../../measure/lists.ts";
import { RIGHT_TO_LEFT } from "../characters.ts";
import { logicalOrder } from "./bidi.ts";
import type { Run } from "./frames.ts";

const NARROWEST_SPACE_EMS = 0.13;
/** TeX draws an accent as a character of its own, and then the letter under it. */
const ACCENTS: Record<string, string> = {
  "`": "\u0300",
  "´": "\u0301",
  ˆ: "\u0302",
  "˜": "\u0303",
  "¯": "\u0304",
  "˘": "\u0306",
  "˙": "\u0307",
  "¨": "\u0308",
  "˚": "\u030a",
  "˝": "\u030b",
  ˇ: "\u030c",
  "¸": "\u0327",
};

/** The text of runs that stand side by side, given from left to right in their frame. */
export function spell(runs: Run[], mirrored: boolean): string {
  const bidirectional = mirrored || runs.some(({ text }) => RIGHT_TO_LEFT.test(text));
  const glyphs: string[] = [];
  let last: Run | undefined;
  for (const run of bidirectional ? withMarksAttached(runs) : runs) {
    const accent = last && run.left < last.right - last.size / 5 && ACCENTS[last.text.at(-1) ?? ""];
    if (accent && /^\p{L}/u.test(run.text)) {
      const letter = run.text[0] === "ı" ? "i" : run.text[0];
      glyphs.push(`${glyphs.pop()?.slice(0, -1)}${letter}${accent}${run.text.slice(1)}`);
    } else {
      const between = last ? separator(last, run) : "";
      glyphs.push(...(between ? [between, run.text] : [run.text]));
    }
    if (!last || run.right >= last.right - run.size / 2) last = run;
  }
  const text = bidirectional ? logicalOrder(mirrored ? glyphs.reverse() : glyphs, mirrored) : glyphs.join("");
  return text.replace(/ {2,}/g, " ").trim();
}

function separator(last: Run, run: Run): string {
  const em = Math.max(last.size, run.size);
  const gap = run.left - last.right;
  if (gap > NARROWEST_SPACE_EMS * em || (gap < -em && Math.abs(run.y - last.y) > em / 4)) return " ";
  // A raised number must not become part of the number or the word before it.
  const raised = run.size < 0.9 * last.size && last.y - run.y > last.size / 5;
  if (!raised || !/^[-−]?\d/.test(run.text)) return "";
  if (/\d$/.test(last.text)) return "^";
  return /\p{L}{3}[.,;:)]?$|\d[.,]$/u.test(last.text) ? " " : "";
}

/** Vowel marks have no width and may be drawn in any order, so each joins the letter that it stands over. */
function withMarksAttached(runs: Run[]): Run[] {
  const isMark = ({ text }: Run) => /^\p{M}+$/u.test(text);
  const letters = runs.filter((run) => !isMark(run)).map((run) => ({ ...run }));
  for (const mark of runs.filter(isMark)) {
    const distance = (letter: Run) => Math.abs(centreOf(letter) - centreOf(mark)) - widthOf(letter) / 2;
    const base = cheapest(letters, (letter) => (/\p{L}/u.test(letter.text) ? distance(letter) : Infinity));
    if (base) base.text += mark.text;
  }
  return letters;
}
