import { readJsonLines } from "../quality/data-sets.ts";

/** An answer, its passages, and the spans of it that are false. */
export interface Case {
  question: string;
  answer: string;
  passages: string[];
  unsupported: [number, number][];
}

interface TableCase {
  question: string;
  answer: number;
  scale: string;
  derivation: string;
  table: string[][];
  paragraphs: string[];
}

const readLines = <Line>(data: string, name: string): Line[] => readJsonLines(data, "claims", `${name}.jsonl`);

export const readCases = (data: string, name: string): Case[] => readLines<Case>(data, name);

/** Every other question's answers, so that no passage is in both halves. The thresholds were chosen on the first. */
export function halfOf(cases: Case[], half: number): Case[] {
  const questions = [...new Set(cases.map(({ question }) => question))];
  return cases.filter(({ question }) => questions.indexOf(question) % 2 === half);
}

/** Each of TAT-QA's sums as it is, and a seventh too large. Without its working, it follows the question's words. */
export function readSums(data: string, showsWorking: boolean): Case[] {
  return readLines<TableCase>(data, "tatqa").flatMap(({ question, answer, scale, derivation, table, paragraphs }) => {
    const passages = [[...paragraphs, table.map((row) => row.join(" | ")).join("\n")].join("\n\n")];
    const subject = question.replace(/^what (?:is|was|were|are) |\?\s*$/gi, "");
    return [answer, Number(((answer * 8) / 7).toFixed(2))]
      .slice(0, answer === 0 ? 1 : 2)
      .map((value, isWrong): Case => {
        const figure = `${value}${scale === "percent" ? "%" : ` ${scale}`.trimEnd()}`;
        const text = showsWorking
          ? `It comes to ${derivation.trim()} = ${figure} [1].`
          : `${subject} was ${figure} [1].`;
        return { question, passages, answer: text, unsupported: isWrong ? [[0, text.length]] : [] };
      });
  });
}
