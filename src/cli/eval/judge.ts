import type { ChatReply } from "../../api/chat.ts";
import type { Passage } from "../../api/search.ts";
import { containsText, countClaims, passagesHold, statesAnswer } from "../../scoring/answers.ts";
import { withinBudget } from "../../scoring/measures.ts";
import type { Question } from "./questions.ts";

/** About what a reader takes in at a glance. The quality benchmark measures by the same budget. */
export const GLANCE = 1000;

/** Each verdict is null where the question gives nothing to judge by. */
export interface Verdict extends Question {
  found: boolean | null;
  foundAtOnce: boolean | null;
  right: boolean | null;
  refused: boolean | null;
  claims: number;
  supported: number;
  answer: string | null;
  mode: ChatReply["mode"] | null;
}

export type Measure =
  "passageFound" | "passageFoundAtOnce" | "answerRight" | "claimsSupported" | "rightlyRefused" | "wronglyRefused";

export interface Score {
  count: number;
  of: number;
}

/** A file may be named by the end of its path, or by its longer path on disk. */
export function isSameFile(path: string, expected: string): boolean {
  const [one = "", other = ""] = [path, expected].map(
    (name) => `/${name.replaceAll("\\", "/").normalize("NFC").toLowerCase()}`,
  );
  return one.endsWith(other) || other.endsWith(one);
}

/** `reply` is null when only the search was tried. */
export function judge(question: Question, passages: Passage[], reply: ChatReply | null): Verdict {
  const { covered } = question;
  return {
    ...question,
    found: covered ? isAmong(passages, question) : null,
    foundAtOnce: covered ? isAmong(withinBudget(passages, GLANCE), question) : null,
    right: covered && reply ? isRight(reply, question) : null,
    refused: reply && reply.mode === "no_answer",
    // Excerpts are quotations, which would only flatter the share of supported claims.
    ...(reply?.mode === "generated" ? countClaims(reply) : { claims: 0, supported: 0 }),
    answer: reply?.answer ?? null,
    mode: reply?.mode ?? null,
  };
}

function isAmong(passages: Passage[], { file, text, answers }: Question): boolean {
  const own = passages.filter(({ path }) => !file || isSameFile(path, file));
  if (text) return passagesHold(own, text);
  return file ? own.length > 0 : answers.some((answer) => own.some((passage) => statesAnswer(passage.text, answer)));
}

function isRight({ mode, answer, citations }: ChatReply, { text, answers }: Question): boolean | null {
  if (answers.length === 0 && !text) return null;
  if (mode === "no_answer") return false;
  if (answers.length > 0 || !text) return answers.some((expected) => statesAnswer(answer, expected));
  // An expected text may be a whole sentence, which an answer would reword, and cite.
  const restsOnIt = citations.some(({ supported, quote }) => supported && containsText(text, quote));
  return restsOnIt || statesAnswer(answer, text);
}

export function scoresOf(verdicts: Verdict[]): Record<Measure, Score> {
  const share = (results: (boolean | null)[]): Score => ({
    count: results.filter(Boolean).length,
    of: results.filter((result) => result !== null).length,
  });
  const total = (field: "claims" | "supported"): number => verdicts.reduce((sum, verdict) => sum + verdict[field], 0);
  const refusals = (covered: boolean): Score =>
    share(verdicts.filter((verdict) => verdict.covered === covered).map(({ refused }) => refused));
  return {
    passageFound: share(verdicts.map(({ found }) => found)),
    passageFoundAtOnce: share(verdicts.map(({ foundAtOnce }) => foundAtOnce)),
    answerRight: share(verdicts.map(({ right }) => right)),
    claimsSupported: { count: total("supported"), of: total("claims") },
    rightlyRefused: refusals(false),
    wronglyRefused: refusals(true),
  };
}
