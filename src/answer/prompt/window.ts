import type { HistoryMessage } from "../../api/chat.ts";
import { CarrelError } from "../../errors.ts";
import type { ChatModel, Message } from "../../models/types.ts";
import { characterStart } from "../../text/cuts.ts";
import { splitSentences } from "../../text/sentences.ts";
import { estimateTokens } from "../../text/tokens.ts";
import type { Asking } from "../asking.ts";
import { withoutMarkers } from "../markdown/markers.ts";
import type { SourcePassage } from "../passages/index.ts";
import { ANSWER_INSTRUCTIONS, fencePassage, type Prompt, todayLine, withOwnInstructions } from "./messages.ts";

/** What a chat template adds around each message. */
const TEMPLATE_TOKENS = 8;
/** With less room than this for passages, no answer could rest on them. */
const LEAST_ROOM = 64;
const HISTORY_SHARE = 0.25;
const REMINDER = { mostTokens: 200, shareOfRoom: 0.1 };

export const messageTokens = (messages: Pick<Message, "content">[]): number =>
  messages.reduce((sum, { content }) => sum + estimateTokens(content) + TEMPLATE_TOKENS, TEMPLATE_TOKENS);

/** Reasoning is paid for out of the reply, so a model that thinks gets more. */
const longestReply = (model: ChatModel): number => (model.capabilities.includes("thinking") ? 8192 : 2048);

/** The most tokens to generate after these messages, so that the window never slides. */
export const replyLimit = (model: ChatModel, messages: Message[]): number =>
  Math.min(longestReply(model), model.window - messageTokens(messages));

/**
 * The tokens left for history and passages after the fixed texts and a reply. `share` falls below 1 once Ollama has
 * shown the estimate to be too low.
 */
export function roomIn(model: ChatModel, fixed: string[], share = 1): number {
  const reserved = Math.min(model.window / 4, longestReply(model) / 2);
  const room = (model.window - reserved - messageTokens(fixed.map((content) => ({ content })))) * share;
  if (room >= LEAST_ROOM) return Math.floor(room);
  throw new CarrelError(
    422,
    "too_long",
    `The question and system prompt leave no room in ${model.name}'s window of ${model.window} tokens. Shorten them, or raise NUM_CTX.`,
  );
}

/** The latest messages that fit their share of the room. Earlier markers go: they numbered other passages. */
export function fitHistory(history: HistoryMessage[], room: number, share = HISTORY_SHARE): Message[] {
  const budget = room * share;
  const kept: Message[] = [];
  for (const { role, content } of history.toReversed()) {
    const text = role === "assistant" ? withoutMarkers(content) : content;
    // The last exchange is what a follow-up needs, so it is shortened rather than left out.
    const message = { role, content: kept.length < 2 ? cutToTokens(text, budget / 2 - 2 * TEMPLATE_TOKENS) : text };
    if (!message.content || messageTokens([message, ...kept]) > budget) break;
    kept.unshift(message);
  }
  return kept.slice(kept[0]?.role === "assistant" ? 1 : 0);
}

/** All of a prompt but its passages, and the tokens that are left for them and for the reminder. */
export interface Frame extends Omit<Prompt, "material"> {
  room: number;
  reminderRoom: number;
}

export function frameOf(asking: Asking, model: ChatModel, share = 1, instructions = ANSWER_INSTRUCTIONS): Frame {
  const { request, history, today } = asking;
  const system = withOwnInstructions(instructions, request.system);
  const question = request.message ?? request.query;
  const room = roomIn(model, [system, `${todayLine(today)} ${question}`], share);
  const kept = fitHistory(history.messages, room);
  const reminderRoom = Math.min(REMINDER.mostTokens, room * REMINDER.shareOfRoom);
  const left = room - messageTokens(kept) - reminderRoom;
  return { system, history: kept, today, question, room: left, reminderRoom };
}

/** Its number isn't known yet, so one of three digits is counted. */
const passageTokens = (passage: SourcePassage): number => estimateTokens(fencePassage(passage, 100));

export const totalTokens = (passages: SourcePassage[]): number =>
  passages.reduce((sum, passage) => sum + passageTokens(passage), 0);

/** The first passages that fit. If not even one does, its beginning. */
export function fitPassages(ranked: SourcePassage[], room: number): SourcePassage[] {
  let left = room;
  const overflowing = ranked.findIndex((passage) => {
    left -= passageTokens(passage);
    return left < 0;
  });
  const [best] = ranked;
  if (overflowing !== 0 || !best) return overflowing < 0 ? ranked : ranked.slice(0, overflowing);
  const text = cutToTokens(best.text, room - passageTokens({ ...best, text: "" }));
  return text ? [{ ...best, text, end: best.start + text.length }] : [];
}

/** The beginning of a text, up to the end of a sentence where there is one. */
export function cutToTokens(text: string, tokens: number): string {
  let kept = text;
  for (let cost = estimateTokens(kept); kept && cost > tokens; cost = estimateTokens(kept)) {
    kept = kept.slice(0, characterStart(kept, Math.max(0, Math.floor((kept.length * tokens * 0.95) / cost))));
  }
  return kept === text ? text : kept.slice(0, splitSentences(kept).at(-2)?.end);
}

/** Bounds the time on the GPU: with the usual window, this many stages read about 300 pages. */
const MOST_STAGES = 64;

export const mostTokensInStages = (asking: Asking, model: ChatModel): number =>
  frameOf(asking, model).room * MOST_STAGES;
