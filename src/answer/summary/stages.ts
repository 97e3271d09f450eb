import { OllamaError } from "../../ollama/errors.ts";
import type { ChatModel, Message } from "../../ollama/types.ts";
import type { FoundPassage } from "../../search/types.ts";
import { estimateTokens } from "../../text/tokens.ts";
import { type Asking, type Progress, warn } from "../asking.ts";
import { announceSources, consult, generate } from "../generate.ts";
import { fence, fencePassage, SUMMARY_INSTRUCTIONS, toMessages, withOwnInstructions } from "../prompt.ts";
import { cutToTokens, roomIn } from "../window.ts";

/** Bounds the time on the GPU: with the usual window, this many stages read about 300 pages. */
const MOST_STAGES = 64;
const LONGEST_NOTES = 400;

const systemOf = ({ request }: Asking): string => withOwnInstructions(SUMMARY_INSTRUCTIONS, request.system);
const notesRequest = ({ request }: Asking): string =>
  `Write short notes on the main points of this part. They will be used for this request: ${request.query}`;
const roomOf = (asking: Asking, model: ChatModel): number => roomIn(model, [systemOf(asking), notesRequest(asking)]);
const prompt = (asking: Asking, material: string[], question: string): Message[] =>
  toMessages({ system: systemOf(asking), history: [], material, question });
const tokensIn = (parts: string[]): number => parts.reduce((sum, part) => sum + estimateTokens(part), 0);

export const mostTokensRead = (asking: Asking, model: ChatModel): number => roomOf(asking, model) * MOST_STAGES;

/** Has the model take notes on a windowful at a time, then on its notes, until all that is left fits one window. */
export async function* summariseInStages(
  asking: Asking,
  model: ChatModel,
  passages: FoundPassage[],
): AsyncGenerator<Progress> {
  let room = roomOf(asking, model);
  let material = passages.flatMap((passage, at) => fenceInParts(passage, at + 1, room));
  for (let retries = 2; ; retries--) {
    try {
      while (tokensIn(material) > room) material = yield* takeNotes(asking, model, material, room);
      // Nothing may be left out of a summary, so a prompt that proves too long goes through more stages, and isn't cut.
      return yield* generate(asking, model, () => prompt(asking, material, asking.request.query), [1]);
    } catch (error) {
      if (retries === 0 || !(error instanceof OllamaError) || error.code !== "too_long") throw error;
      room = Math.min(room, tokensIn(material)) * 0.55;
      material = passages.flatMap((passage, at) => fenceInParts(passage, at + 1, room));
    }
  }
}

/** A passage that is longer than the room comes in several fences, under one number. */
function fenceInParts(passage: FoundPassage, number: number, room: number): string[] {
  const allowed = room - estimateTokens(fencePassage({ ...passage, text: "" }, number));
  const text = cutToTokens(passage.text, allowed) || passage.text;
  const rest = passage.text.slice(text.length).trimStart();
  const parts = rest ? fenceInParts({ ...passage, text: rest }, number, room) : [];
  return [fencePassage({ ...passage, text }, number), ...parts];
}

async function* takeNotes(
  asking: Asking,
  model: ChatModel,
  material: string[],
  room: number,
): AsyncGenerator<Progress, string[]> {
  const windowfuls: string[][] = [];
  for (const part of material) {
    const last = windowfuls.at(-1);
    if (last && tokensIn([...last, part]) <= room) last.push(part);
    else windowfuls.push([part]);
  }
  // Several sets of notes fit a window, so each round leaves fewer.
  const maxTokens = Math.floor(Math.min(LONGEST_NOTES, room / 4));
  const notes: string[] = [];
  for (const [at, parts] of windowfuls.entries()) {
    const writing = consult(asking, model, prompt(asking, parts, notesRequest(asking)), { maxTokens });
    yield* announceSources(asking, writing);
    const written = cutToTokens(await writing, maxTokens);
    if (written) notes.push(fence("notes", written));
    else warn(asking, `${model.name} took no notes on a part of the text, so the summary lacks it.`);
    yield {
      type: "step",
      data: { action: "summarise", detail: `Part ${at + 1} of ${windowfuls.length}`, passages: parts.length },
    };
  }
  if (notes.length === 0) throw new OllamaError("ollama_failed", `${model.name} took no notes. Choose another model.`);
  return notes;
}
