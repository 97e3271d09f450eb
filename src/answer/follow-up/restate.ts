import { z } from "zod";
import type { ChatModel } from "../../ollama/types.ts";
import { languageOf, terms } from "../../text/terms.ts";
import type { Asking } from "../asking.ts";
import { consult, isModelFailure } from "../generate.ts";
import { fence } from "../prompt.ts";
import { fitHistory } from "../window.ts";

const INSTRUCTIONS = `Rewrite the last question so that it can be understood without the conversation.
Replace words such as "it" or "that" with what they stand for. Keep its language. Add nothing else, and do not answer it.
If it is about a new subject, repeat it unchanged. Reply in JSON: {"question": "..."}`;

const Restated = z.object({ question: z.string() });
const HISTORY_TOKENS = 600;
const REPLY_TOKENS = 100;
const LONGEST_FOLLOW_UP = 500;

/** The model's wording of a follow-up as a question that stands alone, or null if it gave nothing usable. */
export async function restate(asking: Asking, model: ChatModel): Promise<string | null> {
  const { query } = asking.request;
  if (query.length > LONGEST_FOLLOW_UP) return null;
  const history = fitHistory(asking.history.messages.slice(-4), Math.min(HISTORY_TOKENS, model.window / 2), 1);
  const transcript = history.map(({ role, content }) => `${role}: ${content}`).join("\n");
  const messages = [
    { role: "system", content: INSTRUCTIONS },
    { role: "user", content: `${fence("conversation", transcript)}\n\nLast question: ${query}` },
  ];
  try {
    const reply = await consult(asking, model, messages, { maxTokens: REPLY_TOKENS, format: z.toJSONSchema(Restated) });
    const { question } = Restated.parse(JSON.parse(reply));
    return isFaithful(question, query, transcript) ? question : null;
  } catch (error) {
    if (isModelFailure(error, asking) || error instanceof SyntaxError || error instanceof z.ZodError) return null;
    throw error;
  }
}

/** Small models repeat the question, repeat an earlier one, or invent a third. A true restatement does none of these. */
function isFaithful(restated: string, question: string, transcript: string): boolean {
  const language = languageOf(`${transcript} ${question}`);
  const termsOf = (text: string): Set<string> => new Set(terms(text, language));
  const [written, asked] = [termsOf(restated), termsOf(question)];
  const added = written.difference(asked);
  const borrowed = added.intersection(termsOf(transcript));
  return asked.intersection(written).size >= asked.size / 2 && borrowed.size > added.size / 2;
}
