import type { ChatReply } from "../api/chat.ts";
import type { Turn } from "../api/conversations.ts";
import { appendTurn } from "../store/conversations/conversations.ts";
import { completeTurn } from "../store/conversations/turns.ts";
import { despiteStorage } from "../store/trouble.ts";
import { characterStart } from "../text/cuts.ts";
import type { Asking } from "./asking.ts";
import { blankReply } from "./reply.ts";

const TITLE_LENGTH = 80;
const NOT_STORED = "This answer wasn't saved, because Carrel's storage is full or didn't answer.";

export type Ending = Pick<Turn, "status" | "error">;

export interface OpenTurn {
  /** Null when nothing is stored. */
  conversationId: string | null;
  /** Gives warnings. */
  end(reply: ChatReply, ending: Ending): Promise<string[]>;
}

/** Stores the question at once, so that a crash doesn't lose it. */
export async function beginTurn(asking: Asking): Promise<OpenTurn> {
  const { services, request, collection, personId } = asking;
  // Asking doesn't create a collection, but plain chat on a new installation deserves a record.
  const hasHome = collection.id !== null || request.collection === undefined || request.plain;
  if (request.store === false || !hasHome) return { conversationId: null, end: async () => [] };

  const ids = { conversation: request.conversationId || crypto.randomUUID(), turn: crypto.randomUUID() };
  const asked = { question: request.query.toWellFormed(), askedAt: new Date().toISOString() };
  const toTurn = ({ conversationId: _, ...content }: ChatReply, ending: Ending): Turn => ({
    ...asked,
    ...ending,
    ...content,
  });
  const opening = request.conversationId
    ? undefined
    : { collection: collection.name, personId, title: titleOf(asked.question) };
  const asStopped = toTurn(blankReply(asking), { status: "stopped", error: null });
  const warnings = await warningsOf(appendTurn(services.db, ids, asStopped, opening));
  if (warnings.length > 0) return { conversationId: request.conversationId || null, end: async () => warnings };
  return {
    conversationId: ids.conversation,
    end: (reply, ending) => warningsOf(completeTurn(services.db, ids.turn, toTurn(reply, ending))),
  };
}

/** An answer is worth having even if it can't be kept. */
const warningsOf = async (write: Promise<void>): Promise<string[]> =>
  (await despiteStorage(write)) ? [] : [NOT_STORED];

function titleOf(question: string): string {
  const line = question.replace(/[\s\p{Cc}]+/gu, " ").trim();
  return line.length <= TITLE_LENGTH ? line : `${line.slice(0, characterStart(line, TITLE_LENGTH - 1))}…`;
}
