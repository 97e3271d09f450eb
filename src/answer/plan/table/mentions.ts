import type { Column } from "../../../tables/columns.ts";
import { keyOf, remembering } from "../../../tables/filters.ts";
import type { Table } from "../../../tables/table.ts";
import { contains, overlaps, type Span } from "../../../text/cuts.ts";
import { fold } from "../../../text/fold.ts";
import { tokensOf } from "../../words/tokens.ts";
import type { TableQuestion } from "./question.ts";

export interface ColumnMention extends Span {
  column: Column;
  /** How much of the column's name the words are, up to 1. */
  share: number;
}

export interface ValueMention extends Span {
  column: Column;
  /** Whether the words are whole cells, or only stand in some. */
  isWhole: boolean;
  /** As the table spells them, by their keys. */
  values: Map<string, string>;
  rows: number;
}

type Match = Span & { isWhole: boolean; value: string };

const LONGEST_CELL = 300;
const MOST_SPELLINGS = 50;
/** Parts of a name that nobody says, as in "Order ID" and "Amount (EUR)". */
const UNSAID = /\(.*?\)|\[.*?\]|(?<=\S)[ _](?:id|no|nr|number|name|eur|usd|gbp)\.?$/gi;

/** The columns that a question names. Where several share a word, those whose names are fullest have it. */
export function findColumns(question: TableQuestion, table: Table): ColumnMention[] {
  const mentions = table.columns.flatMap((column) => {
    const name = column.name.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2").replace(UNSAID, "");
    const words = tokensOf(name).filter((token) => !question.isSlight(token));
    const places = words.map(({ folded }) => question.placesOf(folded));
    const found = [...new Set(places.flat())].sort((a, b) => a - b);
    const share = places.filter((some) => some.length > 0).length / words.length;
    const spans: Span[] = [];
    for (const token of found.flatMap((at) => question.tokens[at] ?? [])) {
      const last = spans.at(-1);
      if (last && words.length > 1 && question.leadsTo(last, token)) last.end = token.end;
      else spans.push({ start: token.start, end: token.end });
    }
    // One character of an unspaced script is no word.
    return spans.filter(({ start, end }) => end - start > 1 || share === 1).map((span) => ({ ...span, column, share }));
  });
  const beats = (one: ColumnMention, other: ColumnMention): boolean =>
    overlaps(one, other) && (one.share > other.share || (one.share === other.share && !contains(other, one)));
  return mentions
    .filter((mention) => !mentions.some((other) => beats(other, mention)))
    .sort((a, b) => a.start - b.start);
}

/** The question's words that stand in cells, from every row. The longest come first, then whole cells, then the commonest. */
export function findValues(question: TableQuestion, table: Table): ValueMention[] {
  const columns = table.columns.filter(({ kind }) => kind === "text" || kind === "code");
  const matchesOf = remembering(matcherFor(question));
  const mentions = new Map<string, ValueMention>();
  for (const cells of table.rows())
    for (const column of columns)
      for (const { value, ...match } of matchesOf(cells[column.at] ?? "")) {
        const key = `${column.at} ${match.start} ${match.end} ${match.isWhole}`;
        const mention = mentions.get(key) ?? { ...match, column, values: new Map<string, string>(), rows: 0 };
        mentions.set(key, mention);
        mention.rows++;
        if (mention.values.size < MOST_SPELLINGS && !mention.values.has(keyOf(value)))
          mention.values.set(keyOf(value), value);
      }
  const length = ({ start, end }: Span): number => end - start;
  return [...mentions.values()].sort(
    (a, b) => length(b) - length(a) || Number(b.isWhole) - Number(a.isWhole) || b.rows - a.rows,
  );
}

function matcherFor(question: TableQuestion): (cell: string) => Match[] {
  const { tokens } = question;
  const placesOf = remembering((word) => question.placesOf(word));
  // Taking a cell apart is slow, and most have none of the question's words.
  const starts = tokens
    .filter((token) => !question.isSlight(token))
    .map(({ folded }) => (/^\d+$/.test(folded) ? String.raw`(?<!\d)${folded}(?!\d)` : folded.slice(0, 3)));
  const couldMatch = new RegExp([...starts, "^.{1,5}$"].join("|"), "u");
  return (cell) => {
    if (cell.length > LONGEST_CELL || !couldMatch.test(fold(cell))) return [];
    const words = tokensOf(cell);
    const places = words.map(({ folded }) => placesOf(folded));
    const matches = new Map<string, Match>();
    for (const [first, starts] of places.entries())
      for (const start of starts) {
        if (places[first - 1]?.includes(start - 1)) continue;
        let length = 1;
        while (places[first + length]?.includes(start + length)) length++;
        const isWhole = length === words.length;
        const pairs = tokens
          .slice(start, start + length)
          .map((token, at) => ({ token, word: words[first + at] ?? token }));
        const kept = isWhole ? pairs : pairs.filter(({ token }) => !question.isSlight(token));
        const [from, to] = [kept[0], kept.at(-1)];
        if (!from || !to) continue;
        const value = isWhole ? cell : cell.slice(from.word.start, to.word.end);
        matches.set(`${from.token.start} ${to.token.end}`, {
          start: from.token.start,
          end: to.token.end,
          isWhole,
          value,
        });
      }
    return [...matches.values()];
  };
}
