import { OllamaError } from "../ollama/errors.ts";
import type { ChatModel, ChatPiece, Message } from "../ollama/types.ts";
import { type Asking, type Progress, warn } from "./asking.ts";
import { MarkerCleaner } from "./markers.ts";
import { type ReplyText, ThinkTags } from "./think-tags.ts";
import { replyLimit } from "./window.ts";

/** The shares of the estimated room that are tried in turn while Ollama finds the prompt too long. */
const SHARES = [1, 0.7, 0.45, 0.25];
/** A refusal that comes this quickly can still be an HTTP status, and a shrunken prompt can announce the right sources. */
const GRACE_MS = 150;

async function withShrinking<T>(attempt: (share: number) => Promise<T>, shares: number[]): Promise<T> {
  const [share = 1, ...smaller] = shares;
  try {
    return await attempt(share);
  } catch (error) {
    if (smaller.length === 0 || !(error instanceof OllamaError) || error.code !== "too_long") throw error;
    return withShrinking(attempt, smaller);
  }
}

/**
 * Streams the model's reply, after announcing the reply's sources. `compose` makes the prompt for a share of the room
 * and sets those sources; a smaller share may only shorten their list, so that their numbers hold.
 */
export async function* generate(
  asking: Asking,
  model: ChatModel,
  compose: (share: number) => Message[],
  shares = SHARES,
): AsyncGenerator<Progress> {
  const { reply } = asking;
  const opening = withShrinking((share) => open(asking, model, compose(share)), shares);
  yield* announceSources(asking, opening);

  const pieces = await opening;
  reply.model = model.name;
  const tags = new ThinkTags();
  const markers = reply.plain ? null : new MarkerCleaner(reply.sources.map(({ text }) => text));
  const toEvents = (texts: ReplyText[]): Progress[] =>
    texts
      .map(({ type, text }) =>
        type === "thinking"
          ? { type: "reasoning" as const, data: text }
          : { type: "chunk" as const, data: markers?.push(text) ?? text },
      )
      .filter(({ data }) => data !== "");

  for await (const piece of pieces) {
    if (piece.type === "thinking") yield { type: "reasoning", data: piece.text };
    else if (piece.type === "content") yield* toEvents(tags.push(piece.text));
    else if (piece.type === "done") noteEnd(asking, piece);
  }
  yield* toEvents(tags.end());
  const rest = markers?.end();
  if (rest) yield { type: "chunk", data: rest };
  if (reply.answer.trim() === "") {
    const cause = reply.trace.cutOff
      ? "ran out of tokens before it answered. Raise NUM_CTX"
      : "gave no answer. Ask again";
    throw new OllamaError("ollama_failed", `${model.name} ${cause}, or choose another model.`);
  }
}

/** Sends the sources while Ollama is still loading the model and reading the prompt. */
export async function* announceSources({ reply }: Asking, started: Promise<unknown>): AsyncGenerator<Progress> {
  await Promise.race([started, new Promise((resolve) => setTimeout(resolve, GRACE_MS))]);
  yield { type: "sources", data: reply.sources };
}

/** Resolves once Ollama has taken the prompt and begun. */
async function open(asking: Asking, model: ChatModel, messages: Message[]): Promise<AsyncIterable<ChatPiece>> {
  const { services, request, reply, signal } = asking;
  Object.assign(reply.trace, { messages, window: model.window });
  const maxTokens = Math.min(request.maxTokens ?? Number.POSITIVE_INFINITY, replyLimit(model, messages));
  const pieces = services.ollama.chat({ model, messages, temperature: request.temperature ?? 0, maxTokens, signal });
  const first = await pieces.next();
  return (async function* () {
    if (!first.done) yield first.value;
    yield* pieces;
  })();
}

function noteEnd(asking: Asking, { reason, promptTokens, replyTokens }: Extract<ChatPiece, { type: "done" }>): void {
  const cutOff = reason === "length";
  Object.assign(asking.reply.trace, { promptTokens, replyTokens, cutOff });
  if (cutOff) warn(asking, "The answer was cut off at its limit of tokens.");
}

/** A whole reply that no user reads, without its reasoning. */
export async function consult(
  { services, signal }: Asking,
  model: ChatModel,
  messages: Message[],
  options: { maxTokens: number; format?: object },
): Promise<string> {
  const written = await services.ollama.complete({ model, messages, temperature: 0, think: false, signal, ...options });
  const tags = new ThinkTags();
  const parts = [...tags.push(written), ...tags.end()].filter(({ type }) => type === "content");
  return parts
    .map(({ text }) => text)
    .join("")
    .trim();
}

/** Whether Ollama failed in a way that Carrel can work around. A client that has left is no such failure. */
export const isModelFailure = (error: unknown, { signal }: Asking): error is OllamaError =>
  error instanceof OllamaError && !signal.aborted;
