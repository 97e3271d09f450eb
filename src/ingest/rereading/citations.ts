import {
  type AdriftPassage,
  type Anchoring,
  adriftPassages,
  anchor,
  textAround,
} from "../../store/conversations/adrift.ts";
import { transact } from "../../store/sql.ts";
import { characterStart, type Span } from "../../text/cuts.ts";
import { locate } from "./locate.ts";

/** Each costs a query. */
const PASSAGES_AT_ONCE = 10;
const TELLING_WORDS = 12;

/** Moves some stored passages, and the citations of them, to their places in their documents' new text. */
export async function anchorCitations(db: D1Database): Promise<void> {
  const statements: D1PreparedStatement[] = [];
  for (const adrift of await adriftPassages(db, PASSAGES_AT_ONCE)) {
    const { revision, passage } = adrift;
    const around = revision === null ? null : await textAround(db, revision, passage, longestWords(passage.text));
    statements.push(...anchor(db, adrift, around ? anchoringOf(adrift, around) : undefined));
  }
  await transact(db, statements);
}

const longestWords = (text: string): string[] =>
  [...new Set(text.match(/[\p{L}\p{N}]{1,20}/gu))]
    .sort((one, other) => other.length - one.length)
    .slice(0, TELLING_WORDS);

/** None unless every quote is found. The page then shows the passage as it was, with the quote marked in it. */
function anchoringOf(
  { passage, position, citations }: AdriftPassage,
  { start: offset, text }: { start: number; text: string },
): Anchoring | undefined {
  const found = locate(text, passage.text, passage.start - offset);
  const spans: Span[] = found ? [found] : [];
  const quotes: Anchoring["quotes"] = [];
  for (const [index, { source, quote, quoteStart }] of citations.entries()) {
    if (source !== position + 1 || !quote) continue;
    const span = locate(text, quote, quoteStart - (found ? passage.start - found.start : offset));
    if (!span) return undefined;
    spans.push(span);
    quotes.push({
      index,
      quote: text.slice(span.start, span.end),
      quoteStart: offset + span.start,
      quoteEnd: offset + span.end,
    });
  }
  if (spans.length === 0) return undefined;
  const [start, end] = [Math.min(...spans.map((span) => span.start)), Math.max(...spans.map((span) => span.end))];
  const moved = text.slice(start, end);
  const preview = moved.slice(0, characterStart(moved, Math.min(moved.length, passage.content_preview.length)));
  return { passage: { start: offset + start, end: offset + end, text: moved, content_preview: preview }, quotes };
}
