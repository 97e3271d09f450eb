import type { AnswerRequest } from "../../answer/asking.ts";
import { withoutSourceNotes } from "../../answer/markdown/source-notes.ts";
import { MAX_HISTORY_MESSAGES, MAX_MESSAGE_LENGTH, MAX_SYSTEM_LENGTH } from "../../api/chat.ts";
import type { CompletionRequest } from "../../api/openai.ts";
import { MAX_QUESTION_LENGTH } from "../../api/search.ts";
import { CarrelError } from "../../errors.ts";
import { isChore } from "./chores.ts";
import { questionIn } from "./question.ts";

type Message = CompletionRequest["messages"][number];

const EFFORTS = new Map<unknown, AnswerRequest["think"]>([
  ["none", false],
  ["minimal", false],
  ["low", "low"],
  ["medium", "medium"],
  ["high", "high"],
  ["xhigh", "high"],
]);

const isSystem = ({ role }: Message): boolean => role === "system" || role === "developer";
const invalid = (problem: string): CarrelError => new CarrelError(400, "invalid_request", `messages: ${problem}`);

export function toAnswerRequest(request: CompletionRequest): AnswerRequest {
  const { messages } = request;
  // Some programs send a chore as a system message, with nothing after it.
  const last = messages.findLast((message) => !isSystem(message)) ?? messages.at(-1);
  const message = last ? textOf(last) : "";
  const plain = isChore(message);
  if (!last || !(last.role === "user" || (isSystem(last) && plain))) throw invalid("The last one must be the user's.");
  if (Array.isArray(last.content) && last.content.some(({ type }) => type !== "text")) {
    throw new CarrelError(
      400,
      "unsupported_content",
      "A question can only be text. Add images and files to the collection instead.",
    );
  }
  if (!message.trim()) throw invalid("The content of the last one must not be blank.");
  const earlier = messages.filter((other) => other !== last);
  const history = earlier.flatMap((other) => {
    const content = withoutSourceNotes(textOf(other)).slice(0, MAX_MESSAGE_LENGTH);
    return (other.role === "user" || other.role === "assistant") && content.trim() ? { role: other.role, content } : [];
  });
  return {
    query: questionIn(message),
    message,
    plain,
    collection: request.model,
    system: earlier.filter(isSystem).map(textOf).join("\n\n"),
    history: history.slice(-MAX_HISTORY_MESSAGES),
    temperature: request.temperature ?? undefined,
    think: plain ? false : EFFORTS.get(request.reasoning_effort),
    // Some clients send -1 or 0 for "no limit".
    maxTokens: Math.max(0, request.max_completion_tokens ?? request.max_tokens ?? 0) || undefined,
    store: false,
  };
}

const textOf = ({ content }: Message): string =>
  Array.isArray(content) ? content.flatMap(({ text }) => text ?? []).join("\n") : (content ?? "");

/** Names the field at fault. What is past the limits of Carrel's own routes as well as the window is a 400, as there. */
export function inOpenAiTerms(error: unknown, { message = "", system = "" }: AnswerRequest): unknown {
  if (!(error instanceof CarrelError) || error.code !== "too_long") return error;
  const isPastLimits = message.length > MAX_QUESTION_LENGTH || system.length > MAX_SYSTEM_LENGTH;
  return isPastLimits
    ? invalid(error.message)
    : new CarrelError(error.status, error.code, `messages: ${error.message}`);
}
