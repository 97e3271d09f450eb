import { Failure } from "../failure.ts";
import { warn } from "../output/terminal.ts";
import { type Row, readRows } from "./rows.ts";

export interface Question {
  question: string;
  /** False when the right reply is a refusal. */
  covered: boolean;
  file: string | null;
  text: string | null;
  /** Any of these is right. */
  answers: string[];
  modelWritten: boolean;
}

/** Each column by the names that people give it, without case, spaces, punctuation or a leading "expected". */
const COLUMNS = {
  question: ["question", "questions", "query"],
  file: ["file", "filename", "path", "document", "source"],
  text: ["text", "passage", "quote", "evidence"],
  answer: ["answer", "answers"],
  expected: ["expected", "fileortext"],
  covered: ["covered"],
  notCovered: ["notcovered"],
  writtenBy: ["writtenby"],
};
type Column = keyof typeof COLUMNS;

const NOT_COVERED = /^\W*not[\s_-]*covered\W*$/i;
const YES = /^(true|yes|y|x|1)$/i;
const NO = /^(false|no|n|0)$/i;

function columnOf(name: string): Column | undefined {
  const key = name
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "")
    .replace(/^expected(?=.)/, "");
  return (Object.keys(COLUMNS) as Column[]).find((column) => COLUMNS[column].includes(key));
}

/** `isFile` decides what a column named just "expected" holds. */
export async function readQuestions(
  file: string,
  isFile: (name: string) => boolean,
  encoding?: string,
): Promise<Question[]> {
  const rows = await readRows(file, (name) => columnOf(name) === "question", encoding);
  if (rows.length === 0) throw new Failure(`${file} has no questions.`);
  const unknown = new Set(
    rows.flatMap(({ cells }) => cells.map(([name]) => name.trim())).filter((name) => name && !columnOf(name)),
  );
  if (unknown.size > 0) warn(`${file}: these columns aren't used: ${[...unknown].join(", ")}.`);
  return rows.map((row) => questionOf(row, isFile, (problem) => new Failure(`${file}, ${row.place}: ${problem}`)));
}

function questionOf({ cells }: Row, isFile: (name: string) => boolean, fault: (problem: string) => Failure): Question {
  const values = (column: Column): string[] =>
    cells
      .flatMap(([name, value]) => (columnOf(name) === column ? value : []))
      .map((value) => {
        if (typeof value === "object" && value !== null) throw fault(`its ${column} must be text.`);
        return String(value ?? "").trim();
      })
      .filter(Boolean);
  const flag = (column: Column): boolean | undefined => {
    const [value] = values(column);
    if (value === undefined || NOT_COVERED.test(value)) return undefined;
    if (YES.test(value) || NO.test(value)) return YES.test(value);
    throw fault(`"${value}" should be yes or no.`);
  };

  const [question] = values("question");
  if (!question) throw fault("it has no question.");
  const modelWritten = values("writtenBy").some((author) => /^model\b/i.test(author));
  const saysNotCovered = (["file", "text", "answer", "expected", "covered", "notCovered"] as const)
    .flatMap(values)
    .some((value) => NOT_COVERED.test(value));
  if (saysNotCovered || flag("covered") === false || flag("notCovered"))
    return { question, covered: false, file: null, text: null, answers: [], modelWritten };

  const { files = [], texts = [] } = Object.groupBy(values("expected"), (value) => (isFile(value) ? "files" : "texts"));
  const file = values("file")[0] ?? files[0] ?? null;
  const text = values("text")[0] ?? texts[0] ?? null;
  const answers = values("answer").flatMap((answer) =>
    answer
      .split("|")
      .map((each) => each.trim())
      .filter(Boolean),
  );
  if (!file && !text && answers.length === 0)
    throw fault('it expects nothing. Give a file, a text or an answer, or write "not covered" in one of them.');
  return { question, covered: true, file, text, answers, modelWritten };
}
