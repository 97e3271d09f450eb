import { type Matrix, multiply } from "../measure/geometry.ts";
import { characterOf } from "./characters.ts";
import type { Font, Glyph } from "./evaluator.ts";
import type { State } from "./operators.ts";
import { bearingOf, offsetFrom, type Word } from "./stamps.ts";

/** Each is ten times what a dense table has. A few nested forms can repeat a word without end. */
const MAX_WORDS = 100_000;
const MAX_GLYPHS = 1_000_000;
/** Letters stand within these distances of each other, and a typed space that is narrower than the last isn't one. */
const TIGHTEST_EMS = -0.2;
const LOOSEST_EMS = 0.102;
const NO_SPACE_EMS = 0.03;
/** How many glyphs back a second impression may start. Longer repeats are found word by word. */
const RECENT_GLYPHS = 128;

export class CrowdedPage extends Error {}

/** Gathers the glyphs that a page shows into words, in the order in which they are drawn. */
export class WordCollector {
  readonly words: Word[] = [];
  readonly #page: { width: number; height: number };
  readonly #glyphByGlyph: boolean;
  readonly #recent: { glyph: Glyph; x: number; y: number }[] = [];
  #glyphs = 0;

  /** Right-to-left text needs `glyphByGlyph`: its glyphs are put in order later, and a ligature's letters must not be. */
  constructor(page: { width: number; height: number }, glyphByGlyph: boolean) {
    this.#page = page;
    this.#glyphByGlyph = glyphByGlyph;
  }

  get isCrowded(): boolean {
    return this.words.length > MAX_WORDS || this.#glyphs > MAX_GLYPHS;
  }

  /** Moves the pen over the glyphs. A number among them moves it back, in thousandths of an em. */
  show(glyphs: (Glyph | number)[], font: Font, state: State, tag: number | undefined): void {
    const line = multiply(state.matrix, state.rise ? multiply(state.line, [1, 0, 0, 1, 0, state.rise]) : state.line);
    const turned: Matrix = font.vertical ? multiply(line, [0, -1, 1, 0, 0, 0]) : line;
    const stretch = font.vertical ? 1 : state.stretch;
    const em = state.size * stretch;
    const { angle, size } = bearingOf(multiply(turned, [em, 0, 0, state.size * heightOf(font, state.size), 0, 0]));
    const [dx, dy, , , startX, startY] = turned;
    const scale = Math.hypot(dx, dy);
    const unit = font.fontMatrix?.[0] ?? 0.001;
    const isSpelt = glyphs.length === 1;
    const sign = font.vertical ? -1 : 1;

    for (const glyph of glyphs) {
      if (typeof glyph === "number") {
        state.pen -= ((sign * glyph) / 1000) * em;
        continue;
      }
      const advance = (font.vertical ? -(glyph.vmetric?.[0] ?? -glyph.width) : glyph.width) * unit * em;
      const moved = advance + sign * (state.charSpacing + (glyph.isSpace ? state.wordSpacing : 0)) * stretch;
      const [x, y] = [startX + state.pen * dx, startY + state.pen * dy];
      state.pen += moved;
      this.#glyphs++;
      const text = characterOf(glyph, font);
      if (text === " ") this.#addSpace(Math.abs(moved) * scale);
      else if (text) {
        const length = Math.abs(advance) * scale;
        this.#add(glyph, {
          text,
          x,
          y,
          angle,
          length,
          size,
          font: font.id,
          tag,
          spaces: 0,
          spaceWidth: 0,
          isClipped: false,
          isSpelt,
        });
      }
    }
  }

  clip(): void {
    const last = this.words.at(-1);
    if (last) last.isClipped = true;
  }

  #addSpace(width: number): void {
    const last = this.words.at(-1);
    if (!last) return;
    last.spaces++;
    last.spaceWidth += width;
  }

  #add(glyph: Glyph, letter: Word): void {
    const { x, y, length, size } = letter;
    const isOnPage = x + length >= 0 && x <= this.#page.width && y >= 0 && y <= this.#page.height;
    if (!isOnPage || !(size > 0) || !Number.isFinite(length + size)) return;
    const last = this.words.at(-1);
    const offset = last && offsetFrom(last, letter);
    if (offset && offset.gap < -length / 2 && this.#isOverprint(glyph, letter)) return;
    this.#recent[this.#glyphs % RECENT_GLYPHS] = { glyph, x, y };

    if (!last || !offset || this.#glyphByGlyph) this.words.push(letter);
    else if (glyph.category.isZeroWidthDiacritic && Math.abs(offset.gap) < size && last.spaces === 0) {
      last.text += letter.text;
      last.length += Math.max(0, offset.gap + length);
    } else if (offset.isInLine && offset.gap >= TIGHTEST_EMS * size && offset.gap <= widestWithin(last)) {
      last.text += letter.text;
      last.length += offset.gap + length;
      last.isClipped = false;
      last.isSpelt &&= letter.isSpelt;
      last.spaces = last.spaceWidth = 0;
    } else this.words.push(letter);
  }

  /** Bold type is often faked by drawing each letter twice. */
  #isOverprint(glyph: Glyph, { x, y, size, length }: Word): boolean {
    const reach = Math.min(size / 12, length / 2);
    return this.#recent.some((other) => other.glyph === glyph && Math.hypot(other.x - x, other.y - y) < reach);
  }
}

const widestWithin = ({ spaces, size }: Word): number => (spaces > 0 ? NO_SPACE_EMS : LOOSEST_EMS) * size;

/** A Type 3 font may be drawn at any scale, which only its glyphs' box shows. */
function heightOf({ isType3Font, isCharBBox, bbox = [], fontMatrix = [] }: Font, size: number): number {
  if (!isType3Font || !(size <= 1 || isCharBBox) || fontMatrix[3] === 0.001) return 1;
  return Math.abs(((bbox[3] ?? 0) - (bbox[1] ?? 0)) * (fontMatrix[3] ?? 0)) || 1;
}
