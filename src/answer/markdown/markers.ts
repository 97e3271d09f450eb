import type { Span } from "../../text/cuts.ts";

/** A marker as Carrel writes it. One that is joined to a word and points at 0 is an array index. */
const MARKER = /\[([1-9]\d{0,2})\]/g;

/** gpt-oss writes narrow spaces and hyphens that don't break. */
const SPACE = "[ \u00a0\u202f]";
const DASH = "[–\u2011\\-]";
const LABEL = `(?:sources?|passages?|docs?|documents?|refs?)${SPACE}?[:#]?${SPACE}?`;
const NUMBERS = String.raw`\d{1,3}(?:${SPACE}?(?:[,;，、]|${DASH}|(?:, )?and)${SPACE}?(?:${LABEL})?\d{1,3}){0,9}`;
/** A place within the passage, which the check finds for itself. */
const LINES = String.raw`†[\w:\u2011-]{0,30}`;
const PAGE = String.raw`,${SPACE}?(?:pages?|pp?\.)${SPACE}?\d{1,4}(?:${DASH}\d{1,4})?`;
/** A marker as models write it: `[1]`, `[1, 3-4]`, `[^1]`, `[Source 1]`, `[1, page 3]`, `(passage 1)`, `【1†L2-L4】`. */
const WRITTEN_MARKER = new RegExp(
  String.raw`((?:${SPACE}|\t)*)(?:[\[【［]\^?(?:${LABEL})?(${NUMBERS})(?:${LINES}|${PAGE})?[\]】］]` +
    String.raw`|\((?:sources?|passages?)${SPACE}(${NUMBERS})\))`,
  "gi",
);
/** The end of a text that the next piece may turn into a marker, or that the answer may end before. */
const UNDECIDED = /\s*(?:[[【［(][\w \u00a0\u202f^:#.,;，、†–\u2011-]{0,60})?$/;
const CODE = /(`{3,}|~{3,}).*?(?:\1|$)|`[^`\n]*(?:`|$)/gs;

export interface Marker extends Span {
  source: number;
}

/** The fenced blocks and inline spans of Markdown code. One that is still open runs to the end. */
export function findCode(text: string): (Span & { fenced: boolean })[] {
  return Array.from(text.matchAll(CODE), ({ 0: code, 1: fence, index }) => ({
    start: index,
    end: index + code.length,
    fenced: fence !== undefined,
  }));
}

export function findMarkers(answer: string): Marker[] {
  const code = findCode(answer);
  return Array.from(answer.matchAll(MARKER), ({ 0: marker, 1: source, index }) => ({
    start: index,
    end: index + marker.length,
    source: Number(source),
  })).filter((marker) => !code.some(({ start, end }) => start < marker.start && marker.start < end));
}

export function withoutMarkers(answer: string): string {
  return findMarkers(answer).reduceRight((text, { start, end }) => {
    return text.slice(0, start).replace(/[ \u00a0\u202f]$/, "") + text.slice(end);
  }, answer);
}

/** A document's own footnote marks would read as Carrel's markers once quoted in an answer. */
export const disarmMarkers = (text: string): string => text.replace(/\[(\d{1,3})\]/g, "($1)");

/**
 * Tidies a streamed answer as it passes, so that what was streamed is the final text: markers become `[1][2]`, those
 * that point nowhere go, and so does white space at either end.
 */
export class MarkerCleaner {
  readonly #passages: string[];
  #written = "";
  #held = "";

  constructor(passages: string[]) {
    this.#passages = passages;
  }

  push(text: string): string {
    const pending = this.#held + text;
    const decided = pending.search(UNDECIDED);
    this.#held = pending.slice(decided);
    return this.#clean(pending.slice(0, decided));
  }

  end(): string {
    return this.#clean(this.#held.trimEnd());
  }

  #clean(piece: string): string {
    const before = this.#written;
    const text = before ? piece : piece.trimStart();
    this.#written += text;
    return text.replace(WRITTEN_MARKER, (written, space: string, bracketed, labelled, at: number) => {
      const lead = before + text.slice(0, at + space.length);
      if (this.#isLiteral(written.trimStart(), lead)) return written;
      const live = listedNumbers(bracketed ?? labelled).filter((n) => n >= 1 && n <= this.#passages.length);
      return live.length > 0 ? space + live.map((n) => `[${n}]`).join("") : "";
    });
  }

  /** Code, an array's first index, or an interval or list that a passage itself holds. */
  #isLiteral(bracket: string, lead: string): boolean {
    if (findCode(`${lead}[`).at(-1)?.end === lead.length + 1) return true;
    if (bracket === "[0]") return /\w$/.test(lead);
    return /\d\D+\d/.test(bracket) && this.#passages.some((passage) => passage.includes(bracket));
  }
}

function listedNumbers(list: string): number[] {
  const numbers = Array.from(list.matchAll(/(\d+)(?:\s?[–\u2011-]\s?(\d+))?/g)).flatMap(([, first, last = first]) =>
    Array.from({ length: Math.max(1, Number(last) - Number(first) + 1) }, (_, step) => Number(first) + step),
  );
  return [...new Set(numbers)];
}
