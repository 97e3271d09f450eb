import { LIKELIEST_TOKENS, oddsIn } from "../adapter/odds.ts";
import { perToken } from "../chat/pace.ts";
import { ModelError } from "../errors.ts";
import type { ChatPiece, ChatRequest } from "../types.ts";
import { type Connection, Unfinished } from "./connection.ts";

/** Older versions end a reply without a word once a token has come some 30 times in a row. A few may go unsent. */
const LOOPING_RUN = 25;
const NANOSECONDS = 1e9;

export async function* chat(connection: Connection, request: ChatRequest): AsyncGenerator<ChatPiece> {
  const { model, messages, temperature, maxTokens, think, format, tools, odds, signal } = request;
  const body = {
    model: model.name,
    messages,
    format,
    tools,
    think,
    ...(odds && { logprobs: true, top_logprobs: LIKELIEST_TOKENS }),
    truncate: false,
    keep_alive: connection.keepAlive,
    options: { temperature, num_ctx: model.window, num_predict: maxTokens },
  };
  const parts = connection.stream({ model: model.name, signal }, (client) => client.chat({ ...body, stream: true }));
  let run = { token: "", length: 0 };
  try {
    for await (const part of parts) {
      const { message, done, done_reason: reason, prompt_eval_count = 0, eval_count = 0 } = part;
      const token = (message?.content || message?.thinking || "").trim();
      run = { token, length: token === run.token ? run.length + 1 : 1 };
      if (message?.thinking) yield { type: "thinking", text: message.thinking };
      if (message?.content) yield { type: "content", text: message.content };
      yield* oddsIn(part.logprobs);
      if (message?.tool_calls?.length) yield { type: "tool_calls", calls: message.tool_calls };
      if (!done) continue;
      const pace = {
        reading: perToken(part.prompt_eval_duration / NANOSECONDS, prompt_eval_count),
        writing: perToken(part.eval_duration / NANOSECONDS, eval_count),
      };
      yield { type: "done", reason, promptTokens: prompt_eval_count, replyTokens: eval_count, pace };
    }
  } catch (error) {
    const isGuard =
      error instanceof Unfinished
        ? run.length >= LOOPING_RUN
        : error instanceof ModelError && error.message.includes("token repeat limit");
    if (!isGuard) throw error;
    yield { type: "done", reason: "repeat", promptTokens: null, replyTokens: null };
  }
}
