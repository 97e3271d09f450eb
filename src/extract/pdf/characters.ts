import { sum } from "../measure/lists.ts";
import type { Font, Glyph } from "./evaluator.ts";
import type { Stamp } from "./stamps.ts";

export const RIGHT_TO_LEFT = /[\u05d0-\u05f2\u0620-\u064a\u066e-\u06d3\u06fa-\u08c9\ufb1d-\ufdfc\ufe70-\ufefc]/;
/** Scripts that put no space between words, and their punctuation. */
export const UNSPACED = /[\p{sc=Han}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\u3001-\u30ff\uff01-\uff65]/u;

/** Ligatures, Arabic and Hebrew presentation forms, vertical punctuation, and radicals that stand in for ideographs. */
const SHAPED = /[\u2f00-\u2fdf\ufb00-\ufdfb\ufe10-\ufe19\ufe30-\ufe48\ufe70-\ufefc]/g;
const SPACED_OUT = /^(?:\p{Lu} ){4,}\p{Lu} ?$/u;
const SPACE_BETWEEN_IDEOGRAPHS = /(?<=[\p{sc=Han}\u3001-\u30ff]) (?=[\p{sc=Han}\u3001-\u30ff])/gu;
/** What pdf.js gives for a glyph with no known meaning: its number in the font, or a private character. */
const UNMAPPED = /[\p{Cc}\p{Co}\p{Cn}\ufffd]/gu;
/** Dots in the Symbol and Wingdings fonts, as word processors export them. */
const PRIVATE_BULLET = /^[\uf06c\uf06e\uf076\uf0a7\uf0a8\uf0b7\uf0d8\uf0fc]/;

export const UNKNOWN = "\ufffd";

/** What a glyph stands for: a space for any white space, nothing if it is invisible, and U+FFFD if the file doesn't say. */
export function characterOf({ unicode, category, width, originalCharCode }: Glyph, font: Font): string {
  if (font.composite && !(font.toUnicode.has(originalCharCode) && isMapTrue(font))) return UNKNOWN;
  if (category.isWhitespace) return unicode.trim() || " ";
  // A soft hyphen that takes up room was printed, and many fonts map their only hyphen to it.
  if (unicode === "\u00ad") return width > 0 ? "-" : "";
  return category.isInvisibleFormatMark && unicode.length === 1 ? "" : unicode;
}

/** With no map, pdf.js takes a glyph's number for its character. That holds only if 32 is a space, and the first glyph. */
function isMapTrue({ statesMap, toUnicode, widths }: Font): boolean {
  if (statesMap || toUnicode.firstChar === undefined) return true;
  return widths[32] !== undefined && [1, 2, 3, 4].every((code) => widths[code] === undefined);
}

/** The characters that were typed, in place of the shapes that were drawn. An unknown one mustn't join two numbers. */
export function plainText(text: string): string {
  if (SPACED_OUT.test(text)) return text.replace(/ (?=.)/g, "");
  if (/^[ -~]*$/.test(text)) return text;
  return text
    .replace(SHAPED, (shape) => shape.normalize("NFKC").trimStart())
    .replace(/\s/g, " ")
    .replace(SPACE_BETWEEN_IDEOGRAPHS, "")
    .replace(PRIVATE_BULLET, "•")
    .replace(UNMAPPED, (_, at: number, all: string) => (/^\d.\d$/.test(all.slice(at - 1, at + 2)) ? UNKNOWN : ""))
    .replaceAll("\u0640", "");
}

/** Whether words are missing for lack of a Unicode map, and not just a symbol or a ligature here and there. */
export function lacksWords(words: Stamp[]): boolean {
  const text = words.map((word) => word.text).join(" ");
  return (text.match(/\ufffd{2,}|\ufffd(?=\p{Lo})|(?<=\p{Lo})\ufffd/gu)?.join("").length ?? 0) >= FEWEST_GLYPHS;
}

/** A font that shows fewer different glyphs sets symbols, not words. */
const FEWEST_GLYPHS = 8;
/** Sound fonts have a few unmapped ligatures or symbols. In a font with no map at all, even the spaces are unmapped. */
const GARBLED_SHARE_OF_FONT = 0.1;
/** Glyph numbers that are taken for characters fall all over Unicode's alphabets, while real text keeps to a few. */
const MOST_ALPHABETS = 7;
/** Less than this is a formula or a row of ornaments. */
const GARBLED_SHARE_OF_PAGE = 0.25;

/** The fonts whose text is nonsense for lack of a Unicode map, if they set a good part of the page. */
export function garbledFonts(stamps: Stamp[]): Set<string> {
  const fonts = [...Map.groupBy(stamps, ({ font }) => font)].map(([font, set]) => {
    const text = set.map((stamp) => stamp.text.replaceAll(UNKNOWN, "")).join(" ");
    return { font, length: text.length, text };
  });
  const garbled = fonts.filter(({ text }) => isGarbled(text));
  const share = sum(garbled, ({ length }) => length) / sum(fonts, ({ length }) => length);
  return new Set(share >= GARBLED_SHARE_OF_PAGE ? garbled.map(({ font }) => font) : []);
}

function isGarbled(text: string): boolean {
  const unmapped = text.match(UNMAPPED)?.length ?? 0;
  const alphabets = new Set(text.match(/[\u0370-\u1cff]/g)?.map((letter) => letter.charCodeAt(0) >> 7));
  if (unmapped === 0) return false;
  return (
    (alphabets.size > MOST_ALPHABETS || unmapped >= text.length * GARBLED_SHARE_OF_FONT) &&
    new Set(text).size >= FEWEST_GLYPHS
  );
}
