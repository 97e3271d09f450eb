import type { ChatPiece } from "../types.ts";

export const LIKELIEST_TOKENS = 10;

interface Logprob {
  token: string;
  top_logprobs?: { token: string; logprob: number }[] | null;
}

/** The odds of the first token that is a word. Ollama and OpenAI give them in the same shape. */
export function oddsIn(logprobs: Logprob[] | null | undefined): ChatPiece[] {
  const likeliest = logprobs?.find(({ token }) => /\w/.test(token))?.top_logprobs;
  if (!likeliest) return [];
  return [{ type: "odds", odds: likeliest.map(({ token, logprob }) => ({ token, chance: Math.exp(logprob) })) }];
}
