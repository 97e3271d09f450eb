import { ModelError } from "../../models/errors.ts";
import type { ChatModel, ChatPiece, Done, Message } from "../../models/types.ts";
import { type Asking, isModelFailure, type Progress, type Stage } from "../asking.ts";
import { MarkerCleaner } from "../markdown/markers.ts";
import { toSource } from "../passages/index.ts";
import { replyLimit } from "../prompt/window.ts";
import { copiedPrompt, copiesPrompt, withWholeOpening } from "./copied-prompt.ts";
import { type Draft, draftOf } from "./draft.ts";

/** The shares of the estimated room that are tried in turn while Ollama finds the prompt too long. */
const SHARES = [1, 0.7, 0.45, 0.25];
/** A prompt that is refused this quickly is shrunk before its sources are announced. */
const GRACE_MS = 150;

/** For each reason that a reply ends early, what is said when some of the answer had been written, and when none had. */
const EARLY_ENDS: Record<string, { warning: string; failure: string } | undefined> = {
  length: {
    warning: "The answer was cut off at its limit of tokens.",
    failure: "ran out of tokens before it answered. Raise NUM_CTX",
  },
  repeat: {
    warning: "The model began to repeat itself and was stopped, so the answer may be incomplete.",
    failure: "began to repeat itself before it answered. Ask again",
  },
};

export interface Prompted extends Partial<Pick<Draft, "sources" | "dropped" | "warnings">> {
  messages: Message[];
}

/**
 * Streams the model's reply, after announcing its sources. `compose` makes the prompt for a share of the room; a smaller
 * share may only shorten the list of sources, so that their numbers hold. A failure before the first word of the answer
 * is returned, since excerpts can still stand in, and a later one is thrown.
 */
export async function* generate(
  asking: Asking,
  model: ChatModel,
  compose: (share: number) => Prompted,
  shares = SHARES,
): Stage<Draft | ModelError> {
  let prompted: Prompted = { messages: [] };
  const attempt = async ([share = 1, ...smaller]: number[]): Promise<AsyncIterable<ChatPiece> | ModelError> => {
    prompted = compose(share);
    try {
      return await open(asking, model, prompted.messages);
    } catch (error) {
      if (!isModelFailure(error, asking)) throw error;
      return error.code === "too_long" && smaller.length > 0 ? attempt(smaller) : error;
    }
  };
  const opening = attempt(shares);
  // The sources go out while Ollama is still loading the model and reading the prompt.
  await Promise.race([opening, scheduler.wait(GRACE_MS)]);
  yield { type: "sources", data: (prompted.sources ?? []).map(toSource) };
  const pieces = await opening;
  if (pieces instanceof ModelError) return pieces;

  const { messages, sources = [], dropped = [], warnings = [] } = prompted;
  const markers = asking.request.plain ? null : new MarkerCleaner(sources.map(({ text }) => text));
  const relayed = yield* relay(asking, pieces, markers);
  if (!relayed) return copiedPrompt(model);
  const { text, reasoning, end } = relayed;
  const cutOff = end?.reason === "length";
  const early = EARLY_ENDS[end?.reason ?? ""];
  if (text.trim() === "") {
    const cause = early?.failure ?? "gave no answer. Ask again";
    return new ModelError("ollama_failed", `${model.name} ${cause}, or choose another model.`);
  }
  const { promptTokens = null, replyTokens = null } = end ?? {};
  return draftOf("model", text, {
    reasoning,
    sources,
    dropped,
    warnings: early ? [...warnings, early.warning] : warnings,
    call: { model: model.name, messages, window: model.window, promptTokens, replyTokens, cutOff },
  });
}

/** Resolves once Ollama has taken the prompt and begun. */
async function open(asking: Asking, model: ChatModel, messages: Message[]): Promise<AsyncIterable<ChatPiece>> {
  const { services, request, signal } = asking;
  const maxTokens = Math.min(request.maxTokens ?? Number.POSITIVE_INFINITY, replyLimit(model, messages));
  const { temperature, think } = request;
  const pieces = services.models.chat({ model, messages, temperature, think, maxTokens, signal });
  const first = await pieces.next();
  return (async function* () {
    if (!first.done) yield first.value;
    yield* pieces;
  })();
}

interface Relayed extends Pick<Draft, "text" | "reasoning"> {
  end?: Done;
}

/** Null if the reply opens by copying its prompt. */
async function* relay(
  asking: Asking,
  pieces: AsyncIterable<ChatPiece>,
  markers: MarkerCleaner | null,
): Stage<Relayed | null> {
  const relayed: Relayed = { text: "", reasoning: "" };
  function* send(type: "chunk" | "reasoning", data = ""): Generator<Progress> {
    relayed[type === "chunk" ? "text" : "reasoning"] += data;
    if (data) yield { type, data };
  }
  for await (const piece of withWholeOpening(pieces)) {
    if (piece.type === "content" && relayed.text === "" && copiesPrompt(asking, piece.text)) return null;
    if (piece.type === "thinking") yield* send("reasoning", piece.text);
    else if (piece.type === "content") yield* send("chunk", markers?.push(piece.text) ?? piece.text);
    else if (piece.type === "done") relayed.end = piece;
  }
  yield* send("chunk", markers?.end());
  return relayed;
}
