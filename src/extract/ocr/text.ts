import { groupWhile, least, most, quantile } from "../measure/lists.ts";
import { UNSPACED } from "../pdf/characters.ts";
import { framesOf } from "../pdf/layout/frames.ts";
import { layOut } from "../pdf/layout/index.ts";
import { lineJoiner } from "../pdf/layout/line-breaks.ts";
import type { Stamp } from "../pdf/stamps.ts";
import type { Content } from "../sections.ts";
import type { Attempt } from "./attempts.ts";
import type { Line, Word } from "./tesseract.ts";

/** Layout measures some things in points, so the usual type is taken to have this size. */
const BODY_POINTS = 10;
/** A line's height is only estimated, so a smaller difference from the usual is none. */
const OTHER_SIZE = 0.35;
/** In heights of the line. A typewriter's or a justified line's spaces are narrower. */
const WIDEST_SPACE = 1.4;

/** Lays recognised words out as a PDF's are, so that a scan has the same columns, headings and tables. */
export function contentsOf({ lines, width, height }: Attempt): Content[] {
  const usual = quantile(
    lines.flatMap(({ words, rowAttributes }) => words.map(() => rowAttributes.rowHeight)),
    0.5,
  );
  const scale = BODY_POINTS / usual;
  const stamps = lines.flatMap((line) => stampsOf(line, usual, scale));
  return layOut(framesOf(stamps, [], width * scale, height * scale), {
    titles: [],
    outlineDepth: 0,
    tagged: [],
    bodySize: BODY_POINTS,
    join: lineJoiner(lines.map(({ words }) => textOf(words))),
  });
}

function stampsOf({ words, baseline, rowAttributes: { rowHeight } }: Line, usual: number, scale: number): Stamp[] {
  const size = Math.abs(rowHeight / usual - 1) < OTHER_SIZE ? BODY_POINTS : rowHeight * scale;
  const gap = ({ bbox: a }: Word, { bbox: b }: Word): number => Math.max(a.x0 - b.x1, b.x0 - a.x1);
  return groupWhile(words, (word, last) => gap(word, last) < WIDEST_SPACE * rowHeight).map((run) => {
    const [left, right] = [least(run, ({ bbox }) => bbox.x0), most(run, ({ bbox }) => bbox.x1)];
    const y = ((baseline.y0 + baseline.y1) / 2) * scale;
    return { text: `${textOf(run)} `, x: left * scale, y, angle: 0, length: (right - left) * scale, size, font: "" };
  });
}

const textOf = (words: Word[]): string =>
  words.reduce((joined, { text }) => {
    const isUnspaced = joined === "" || (UNSPACED.test(joined.slice(-1)) && UNSPACED.test(text.charAt(0)));
    return joined + (isUnspaced ? "" : " ") + text;
  }, "");
