import type { ChatEvent } from "../../api/chat.ts";
import type { Turn } from "../../api/conversations.ts";

export interface ChatTurn extends Omit<Turn, "status" | "askedAt" | "trace"> {
  status: Turn["status"] | "searching" | "writing";
  trace?: Turn["trace"];
  /** Whether the server is known to have a record of it. A question that it refused or never got has none. */
  stored: boolean;
}

export const isRunning = ({ status }: ChatTurn): boolean => status === "searching" || status === "writing";

export const newTurn = (question: string, plain: boolean): ChatTurn => ({
  question,
  plain,
  status: "searching",
  stored: false,
  error: null,
  answer: "",
  reasoning: "",
  mode: "generated",
  model: null,
  sources: [],
  citations: [],
  uncited: [],
  steps: [],
  warnings: [],
  context: { used: 0, dropped: 0 },
  coverage: null,
});

export function withEvent(turn: ChatTurn, event: ChatEvent): ChatTurn {
  switch (event.type) {
    case "step":
      return { ...turn, steps: [...turn.steps, event.data] };
    case "sources":
      return { ...turn, status: "writing", sources: event.data, stored: event.conversationId !== null };
    case "reasoning":
      return { ...turn, reasoning: turn.reasoning + event.data };
    case "chunk":
      return { ...turn, answer: turn.answer + event.data };
    case "done":
      return { ...turn, ...event, status: "complete" };
    default:
      return turn;
  }
}
