import { waitUntil } from "cloudflare:workers";
import type { JudgeStatus } from "../../../api/status.ts";
import { ModelError } from "../../../models/errors.ts";
import type { ChatModel } from "../../../models/types.ts";
import type { Services } from "../../../services.ts";
import { hasPassedSelfTest, recordPassedSelfTest } from "../../../store/files/judges.ts";
import type { Asking } from "../../asking.ts";
import { beliefIn, question } from "./question.ts";
import type { Ask } from "./review.ts";
import { SelfTest } from "./self-test.ts";

/** For all the claims of one answer. */
const BUDGET_MS = 10_000;
/** The self-test waits for a lull of this long. */
const LULL_MS = 500;
/** The runtime ends background work soon after this, perhaps without its clean-up. */
const BACKGROUND_MS = 28_000;

interface Trial {
  test: SelfTest;
  passedBefore: boolean;
  busyUntil: number;
}

const trials = new WeakMap<Services, Map<string, Trial>>();

/** The way to put one answer's claims to the judge, or null if nobody judges them. */
export async function judgeFor({ services, model: answering, audience, signal }: Asking): Promise<Ask | null> {
  if (audience === "visitor" || !answering) return null;
  const model = await candidate(services, answering);
  if (!model || model instanceof ModelError) return null;
  const passed = await resultOf(services, model);
  if (passed === null) testAfter(signal, services, model);
  if (!passed && !services.config.JUDGE_MODEL) return null;
  const until = Date.now() + BUDGET_MS;
  return async (passage, claim) => {
    const budget = { seconds: (until - Date.now()) / 1000, usualTokens: 2, includesLoading: true };
    const reply =
      budget.seconds > 0 && (await services.models.consult(question(model, passage, claim, signal), budget));
    return reply ? beliefIn(reply) : null;
  };
}

/** Who judges the chat model's answers, or why nobody does. It loads no model but one that `JUDGE_MODEL` names. */
export async function judgeStatus(services: Services, chat: ChatModel | null): Promise<JudgeStatus> {
  const { config, models } = services;
  const nobody = (problem: string, more = {}): JudgeStatus => ({
    model: null,
    problem,
    pull: null,
    selfTest: null,
    ...more,
  });
  const model = await candidate(services, chat);
  if (!model) return nobody(config.JUDGE_MODEL ? "JUDGE_MODEL is off." : "There is no chat model to judge claims.");
  if (model instanceof ModelError)
    return nobody(model.message, model.code === "model_missing" && { pull: config.JUDGE_MODEL });
  const { name } = model;
  const remedy = "Set JUDGE_MODEL to another model, such as bespoke-minicheck.";
  if (models.alwaysThinks(model)) return nobody(`${name} can't stop thinking, which takes too long. ${remedy}`);
  const passed = await resultOf(services, model);
  if (passed === null && (config.JUDGE_MODEL || models.wasJustUsed(model))) waitUntil(test(services, model));
  const selfTest = passed === null ? "pending" : passed ? "passed" : "failed";
  if (passed || config.JUDGE_MODEL) {
    const problem = passed === false ? `${name} failed the self-test, so its verdicts may be wrong. ${remedy}` : null;
    return { model: name, problem, pull: null, selfTest };
  }
  const pending = `${name} has yet to pass a short self-test, which it takes after an answer.`;
  return nobody(passed === null ? pending : `${name} failed the self-test of true and false claims. ${remedy}`, {
    selfTest,
  });
}

async function candidate({ config, models }: Services, chat: ChatModel | null): Promise<ChatModel | ModelError | null> {
  if (!config.JUDGE_MODEL) return chat;
  if (config.JUDGE_MODEL.toLowerCase() === "off") return null;
  try {
    return await models.judgeModel(config.JUDGE_MODEL, chat);
  } catch (error) {
    if (error instanceof ModelError) return error;
    throw error;
  }
}

const identityOf = ({ name, digest }: ChatModel): string => digest || name;

async function trialOf(services: Services, model: ChatModel): Promise<Trial> {
  const known = trials.get(services) ?? new Map<string, Trial>();
  trials.set(services, known);
  const id = identityOf(model);
  const passedBefore = !known.has(id) && (await hasPassedSelfTest(services.files, id).catch(() => false));
  const trial = known.get(id) ?? { test: new SelfTest(), passedBefore, busyUntil: 0 };
  known.set(id, trial);
  return trial;
}

async function resultOf(services: Services, model: ChatModel): Promise<boolean | null> {
  const { passedBefore, test } = await trialOf(services, model);
  return passedBefore || test.passed;
}

/** An answer's signal aborts when it has ended. */
function testAfter(signal: AbortSignal, services: Services, model: ChatModel): void {
  const ended = new Promise((resolve) => signal.addEventListener("abort", resolve));
  if (!signal.aborted) waitUntil(ended.then(() => test(services, model)));
}

async function test(services: Services, model: ChatModel): Promise<void> {
  await scheduler.wait(LULL_MS);
  const trial = await trialOf(services, model);
  if (Date.now() < trial.busyUntil || trial.test.passed !== null) return;
  trial.busyUntil = Date.now() + BACKGROUND_MS;
  try {
    await trial.test.continue(async (passage, claim) => {
      const seconds = (trial.busyUntil - Date.now()) / 1000;
      const reply = seconds > 0 && (await services.models.consultWhenIdle(question(model, passage, claim), seconds));
      return reply ? (beliefIn(reply) ?? Number.NaN) : null;
    });
    if (trial.test.passed) await recordPassedSelfTest(services.files, identityOf(model));
  } finally {
    trial.busyUntil = 0;
  }
}
