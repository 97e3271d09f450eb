import type { Plan } from "../../api/plan.ts";
import { inGroups } from "../../groups.ts";
import { ModelError } from "../../models/errors.ts";
import type { ChatModel } from "../../models/types.ts";
import { estimateTokens } from "../../text/tokens.ts";
import { type Asking, isModelFailure, type Stage } from "../asking.ts";
import { type SourcePassage, toSource } from "../passages/index.ts";
import { ANSWER_INSTRUCTIONS, fence, fencePassage, SUMMARY_INSTRUCTIONS, toMessages } from "../prompt/messages.ts";
import { cutToTokens, type Frame, frameOf } from "../prompt/window.ts";
import type { Draft } from "./draft.ts";
import { generate } from "./generate.ts";

/** After this, no further part of the text is begun, and the answer rests on what has been read. */
const TIME_LIMIT_MS = 600_000;
/** In tokens. A list needs a line for each document. */
const LONGEST_NOTES = { usually: 400, forEach: 1500 };
const ATTEMPTS = 3;
/** Of the room, once Ollama has found a prompt too long. */
const SHRINKING = 0.55;

/** A fenced passage or set of notes, and how many of the sources have been read once it has. */
interface Part {
  text: string;
  upTo: number;
}

export interface Staged {
  draft: Draft | ModelError;
  stages: number;
  /** How many of the sources, from the first on, there was time for. */
  read: number;
}

const tokensIn = (parts: Part[]): number => parts.reduce((sum, { text }) => sum + estimateTokens(text), 0);

/**
 * Has the model take notes on a windowful at a time, then on its notes, until all that is left fits one window.
 * `prefaceFor` gives what the model is to know besides, for the number of sources read.
 */
export async function* writeInStages(
  asking: Asking,
  model: ChatModel,
  plan: Plan,
  sources: SourcePassage[],
  prefaceFor?: (read: number) => string,
): Stage<Staged> {
  const frame = frameOf(asking, model, 1, plan.wants === "summary" ? SUMMARY_INSTRUCTIONS : ANSWER_INSTRUCTIONS);
  const deadline = Date.now() + TIME_LIMIT_MS;
  // No reminder is sent, and its room is for the request for notes and for the preface.
  let { room } = frame;
  yield { type: "sources", data: sources.map(toSource) };
  for (let attempt = 1; ; attempt++) {
    const passages = sources.flatMap((passage, at) => fenceInParts(passage, at + 1, room));
    const { parts, stages, warnings } = yield* condense(asking, model, plan, { ...frame, room }, passages, deadline);
    const hasFailed = parts instanceof ModelError;
    const read = hasFailed ? 0 : (parts.at(-1)?.upTo ?? 0);
    const material = hasFailed ? [] : [...parts.map(({ text }) => text), prefaceFor?.(read) ?? ""].filter(Boolean);
    const prompted = { messages: toMessages({ ...frame, material }), sources, warnings };
    // Nothing may be left out, so a prompt that proves too long goes through more stages, and isn't cut.
    const draft = hasFailed ? parts : yield* generate(asking, model, () => prompted, [1]);
    if (!(draft instanceof ModelError) || draft.code !== "too_long" || attempt === ATTEMPTS)
      return { draft, stages, read };
    room = Math.min(room, tokensIn(passages)) * SHRINKING;
  }
}

/** Replaces passages by notes on them, round after round, until they fit the frame's room. */
async function* condense(
  asking: Asking,
  model: ChatModel,
  plan: Plan,
  frame: Frame,
  passages: Part[],
  deadline: number,
): Stage<{ parts: Part[] | ModelError; stages: number; warnings: string[] }> {
  let parts = passages;
  let stages = 0;
  let warnings: string[] = [];
  while (tokensIn(parts) > frame.room) {
    const windowfuls = [...inGroups(parts, ({ text }) => estimateTokens(text), frame.room)];
    // Notes that have been taken are worth finishing, however late it is.
    const notes = yield* takeNotes(asking, model, plan, frame, windowfuls, stages === 0 ? deadline : Infinity);
    if (notes instanceof ModelError) return { parts: notes, stages, warnings };
    if (notes.some(({ text }) => !text))
      warnings = [`${model.name} took no notes on a part of the text, so the answer lacks it.`];
    stages += notes.length;
    parts = notes;
  }
  return { parts, stages, warnings };
}

/** A passage that is longer than the room comes in several fences, under one number. */
function fenceInParts(passage: SourcePassage, number: number, room: number): Part[] {
  const allowed = room - estimateTokens(fencePassage({ ...passage, text: "" }, number));
  const text = cutToTokens(passage.text, allowed) || passage.text;
  const rest = passage.text.slice(text.length).trimStart();
  const parts = rest ? fenceInParts({ ...passage, text: rest }, number, room) : [];
  return [{ text: fencePassage({ ...passage, text }, number), upTo: rest ? number - 1 : number }, ...parts];
}

/** One set of notes for each windowful that there was time for. A failure is returned, since excerpts can stand in. */
async function* takeNotes(
  asking: Asking,
  model: ChatModel,
  plan: Plan,
  frame: Frame,
  windowfuls: Part[][],
  deadline: number,
): Stage<Part[] | ModelError> {
  const isOfEach = plan.read === "each";
  // Several sets of notes fit a window, so each round leaves fewer.
  const maxTokens = Math.floor(Math.min(isOfEach ? LONGEST_NOTES.forEach : LONGEST_NOTES.usually, frame.room / 4));
  const task = isOfEach
    ? "Write one short line for each passage that matters, with its number."
    : "Write short notes on the main points of this part.";
  const question = `${task} They will be used for this request: ${frame.question}`;
  const notes: Part[] = [];
  for (const [at, parts] of windowfuls.entries()) {
    if (at > 0 && Date.now() > deadline) break;
    try {
      const messages = toMessages({ ...frame, history: [], material: parts.map(({ text }) => text), question });
      const { content } = await asking.services.models.complete({ model, messages, maxTokens, signal: asking.signal });
      const written = cutToTokens(content.trim(), maxTokens);
      notes.push({ text: written && fence("notes", written), upTo: parts.at(-1)?.upTo ?? 0 });
    } catch (error) {
      if (isModelFailure(error, asking)) return error;
      throw error;
    }
    const detail = `Part ${at + 1} of ${windowfuls.length}`;
    yield { type: "step", data: { action: isOfEach ? "read" : "summarise", detail, passages: parts.length } };
  }
  return notes.some(({ text }) => text)
    ? notes
    : new ModelError("ollama_failed", `${model.name} took no notes. Choose another model.`);
}
