import type { Source } from "../api/chat.ts";
import { type Asking, type Progress, warn } from "./asking.ts";
import { checkAnswer } from "./check/citations.ts";
import { type Excerpt, quoteExcerpts } from "./excerpts.ts";
import { isModelFailure } from "./generate.ts";

export type ChooseExcerpts = (sources: Source[]) => Excerpt[];

/** Says why there is no answer. The sources are only the nearest passages, and nothing cites them. */
export function* refuse({ reply }: Asking, reason: string, nearest: Source[] = []): Generator<Progress> {
  reply.mode = "no_answer";
  yield { type: "sources", data: nearest };
  yield { type: "chunk", data: reason };
}

export function* showExcerpts({ reply }: Asking, excerpts: Excerpt[], sources: Source[]): Generator<Progress> {
  const { answer, citations } = quoteExcerpts(excerpts, sources);
  Object.assign(reply, { mode: "excerpts", model: null, citations });
  reply.context.used = sources.length;
  yield { type: "sources", data: sources };
  yield { type: "chunk", data: answer };
}

/**
 * Streams a generation and checks its claims. If the model fails before it has written a word of the answer, the
 * excerpts stand in; after that, the failure is the caller's to report.
 */
export async function* checkedOrExcerpts(
  asking: Asking,
  generation: AsyncIterable<Progress>,
  choose: ChooseExcerpts,
): AsyncGenerator<Progress> {
  const { reply } = asking;
  try {
    yield* generation;
  } catch (error) {
    const brokeOff = reply.model !== null && reply.trace.replyTokens === null;
    if (brokeOff || !isModelFailure(error, asking)) throw error;
    warn(asking, `These are excerpts, because no answer could be generated. ${error.message}`);
    return yield* showExcerpts(asking, choose(reply.sources), reply.sources);
  }
  const { declined, ...checked } = checkAnswer(reply.answer, reply.sources);
  Object.assign(reply, checked, { mode: declined ? "no_answer" : "generated" });
}
