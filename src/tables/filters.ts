import type { FigureTest, RowFilter } from "../api/table.ts";
import { fold } from "../text/fold.ts";
import type { Column } from "./columns.ts";
import { readDay } from "./days.ts";
import { compare, type Figure, whole } from "./decimal.ts";
import { readFigure } from "./figures.ts";
import type { Table } from "./table.ts";

/** Null when the cell that would decide can't be read. */
export type RowTest = (cells: string[]) => boolean | null;

const REMEMBERED = 5000;
const SIGNS = { over: [1], atLeast: [0, 1], under: [-1], atMost: [-1, 0], equals: [0] };
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}]/u;

/** Most columns repeat a few values, so each is worked on once. */
export function remembering<Value>(work: (cell: string) => Value): (cell: string) => Value {
  const known = new Map<string, Value>();
  return (cell) => {
    if (known.has(cell)) return known.get(cell) as Value;
    const value = work(cell);
    if (known.size < REMEMBERED) known.set(cell, value);
    return value;
  };
}

/** What is the same for "North", "north " and "NORTH". */
export const keyOf = (cell: string): string => fold(cell).replace(/\s+/g, " ").trim();

const spaced = (text: string): string =>
  ` ${fold(text)
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, " ")
    .trim()} `;

export function figureTest({ test, figure: written }: FigureTest): (figure: Figure) => boolean {
  const bound = readFigure(written) ?? whole(0);
  return (figure) => SIGNS[test].includes(compare(figure, bound));
}

export function testFor(table: Table, filters: RowFilter[]): RowTest {
  const tests = filters.map((filter) => {
    const column = table.column(filter.column);
    if (!column) throw new RangeError(`The table has no column “${filter.column}”.`);
    return { at: column.at, passes: remembering(cellTest(table, column, filter)) };
  });
  return (cells) => {
    let isKnown = true;
    for (const { at, passes } of tests) {
      const verdict = passes(cells[at] ?? "");
      if (verdict === false) return false;
      isKnown &&= verdict !== null;
    }
    return isKnown || null;
  };
}

function cellTest(table: Table, column: Column, filter: RowFilter): (cell: string) => boolean | null {
  if (filter.test === "dated")
    return (cell) => {
      const day = readDay(cell, table.orderOf(column));
      return day === null ? null : filter.from <= day && day <= filter.to;
    };
  if ("figure" in filter) {
    const passes = figureTest(filter);
    return (cell) => {
      const figure = readFigure(cell, column.mark);
      return figure && passes(figure);
    };
  }
  if (filter.test === "is" || filter.test === "isNot") {
    const keys = new Set(filter.values.map(keyOf));
    return (cell) => keys.has(keyOf(cell)) === (filter.test === "is");
  }
  const phrases = filter.values.map((value) => (UNSPACED.test(value) ? spaced(value).trim() : spaced(value)));
  return (cell) => {
    const words = spaced(cell);
    return phrases.some((phrase) => words.includes(phrase)) === (filter.test === "has");
  };
}
