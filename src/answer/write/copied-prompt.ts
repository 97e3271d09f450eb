import { ModelError } from "../../models/errors.ts";
import type { ChatModel, ChatPiece } from "../../models/types.ts";
import type { Asking } from "../asking.ts";

// A small model may go on with its prompt instead of answering, and what it copies from there would pass the check.
// A document's own tags are defused, so a reply has a passage's tags only from the prompt's frame.

const OPENING_TAG = "<passage>";
const TAG = /<\/?passage>/;

export const copiesPrompt = ({ request }: Asking, reply: string): boolean =>
  !request.plain && TAG.test(reply) && !TAG.test(`${request.system} ${request.query}`);

export const copiedPrompt = (model: ChatModel): ModelError =>
  new ModelError("ollama_failed", `${model.name} copied its prompt. Ask again, or choose another model.`);

/** Joins a reply's first pieces while they may be an opening tag, so that one is seen before anything is sent. */
export async function* withWholeOpening(pieces: AsyncIterable<ChatPiece>): AsyncGenerator<ChatPiece> {
  let opening: string | null = "";
  for await (const piece of pieces) {
    if (piece.type !== "content" || opening === null) {
      yield piece;
      continue;
    }
    opening += piece.text;
    if (OPENING_TAG.slice(0, -1).startsWith(opening.trimStart())) continue;
    yield { type: "content", text: opening };
    opening = null;
  }
  if (opening) yield { type: "content", text: opening };
}
