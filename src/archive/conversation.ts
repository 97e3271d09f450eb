import type { ConversationSummary } from "../api/conversations.ts";
import { readTurns } from "../store/conversations/turns.ts";

/** The JSON of a `Conversation`, a turn at a time, so that none is too long to be read. */
export async function* conversationJson(db: D1Database, summary: ConversationSummary): AsyncGenerator<string> {
  yield `${JSON.stringify(summary).slice(0, -1)},"turns":[`;
  let separator = "";
  for await (const turn of readTurns(db, summary.id)) {
    yield separator + JSON.stringify(turn);
    separator = ",";
  }
  yield "]}";
}
