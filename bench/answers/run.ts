import { parseArgs } from "node:util";
import { beliefIn, question } from "../../src/answer/check/judge/question.ts";
import { type Ask, review } from "../../src/answer/check/judge/review.ts";
import { SelfTest } from "../../src/answer/check/judge/self-test.ts";
import { examineAnswer, type Statement } from "../../src/answer/check/statements.ts";
import { readConfig } from "../../src/config.ts";
import { ModelClient } from "../../src/models/index.ts";
import { overlaps, type Span } from "../../src/text/cuts.ts";
import { readText } from "../../src/text/reading.ts";
import { isDoubted, printRules, printScores, type Scored, scoreSpan, sentencesOf } from "./score.ts";
import { type Case, halfOf, readCases, readSums } from "./sets.ts";

const USAGE = `Measures the verdicts on labelled answers. Without --judge it needs no server and no model.

npm run bench:answers -- --data DIR [--judge MODEL] [--ollama URL] [--sets ragtruth,tatqa,everyday]
                         [--half 1|2] [--every N] [--mistakes]

A judge takes its time: --every keeps all of RAGTruth's false sentences and every Nth true one, and --half keeps
every other question.`;

const { values: options } = parseArgs({
  options: {
    data: { type: "string" },
    judge: { type: "string" },
    ollama: { type: "string", default: process.env.OLLAMA_HOST },
    sets: { type: "string", default: "ragtruth,tatqa,everyday" },
    half: { type: "string" },
    every: { type: "string", default: "1" },
    mistakes: { type: "boolean" },
    help: { type: "boolean" },
  },
});
if (options.help || !options.data) {
  console.error(USAGE);
  process.exit(options.help ? 0 : 2);
}

const ask = options.judge ? await judge(options.judge) : null;
const sets = options.sets.split(",");
if (sets.includes("everyday")) await byAnswer("Everyday answers", readCases(options.data, "everyday"));
if (sets.includes("tatqa")) {
  await byAnswer("TAT-QA, with the working", readSums(options.data, true));
  await byAnswer("TAT-QA, the result alone", readSums(options.data, false));
}
if (sets.includes("ragtruth")) {
  const all = readCases(options.data, "ragtruth");
  const cases = options.half ? halfOf(all, Number(options.half) - 1) : all;
  await bySentence(cases, Number(options.every));
}

/** The same questions as the Worker asks, without its limit of time. */
async function judge(name: string): Promise<Ask> {
  const models = new ModelClient(readConfig({ OLLAMA_HOST: options.ollama }), fetch);
  const model = await models.judgeModel(name, null);
  const ask: Ask = async (passage, claim) => {
    const reply = await models.consult(question(model, passage, claim), { seconds: 120, usualTokens: 2 });
    return reply && beliefIn(reply);
  };
  const test = new SelfTest();
  await test.continue(ask);
  console.log(`${model.name} ${test.passed ? "passes" : "fails"} the self-test.`);
  return ask;
}

/** Those that overlap the spans. */
async function statementsOf({ answer, passages, question }: Case, spans: Span[]): Promise<Statement[]> {
  const grounds = passages.map((text, at) => ({ ...readText(text), source: at + 1 }));
  const statements = examineAnswer(answer, grounds, question).statements.filter(({ claim }) =>
    spans.some((span) => overlaps(claim, span)),
  );
  return ask ? review(statements, ask) : statements;
}

async function byAnswer(title: string, cases: Case[]): Promise<void> {
  const scored: Scored[] = [];
  for (const each of cases) {
    const whole = { start: 0, end: each.answer.length };
    scored.push(scoreSpan(each, await statementsOf(each, [whole]), whole));
  }
  report(title, scored);
}

async function bySentence(cases: Case[], every: number): Promise<void> {
  const answers: Scored[][] = [];
  for (const each of cases) {
    const spans = sentencesOf(each.answer).filter(
      (span, at) => !scoreSpan(each, [], span).isTrue || (each.answer.length + at) % every === 0,
    );
    const statements = await statementsOf(each, spans);
    answers.push(spans.map((span) => scoreSpan(each, statements, span)));
  }
  report(`RAGTruth, sentences of ${cases.length} answers`, answers.flat());
  const faithful = answers.filter((sentences) => sentences.every(({ isTrue }) => isTrue));
  const marked = faithful.filter((sentences) => sentences.some(isDoubted));
  if (every === 1) console.log(`  ${marked.length} of ${faithful.length} wholly faithful answers have a mark`);
  printRules(answers.flat());
}

function report(title: string, scored: Scored[]): void {
  printScores(title, scored);
  if (!options.mistakes) return;
  for (const { verdict, rule, text } of scored.filter((each) => each.isTrue === isDoubted(each)))
    console.log(`    ${verdict}\t${rule}\t${text.replace(/\s+/g, " ")}`);
}
