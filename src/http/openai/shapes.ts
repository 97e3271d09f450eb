import { sourceNotes } from "../../answer/markdown/source-notes.ts";
import type { ChatEvent, ChatReply } from "../../api/chat.ts";
import type { Completion, CompletionRequest } from "../../api/openai.ts";
import { openAiError } from "./errors.ts";

/** A chore's reply is read by a program, which would take the notes for part of it. */
const notesOn = (reply: ChatReply): string => (reply.plain ? "" : sourceNotes(reply));

const identify = (model: string): Pick<Completion, "id" | "created" | "model"> => ({
  id: `chatcmpl-${crypto.randomUUID()}`,
  created: Math.floor(Date.now() / 1000),
  model,
});

const finishReason = ({ trace }: ChatReply): "stop" | "length" => (trace.cutOff ? "length" : "stop");

const extras = ({ mode, sources, citations }: ChatReply): Completion["carrel"] => ({ mode, sources, citations });

function usageOf({ trace }: ChatReply): Completion["usage"] {
  const [prompt, reply] = [trace.promptTokens ?? 0, trace.replyTokens ?? 0];
  return { prompt_tokens: prompt, completion_tokens: reply, total_tokens: prompt + reply };
}

export function toCompletion(reply: ChatReply, model: string): Completion {
  const content = reply.answer + notesOn(reply);
  const message = {
    role: "assistant",
    content,
    reasoning_content: reply.reasoning || undefined,
    refusal: null,
  } as const;
  return {
    ...identify(model),
    object: "chat.completion",
    choices: [{ index: 0, message, logprobs: null, finish_reason: finishReason(reply) }],
    usage: usageOf(reply),
    carrel: extras(reply),
  };
}

/** Server-sent events. A failure ends them with an error object and no `[DONE]`, which OpenAI's clients throw. */
export async function* toCompletionChunks(
  events: AsyncIterable<ChatEvent>,
  request: CompletionRequest,
): AsyncGenerator<string> {
  const head = { ...identify(request.model), object: "chat.completion.chunk" };
  const send = (data: object): string => `data: ${JSON.stringify(data)}\n\n`;
  const delta = (delta: object, finish_reason: string | null = null, more: object = {}): string =>
    send({ ...head, choices: [{ index: 0, delta, logprobs: null, finish_reason }], ...more });

  yield delta({ role: "assistant", content: "" });
  for await (const event of events) {
    if (event.type === "chunk") yield delta({ content: event.data });
    else if (event.type === "reasoning") yield delta({ reasoning_content: event.data });
    else if (event.type === "error") yield send(openAiError({ status: 502, code: event.code, message: event.error }));
    else if (event.type === "done") {
      yield delta({ content: notesOn(event) });
      yield delta({}, finishReason(event), { carrel: extras(event) });
      if (request.stream_options?.include_usage) yield send({ ...head, choices: [], usage: usageOf(event) });
      yield "data: [DONE]\n\n";
    } else yield `: ${event.type}\n\n`;
  }
}
