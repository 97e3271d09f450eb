import type { ChatReply } from "../api/chat.ts";
import type { Turn } from "../api/conversations.ts";
import { appendTurn } from "../store/conversations.ts";
import { completeTurn } from "../store/turns.ts";
import { characterStart } from "../text/cuts.ts";
import { type Asking, blankReply } from "./asking.ts";

const TITLE_LENGTH = 80;

export type Ending = Pick<Turn, "status" | "error">;

/** Stores the question, and gives the function that stores however its answer ends. */
export async function beginTurn({
  services: { db },
  request,
  collection,
  reply,
}: Asking): Promise<(ending: Ending) => Promise<void>> {
  // Asking doesn't create a collection, but plain chat on a new installation deserves a record.
  const hasHome = collection.id !== null || request.collection === undefined || request.plain;
  if (request.store === false || !hasHome) return async () => {};

  const ids = { conversation: request.conversationId || crypto.randomUUID(), turn: crypto.randomUUID() };
  const asked = { question: request.query.toWellFormed(), askedAt: new Date().toISOString() };
  const toTurn = ({ conversationId: _, ...content }: ChatReply, ending: Ending): Turn => ({
    ...asked,
    ...ending,
    ...content,
  });
  const opening = request.conversationId ? undefined : { collection: collection.name, title: titleOf(asked.question) };
  await appendTurn(db, ids, toTurn(blankReply(reply.plain), { status: "stopped", error: null }), opening);
  reply.conversationId = ids.conversation;
  return (ending) => completeTurn(db, ids.turn, toTurn(reply, ending));
}

function titleOf(question: string): string {
  const line = question.replace(/[\s\p{Cc}]+/gu, " ").trim();
  return line.length <= TITLE_LENGTH ? line : `${line.slice(0, characterStart(line, TITLE_LENGTH - 1))}…`;
}
