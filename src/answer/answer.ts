import type { ChatEvent, ChatReply, ChatRequest } from "../api/chat.ts";
import { CarrelError } from "../errors.ts";
import type { ChatModel } from "../ollama/types.ts";
import type { Services } from "../services.ts";
import { type Asking, type Progress, warn } from "./asking.ts";
import { generate } from "./generate.ts";
import { answerFromPassages } from "./grounded.ts";
import { prepare } from "./prepare.ts";
import { toMessages } from "./prompt.ts";
import { beginTurn, type Ending } from "./record.ts";
import { summarise } from "./summary/index.ts";
import { summaryTarget } from "./summary/target.ts";
import { fitHistory, roomIn, tokensOf } from "./window.ts";

/**
 * The one way that a question is answered, whoever asks. It ends with `done` or throws, and what it throws before its
 * first event has left no trace. Aborting the signal, or leaving the generator, stops the model and keeps the turn.
 */
export async function* answer(
  services: Services,
  request: ChatRequest,
  signal: AbortSignal,
): AsyncGenerator<ChatEvent> {
  const startedAt = Date.now();
  const finished = new AbortController();
  const asking = await prepare(services, request, AbortSignal.any([signal, finished.signal]));
  const { reply } = asking;
  let endTurn: ((ending: Ending) => Promise<void>) | undefined;
  let ending: Ending = { status: "stopped", error: null };
  let hasSources = false;
  try {
    for await (const event of respond(asking)) {
      endTurn ??= await beginTurn(asking);
      if (event.type !== "sources") {
        if (event.type !== "step") reply.trace.timings.firstTokenMs ??= Date.now() - startedAt;
        collect(reply, event);
        yield event;
      } else if (!hasSources) {
        hasSources = true;
        if (reply.sources.length === 0) reply.sources = event.data;
        yield { ...event, conversationId: reply.conversationId };
      }
    }
    ending = { status: "complete", error: null };
  } catch (error) {
    const reason = error instanceof CarrelError ? error.message : "Something went wrong inside Carrel.";
    if (!signal.aborted) ending = { status: "failed", error: reason };
    throw error;
  } finally {
    finished.abort();
    reply.trace.timings.totalMs = Date.now() - startedAt;
    await endTurn?.(ending);
  }
  yield { type: "done", data: reply.answer, ...reply };
}

/** The reply, for a caller that doesn't stream. */
export async function wholeAnswer(events: AsyncIterable<ChatEvent>): Promise<ChatReply> {
  for await (const event of events) {
    if (event.type !== "done") continue;
    const { type: _type, data: _data, ...reply } = event;
    return reply;
  }
  throw new Error("An answer ended without its last event");
}

async function* respond(asking: Asking): AsyncGenerator<Progress> {
  if (asking.request.plain && asking.model) return yield* chatPlainly(asking, asking.model);
  const documents = await summaryTarget(asking);
  yield* documents ? summarise(asking, documents) : answerFromPassages(asking);
}

function chatPlainly(asking: Asking, model: ChatModel): AsyncGenerator<Progress> {
  const { system = "", query: question } = asking.request;
  const { messages } = asking.history;
  return generate(asking, model, (share) => {
    const room = roomIn(model, [system, question]);
    const history = fitHistory(messages, share === 1 ? room : Math.min(room, tokensOf(messages)), share);
    if (history.length < messages.length)
      warn(asking, "The start of the conversation no longer fits the model's window.");
    return toMessages({ system, history, material: [], question });
  });
}

function collect(reply: ChatReply, event: Exclude<Progress, { type: "sources" }>): void {
  if (event.type === "chunk") reply.answer += event.data;
  else if (event.type === "reasoning") reply.reasoning += event.data;
  else reply.steps.push(event.data);
}
