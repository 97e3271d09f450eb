import type { ChatReply } from "../../api/chat.ts";
import type { Document } from "../../api/documents.ts";
import type { SearchReply } from "../../api/search.ts";
import type { Client } from "../client/client.ts";
import { attempt, Failure } from "../failure.ts";
import { withProgress } from "../output/progress.ts";
import { count, print, printJson, warn } from "../output/terminal.ts";
import { snippet } from "../passages.ts";
import { GLANCE, isSameFile, judge, type Measure, scoresOf, type Verdict } from "./judge.ts";
import { type Question, readQuestions } from "./questions.ts";

export interface EvalOptions {
  k: number;
  model?: string;
  searchOnly?: boolean;
  encoding?: string;
  json?: boolean;
}

interface Trial {
  verdicts: Verdict[];
  /** Questions that couldn't be put, and so count in no score. */
  errors: { question: string; error: string }[];
  warnings: Set<string>;
}

/** Puts a file's questions to the collection, stores none of them, and prints the scores. */
export async function evaluate(
  client: Client,
  documents: Document[],
  file: string,
  options: EvalOptions,
): Promise<void> {
  const isFile = (name: string): boolean => documents.some(({ path }) => isSameFile(path, name));
  const questions = await readQuestions(file, isFile, options.encoding);
  const trial: Trial = { verdicts: [], errors: [], warnings: new Set(forewarnings(questions, documents, isFile)) };
  await withProgress("Asking", questions.length, async (progress) => {
    for (const [index, question] of questions.entries()) {
      const verdict = await attempt(put(client, question, options, trial.warnings));
      if (!(verdict instanceof Failure)) trial.verdicts.push(verdict);
      else if (verdict.code === "unreachable" && trial.verdicts.length === 0) throw verdict;
      else trial.errors.push({ question: question.question, error: verdict.message });
      progress.update(index + 1);
    }
  });
  const { verdicts, errors, warnings } = trial;
  if (errors.length > 0) process.exitCode = 1;
  if (options.json) printJson({ scores: scoresOf(verdicts), questions: verdicts, errors, warnings: [...warnings] });
  else printTrial(trial, options);
}

function forewarnings(questions: Question[], documents: Document[], isFile: (name: string) => boolean): string[] {
  const missing = [...new Set(questions.flatMap(({ file }) => file ?? []))].filter((file) => !isFile(file));
  const pending = documents.filter(({ status }) => status === "queued" || status === "indexing").length;
  return [
    ...missing.map((file) => `The collection has no document named ${file}.`),
    ...(pending > 0 ? [`Still being indexed: ${count(pending, "document")}.`] : []),
  ];
}

async function put(client: Client, question: Question, options: EvalOptions, warnings: Set<string>): Promise<Verdict> {
  const request = { query: question.question, collection: client.collection };
  const search = question.covered ? await client.post<SearchReply>("/api/search", { ...request, k: options.k }) : null;
  const reply = options.searchOnly
    ? null
    : await client.post<ChatReply>("/api/chat", { ...request, model: options.model, store: false });
  for (const warning of [...(search?.warnings ?? []), ...(reply?.warnings ?? [])]) warnings.add(warning);
  return judge(question, search?.results ?? [], reply);
}

function faultsOf({ covered, found, right, refused, claims, supported }: Verdict): string[] {
  return [
    found === false && "passage not found",
    refused === covered && (covered ? "refused" : "answered, though not covered"),
    right === false && !refused && "answer wrong",
    supported < claims && `${count(claims - supported, "claim")} unsupported`,
  ].filter((fault) => fault !== false);
}

function printTrial({ verdicts, errors, warnings }: Trial, { k }: EvalOptions): void {
  for (const verdict of verdicts) {
    const faults = faultsOf(verdict);
    if (faults.length === 0) continue;
    print(snippet(verdict.question, 200), "  ", ["yellow", faults.join(", ")]);
    if (verdict.answer && !verdict.refused) print(["dim", `  ${snippet(verdict.answer, 200)}`]);
  }
  for (const { question, error } of errors) print(snippet(question, 200), "  ", ["red", `failed: ${error}`]);

  const labels: Record<Measure, string> = {
    passageFound: `Passage found, in the best ${k}`,
    passageFoundAtOnce: `Passage found, in the first ${count(GLANCE, "character")}`,
    answerRight: "Answer right",
    claimsSupported: "Claims supported",
    rightlyRefused: "Refused, when not covered",
    wronglyRefused: "Refused, though covered",
  };
  const drafted = verdicts.filter(({ modelWritten }) => modelWritten).length;
  const quoted = verdicts.filter(({ mode }) => mode === "excerpts").length;
  const heading = [
    count(verdicts.length, "question"),
    drafted > 0 && `${drafted} model-written`,
    quoted > 0 && `${quoted} answered by excerpts`,
    errors.length > 0 && `${errors.length} more failed`,
  ];
  print("\n", ["bold", heading.filter(Boolean).join(", ")]);
  for (const [measure, { count: hits, of }] of Object.entries(scoresOf(verdicts))) {
    const percentage = `${Math.round((100 * hits) / of)}%`.padStart(4);
    if (of > 0) print(labels[measure as Measure].padEnd(46), percentage, ["dim", `  ${hits} of ${of}`]);
  }
  for (const warning of warnings) warn(warning);
}
