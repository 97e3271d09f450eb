import { createInterface } from "node:readline";
import type { ChatReply, ChatRequest, HistoryMessage } from "../../api/chat.ts";
import { Failure } from "../failure.ts";
import { note } from "../output/terminal.ts";

/** Far more than a window holds, and within what the server takes. */
const HISTORY = { messages: 40, length: 16_000 };

export type Turn = Pick<ChatRequest, "query" | "conversationId" | "history">;

/** A conversation, a question to a line of standard input. Ctrl-C stops an answer, or else leaves. */
export async function chat(
  ask: (turn: Turn, signal: AbortSignal) => Promise<ChatReply>,
  resumed?: string,
): Promise<void> {
  const isTerminal = process.stdin.isTTY === true;
  const input = createInterface({
    input: process.stdin,
    output: isTerminal ? process.stderr : undefined,
    prompt: "> ",
  });
  let conversationId: string | null = resumed ?? null;
  let history: HistoryMessage[] = [];
  let answering: AbortController | undefined;
  let isOpen = true;
  input.on("close", () => {
    isOpen = false;
  });
  input.on("SIGINT", () => (answering ? answering.abort() : input.close()));
  const prompt = (): void => {
    if (!isTerminal || !isOpen) return;
    process.stderr.write("\n");
    input.prompt();
  };

  if (isTerminal)
    note(["dim", "Ask about your documents. /new starts afresh, Ctrl-C stops an answer, and Ctrl-D leaves."]);
  prompt();
  for await (const line of input) {
    const query = line.trim();
    if (/^\/(exit|quit|bye)$/.test(query)) break;
    if (query === "/new") {
      conversationId = null;
      history = [];
      note(["dim", "This is a new conversation."]);
    } else if (query) await takeTurn(query);
    prompt();
  }
  input.close();
  if (isTerminal && conversationId) note(["dim", `\nTo go on with it: carrel ask --conversation ${conversationId}`]);

  async function takeTurn(query: string): Promise<void> {
    answering = new AbortController();
    try {
      // When nothing is stored, as with a read-only token, the earlier turns have to come from here.
      const reply = await ask(conversationId ? { query, conversationId } : { query, history }, answering.signal);
      conversationId = reply.conversationId;
      const said: HistoryMessage[] = [
        { role: "user", content: query },
        { role: "assistant", content: reply.answer.slice(0, HISTORY.length) },
      ];
      history = [...history, ...said].slice(-HISTORY.messages);
    } catch (error) {
      if (answering.signal.aborted) note(["dim", "Stopped."]);
      else if (error instanceof Failure && isTerminal) note(["red", error.message]);
      else throw error;
    } finally {
      answering = undefined;
    }
  }
}
