import type { Citation } from "../../api/chat.ts";
import type { Span } from "../../text/cuts.ts";
import type { Sentence } from "../../text/reading.ts";
import { disarmMarkers } from "../markdown/markers.ts";
import type { SourcePassage } from "../passages/index.ts";
import { type Row, rowAt, rowsIn, withColumnNames } from "../passages/rows.ts";
import { type Draft, draftOf } from "./draft.ts";

/** A paragraph of an answer that Carrel puts together: a passage's sentence, or Carrel's own words about a document. */
export type Line = { passage: number; sentence: Sentence } | { passage?: number; text: string; doubt?: string };

export function quote(by: Draft["by"], lines: Line[], sources: SourcePassage[]): Draft {
  let text = "";
  const citations = withWholeRows(lines, sources).flatMap(({ sentence, ...line }): Citation[] => {
    const claim = disarmMarkers(line.text).replace(/\s+/g, " ");
    const claimStart = text ? text.length + 2 : 0;
    text += `${text && "\n\n"}${claim}`;
    if (line.passage === undefined) return [];
    const source = line.passage + 1;
    text += ` [${source}]`;
    const offset = sources[line.passage]?.start ?? 0;
    const place = {
      claimStart,
      claimEnd: text.length,
      quoteStart: offset + sentence.start,
      quoteEnd: offset + sentence.end,
    };
    const problem = line.doubt ?? null;
    const verdict = problem ? "doubtful" : "confirmed";
    return [{ source, claim, quote: sentence.text, verdict, supported: !problem, problem, marked: true, ...place }];
  });
  return draftOf(by, text, { sources, citations });
}

interface Shown {
  passage?: number;
  text: string;
  doubt?: string;
  sentence: Span & { text: string };
}

/** A piece of a table is shown as its row, once, with the columns' names. The header then needs no line of its own. */
function withWholeRows(lines: Line[], sources: SourcePassage[]): Shown[] {
  const tables = sources.map(({ text, heading }) => rowsIn(text, heading));
  const rowOf = (line: Line): Row | undefined =>
    "sentence" in line ? rowAt(tables[line.passage] ?? [], line.sentence.start) : undefined;
  const rows = lines.map(rowOf);
  const isNamed = ({ cells }: Row): boolean => rows.some((row) => row?.columns.join() === cells.join());
  return lines.flatMap((line, at): Shown[] => {
    const row = rows[at];
    if (!("sentence" in line)) return [{ ...line, sentence: { text: "", start: 0, end: 0 } }];
    if (!row) return [{ ...line, text: line.sentence.text }];
    if (rows.indexOf(row) < at || isNamed(row)) return [];
    return [{ ...line, sentence: row, text: row.columns.length > 0 ? withColumnNames(row) : row.text }];
  });
}
