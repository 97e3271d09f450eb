import { z } from "@hono/zod-openapi";
import { oddsIn } from "../adapter/odds.ts";
import { perToken } from "../chat/pace.ts";
import type { ChatPiece, ToolCall } from "../types.ts";

const Text = z.string().nullish();
const Count = z.number().nullish();
const Logprob = z.object({ token: z.string(), logprob: z.number() });
const Logprobs = z.object({ content: z.array(Logprob.extend({ top_logprobs: z.array(Logprob).nullish() })).nullish() });
const Delta = z.object({
  content: Text,
  // The second is the newer name, in vLLM and LM Studio.
  reasoning_content: Text,
  reasoning: Text,
  tool_calls: z
    .array(z.object({ index: Count, function: z.object({ name: Text, arguments: Text }).nullish() }))
    .nullish(),
});

/** One event of a stream, or a whole reply. */
export const Chunk = z.object({
  choices: z
    .array(
      z.object({
        delta: Delta.nullish(),
        message: Delta.nullish(),
        logprobs: Logprobs.nullish().catch(null),
        finish_reason: Text,
      }),
    )
    .nullish(),
  usage: z.object({ prompt_tokens: Count, completion_tokens: Count }).nullish(),
  // llama.cpp's
  timings: z.object({ prompt_n: Count, prompt_ms: Count }).nullish(),
});
type Chunk = z.infer<typeof Chunk>;

/** Turns the chunks of one reply into pieces. */
export class Reply {
  /** A call's arguments come in parts. */
  readonly #calls = new Map<number, { name: string; json: string }>();
  #facts: Pick<Chunk, "usage" | "timings"> = {};
  #reason: string | null = null;
  #tokens = 0;
  #begunAt = 0;

  get hasBegun(): boolean {
    return this.#tokens > 0 || this.#reason !== null;
  }

  add({ choices, usage, timings }: Chunk): ChatPiece[] {
    this.#facts = { usage: usage ?? this.#facts.usage, timings: timings ?? this.#facts.timings };
    const { delta, message, logprobs, finish_reason } = choices?.[0] ?? {};
    const { content, reasoning, reasoning_content, tool_calls } = delta ?? message ?? {};
    const thought = reasoning_content || reasoning;
    this.#reason ??= finish_reason || null;
    if ((content || thought || tool_calls?.length) && this.#tokens++ === 0) this.#begunAt = Date.now();
    for (const [at, { index, function: part }] of (tool_calls ?? []).entries()) {
      const { name = "", json = "" } = this.#calls.get(index ?? at) ?? {};
      this.#calls.set(index ?? at, { name: part?.name || name, json: json + (part?.arguments ?? "") });
    }
    const pieces: ChatPiece[] = thought ? [{ type: "thinking", text: thought }] : [];
    if (content) pieces.push({ type: "content", text: content });
    return [...pieces, ...oddsIn(logprobs?.content)];
  }

  /** The last pieces, or null if the server never said that it had finished. */
  end(): ChatPiece[] | null {
    if (this.#reason === null) return null;
    const { usage, timings } = this.#facts;
    const calls = [...this.#calls.values()].flatMap(toCall);
    const done: ChatPiece = {
      type: "done",
      reason: this.#reason,
      promptTokens: usage?.prompt_tokens ?? null,
      replyTokens: usage?.completion_tokens ?? this.#tokens,
      pace: {
        reading: perToken((timings?.prompt_ms ?? 0) / 1000, timings?.prompt_n ?? 0),
        writing: perToken((Date.now() - this.#begunAt) / 1000, this.#tokens - 1),
      },
    };
    return calls.length > 0 ? [{ type: "tool_calls", calls }, done] : [done];
  }
}

/** None if its arguments were cut off. */
function toCall({ name, json }: { name: string; json: string }): ToolCall[] {
  try {
    return [{ function: { name, arguments: JSON.parse(json) } }];
  } catch {
    return [];
  }
}
