import type { Sentence } from "../../text/reading.ts";
import type { Language } from "../../text/terms.ts";
import { cellsIn, IS_AMOUNT, IS_YEAR, isAmount, isRow } from "../passages/rows.ts";
import { type Figure, type Figures, findFigures, missingFigures } from "./figures.ts";
import type { Ground } from "./finding.ts";
import { topicOf } from "./remarks.ts";

/** Some figures and the words that say what they are: a clause, or a table's cell with its row and column. */
export interface Fact {
  text: string;
  figures: Figures;
  /** Its words, its years, and a cell's labels. */
  names: Set<string>;
}

export interface StatedFact extends Fact {
  sentence: Sentence;
  cell?: { row: Set<string>; column: Set<string>; label: string };
}

const CLAUSE_END =
  /[;；，]|, (?!\d{4}\b)|(?<!\bbetween \S+) (?:and|but|while|whereas|und|aber|et|y) (?!a half|one.half)/;

export const figuresIn = ({ figures }: Fact): Figure[] => missingFigures(figures, []);

export const namesIn = (text: string, language: Language): Set<string> =>
  new Set([...topicOf(text, language), ...(text.match(/(?<![\d$€£.,])(?:19|20)\d\d(?!\d)/g) ?? [])]);

export const clausesOf = (sentence: string, language: Language): Fact[] =>
  sentence
    .split(CLAUSE_END)
    .map((text) => ({ text, figures: findFigures(text, language), names: namesIn(text, language) }));

const known = new WeakMap<Ground, StatedFact[]>();

export function factsOf(ground: Ground): StatedFact[] {
  const facts = known.get(ground) ?? readFacts(ground);
  known.set(ground, facts);
  return facts;
}

function readFacts({ sentences, text, language }: Ground): StatedFact[] {
  const facts: StatedFact[] = [];
  let columns: string[] | null = null;
  let isInHeader = true;
  let rowEnd = 0;
  for (const sentence of sentences) {
    // A cell's full stop may have cut its row into several sentences.
    if (sentence.start < rowEnd) continue;
    const lineStart = text.lastIndexOf("\n", sentence.start) + 1;
    const [line = ""] = text.slice(lineStart).split("\n", 1);
    if (!isRow(line)) {
      [columns, isInHeader] = [null, true];
      facts.push(...clausesOf(sentence.text, language).map((clause) => ({ ...clause, sentence })));
      continue;
    }
    rowEnd = lineStart + line.length;
    if (!/[\p{L}\p{N}]/u.test(line)) continue;
    const cells = cellsIn(line);
    const hasAmounts = cells.some(isAmount);
    // A header may take several rows, of which the later ones have years or no label. Rows align at their ends.
    isInHeader &&= !hasAmounts && (!columns || !cells[0] || cells.slice(1).some((cell) => IS_YEAR.test(cell)));
    const above = (at: number): string => columns?.at(at - cells.length) ?? "";
    if (isInHeader) {
      columns = cells.map((cell, at) => `${above(at)} ${cell}`.trim());
      continue;
    }
    for (const [at, cell] of cells.entries()) {
      const labels = cells.filter((other, i) => i !== at && (i === 0 || !IS_AMOUNT.test(other))).join(" ");
      const [row, column] = [namesIn(labels, language), namesIn(above(at), language)];
      const names = row.union(column).union(IS_AMOUNT.test(cell) ? new Set<string>() : namesIn(cell, language));
      const place = { row, column, label: above(at) };
      facts.push({ text: cell, figures: findFigures(cell, language), names, sentence, cell: place });
    }
  }
  return facts;
}
