import type { Span } from "../../text/cuts.ts";

/** In letters and digits. A shorter run matches by chance. */
const RUN = 6;
/** With less of it found, a place would mislead. */
const ENOUGH = 0.6;
/** A better reading may add to a text, as when a table's row gains its label. */
const MOST_GROWTH = 2;
const LONGEST_WORD = 30;

/**
 * Where a stretch of an older reading stands in a newer one. Readings differ in spaces, hyphens, cell marks and the
 * order of cells, so failing the same text, this is the densest place of its runs of letters. Of equal places, it is the
 * one nearest to `near`.
 */
export function locate(text: string, wanted: string, near: number): Span | undefined {
  const exact = nearest(placesOf(text, wanted), (at) => at - near);
  if (exact !== undefined) return { start: exact, end: exact + wanted.length };
  const [within, sought] = [lettersOf(text), lettersOf(wanted)];
  const spans = matches(within.letters, sought.letters).map(({ start, end }) => ({
    start: within.offsets[start] ?? 0,
    end: (within.offsets[end - 1] ?? 0) + 1,
  }));
  const span = nearest(spans, ({ start }) => start - near);
  return span && widened(text, span, wanted);
}

function placesOf(text: string, wanted: string): number[] {
  const places: number[] = [];
  for (let at = wanted ? text.indexOf(wanted) : -1; at >= 0; at = text.indexOf(wanted, at + 1)) places.push(at);
  return places;
}

const nearest = <Item>(items: Item[], distance: (item: Item) => number): Item | undefined =>
  items.toSorted((one, other) => Math.abs(distance(one)) - Math.abs(distance(other)))[0];

/** `offsets` has each UTF-16 unit's place in the text. */
function lettersOf(text: string): { letters: string; offsets: number[] } {
  const offsets: number[] = [];
  let letters = "";
  for (const { 0: word, index } of text.matchAll(/[\p{L}\p{N}]+/gu)) {
    letters += word;
    for (let unit = 0; unit < word.length; unit++) offsets.push(index + unit);
  }
  return { letters, offsets };
}

/** The shortest spans that have the most of the different runs of `sought`. */
function matches(letters: string, sought: string): Span[] {
  const whole = placesOf(letters, sought).map((start) => ({ start, end: start + sought.length }));
  if (whole.length > 0 || sought.length <= RUN) return whole;
  const runAt = (text: string, at: number): string => text.slice(at, at + RUN);
  const runs = new Set(Array.from({ length: sought.length - RUN + 1 }, (_, at) => runAt(sought, at)));
  const hits = Array.from({ length: letters.length }, (_, at) => at).filter((at) => runs.has(runAt(letters, at)));
  const counts = new Map<string, number>();
  let best = { runs: Math.ceil(ENOUGH * runs.size), length: Number.POSITIVE_INFINITY, spans: [] as Span[] };
  let first = 0;
  for (const hit of hits) {
    counts.set(runAt(letters, hit), (counts.get(runAt(letters, hit)) ?? 0) + 1);
    for (; ; first++) {
      const run = runAt(letters, hits[first] ?? hit);
      const count = counts.get(run) ?? 0;
      if (count === 1 && hit - (hits[first] ?? hit) <= MOST_GROWTH * sought.length) break;
      if (count === 1) counts.delete(run);
      else counts.set(run, count - 1);
    }
    const span = { start: hits[first] ?? hit, end: hit + RUN };
    const length = span.end - span.start;
    const gain = counts.size - best.runs || best.length - length;
    if (gain > 0) best = { runs: counts.size, length, spans: [span] };
    else if (gain === 0) best.spans.push(span);
  }
  return best.spans;
}

/** To whole words, and over the marks that `wanted` has at its ends. */
function widened(text: string, { start, end }: Span, wanted: string): Span {
  const before = /[\p{L}\p{N}\p{M}]*$/u.exec(text.slice(Math.max(0, start - LONGEST_WORD), start))?.[0] ?? "";
  const after = /^[\p{L}\p{N}\p{M}]*/u.exec(text.slice(end, end + LONGEST_WORD))?.[0] ?? "";
  // A script without spaces has no end to its "word".
  const span = {
    start: before.length < LONGEST_WORD ? start - before.length : start,
    end: after.length < LONGEST_WORD ? end + after.length : end,
  };
  const opening = /^[\p{P}\p{S}]*/u.exec(wanted)?.[0] ?? "";
  const closing = /[\p{P}\p{S}]*$/u.exec(wanted.slice(-LONGEST_WORD))?.[0] ?? "";
  if (text.endsWith(opening, span.start)) span.start -= opening.length;
  if (text.startsWith(closing, span.end)) span.end += closing.length;
  return span;
}
