import { useRef, useState } from "preact/hooks";
import type { PublicEvent, PublicQuestion } from "../../api/public.ts";
import { messageOf, readEvents, send } from "../lib/http.ts";

/** The limits of `PublicQuestion`. */
export const MAX_QUESTION = 500;
const EARLIER = { turns: 2, answerLength: 1000 };

export interface Exchange extends Omit<Extract<PublicEvent, { type: "done" }>, "type"> {
  question: string;
  running: boolean;
  error?: string;
}

/** A visitor's conversation, which lives only in their tab. */
export function useExchanges(endpoint: string): { exchanges: Exchange[]; ask(question: string): void; stop(): void } {
  const [exchanges, setExchanges] = useState<Exchange[]>([]);
  const controller = useRef<AbortController>(null);

  async function ask(question: string): Promise<void> {
    controller.current = new AbortController();
    const { signal } = controller.current;
    let latest: Exchange = {
      question,
      running: true,
      answer: "",
      mode: "generated",
      citations: [],
      uncited: [],
      sources: [],
    };
    const show = (change: Partial<Exchange>): void => {
      latest = { ...latest, ...change };
      setExchanges([...exchanges, latest]);
    };
    show({});
    const earlier = exchanges
      .filter(({ answer }) => answer)
      .slice(-EARLIER.turns)
      .map(({ question, answer }) => ({ question, answer: answer.slice(0, EARLIER.answerLength) }));
    try {
      const response = await send(
        "POST",
        `${endpoint}/chat`,
        { query: question, earlier } satisfies PublicQuestion,
        signal,
      );
      for await (const event of readEvents<PublicEvent>(response)) {
        if (event.type === "chunk") show({ answer: latest.answer + event.data });
        if (event.type === "done") show({ ...event, running: false });
      }
    } catch (error) {
      show({ running: false, error: signal.aborted ? "Stopped before the answer was checked." : messageOf(error) });
    }
  }

  return { exchanges, ask, stop: () => controller.current?.abort() };
}
