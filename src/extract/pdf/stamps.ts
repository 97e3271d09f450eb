import type { Matrix } from "../measure/geometry.ts";
import { groupWhile } from "../measure/lists.ts";

/** Text drawn in one go, in points from the top left corner of the page as it is shown. */
export interface Stamp {
  text: string;
  /** Where its baseline starts. */
  x: number;
  y: number;
  /** The way it runs, in degrees clockwise from rightwards: vertical writing is 90. */
  angle: number;
  length: number;
  size: number;
  font: string;
  /** The number of its marked content, by which the structure tree knows it. */
  tag?: number | undefined;
}

export interface Word extends Stamp {
  /** How many spaces were typed after it, and how far they moved the pen. */
  spaces: number;
  spaceWidth: number;
  /** Whether each of its glyphs was placed by itself. */
  isSpelt: boolean;
  /** Whether the clip changed after it, as it does between a spreadsheet's cells. */
  isClipped: boolean;
}

/** Text that is off a right angle by less than this is a crooked scan's, and belongs with its neighbours. */
const SKEW_DEGREES = 6;
const WIDEST_SPACE_EMS = 0.62;
/** How far a second impression may lie from the first. */
const OVERPRINT_POINTS = 2;

/** `matrix` takes the text's em square to the page. */
export function bearingOf([a, b, c, d]: Matrix): Pick<Stamp, "angle" | "size"> {
  const degrees = ((Math.atan2(b, a) * 180) / Math.PI + 360) % 360;
  const square = Math.round(degrees / 90) * 90;
  const angle = (Math.abs(degrees - square) < SKEW_DEGREES ? square : Math.round(degrees)) % 360;
  return { angle, size: Math.abs(a * d - b * c) / Math.hypot(a, b) };
}

/** How far `next` starts past the end of `last`, and whether it goes on in the same line and type. */
export function offsetFrom(last: Stamp, next: Stamp): { gap: number; isInLine: boolean } {
  const turn = (last.angle * Math.PI) / 180;
  const [cos, sin] = turn === 0 ? [1, 0] : [Math.cos(turn), Math.sin(turn)];
  const [x, y] = [next.x - last.x, next.y - last.y];
  const isAlike = next.font === last.font && next.angle === last.angle && next.tag === last.tag;
  return {
    gap: x * cos + y * sin - last.length,
    isInLine:
      isAlike && Math.abs(next.size - last.size) < last.size / 50 && Math.abs(y * cos - x * sin) < last.size / 4,
  };
}

/** Joins the words that only a space parts. Where the pen was moved instead, a table's next cell may start. */
export function phrasesOf(words: Word[]): Stamp[] {
  // TeX and its like type no spaces at all, so there only a wide gap says anything.
  const typesSpaces = words.filter(({ spaces }) => spaces > 0).length > words.length / 3;
  // Letters that are placed one by one may stand unevenly. If spaces are placed among them, only those part words.
  const spellsSpaces = words.some(({ isSpelt, spaces, text }) => isSpelt && spaces > 0 && /\p{L}{2}/u.test(text));
  const isOneWord = (word: Word, next: Word) =>
    spellsSpaces && word.isSpelt && next.isSpelt && /^\p{L}{2}$/u.test(`${word.text.at(-1)}${next.text[0]}`);
  const isSpaced = (word: Word, next?: Word) => word.spaces > 0 || (next !== undefined && !isOneWord(word, next));
  const phrases = groupWhile(words, (word, last) => {
    const { gap, isInLine } = offsetFrom(last, word);
    if (!isInLine || last.isClipped || gap < 0 || gap > WIDEST_SPACE_EMS * last.size) return false;
    if (/^\p{L}$/u.test(last.text) && /^\p{L}$/u.test(word.text)) return true;
    if (isOneWord(last, word) && gap < 0.45 * last.size) return true;
    if (typesSpaces && last.spaces === 0) return false;
    return last.spaces < 2 && gap - last.spaceWidth < (typesSpaces ? 0.2 : 0.5) * last.size;
  });
  return phrases.map((phrase) => {
    const [first, last] = [phrase[0], phrase.at(-1)] as [Word, Word];
    const text = phrase.map((word, at) => word.text + (isSpaced(word, phrase[at + 1]) ? " " : "")).join("");
    return { ...first, text, length: first.length + offsetFrom(first, last).gap + last.length };
  });
}

/** Bold type and shadows are often faked by drawing the same words twice. */
export function withoutOverprint(words: Word[]): Word[] {
  const drawn = new Map<number, Word>();
  const square = (x: number, y: number) => Math.floor(x / OVERPRINT_POINTS) * 1e5 + Math.floor(y / OVERPRINT_POINTS);
  const around = [-OVERPRINT_POINTS, 0, OVERPRINT_POINTS].flatMap((x, _, steps) => steps.map((y) => square(x, y)));
  return words.filter((word) => {
    const own = square(word.x, word.y);
    const reach = Math.min(word.size / 5, word.length / 3);
    const isTwin = (other?: Word) =>
      other?.text === word.text && Math.abs(other.x - word.x) < reach && Math.abs(other.y - word.y) < reach;
    if (around.some((step) => isTwin(drawn.get(own + step)))) return false;
    drawn.set(own, word);
    return true;
  });
}
