import type { Context } from "hono";
import { answer } from "../answer/answer.ts";
import type { AnswerRequest, Audience } from "../answer/asking.ts";
import type { ChatEvent } from "../api/chat.ts";
import type { AppEnv } from "./context.ts";
import { type ErrorEvent, errorEvent } from "./error-boundary.ts";
import { outlasting } from "./middleware/hang-up.ts";

export function ask(
  c: Context<AppEnv>,
  request: AnswerRequest,
  audience?: Audience,
): Promise<AsyncGenerator<ChatEvent>> {
  const { services, access } = c.var;
  const allowed = access.hasConversations ? request : { ...request, store: false, conversationId: null };
  return answer(services, access, allowed, c.req.raw.signal, audience);
}

/** Starts the events at once, and ends them when the client leaves. A failure becomes the last event. */
export function beginStream<Event>(
  c: Context<AppEnv>,
  events: AsyncGenerator<Event>,
): AsyncIterable<Event | ErrorEvent> {
  const { signal } = c.req.raw;
  const opening = outlasting(c, events.next());
  const ended = Promise.withResolvers<unknown>();
  const end = (): void => ended.resolve(events.return(undefined));
  outlasting(c, ended.promise);
  if (signal.aborted) end();
  signal.addEventListener("abort", end);
  return (async function* () {
    try {
      const first = await opening;
      if (!first.done) yield first.value;
      yield* events;
    } catch (error) {
      if (signal.aborted) return;
      yield errorEvent(error, c.var.requestId);
    } finally {
      end();
    }
  })();
}
