import { ModelError } from "../../models/errors.ts";
import type { ChatModel } from "../../models/types.ts";
import type { Asking, Stage } from "../asking.ts";
import { toMessages } from "../prompt/messages.ts";
import { fitHistory, messageTokens, roomIn } from "../prompt/window.ts";
import type { Draft } from "./draft.ts";
import { generate } from "./generate.ts";

/** The model alone, with as much of the conversation as fits. */
export async function* chatPlainly(asking: Asking, model: ChatModel): Stage<Draft> {
  const { system = "", query, message: question = query } = asking.request;
  const { messages } = asking.history;
  const room = roomIn(model, [system, question]);
  const draft = yield* generate(asking, model, (share) => {
    const history = fitHistory(messages, share === 1 ? room : Math.min(room, messageTokens(messages)), share);
    const isCut = history.length < messages.length;
    return {
      messages: toMessages({ system, history, material: [], question }),
      warnings: isCut ? ["The start of the conversation no longer fits the model's window."] : [],
    };
  });
  if (draft instanceof ModelError) throw draft;
  return draft;
}
