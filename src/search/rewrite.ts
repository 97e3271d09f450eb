import { z } from "zod";
import type { Services } from "../services.ts";
import { askModel } from "./ask-model.ts";
import type { Hit, Search } from "./types.ts";

const REWORDINGS = 3;
const Reply = z.object({ queries: z.array(z.string()).min(1) });

const INSTRUCTIONS = `Write ${REWORDINGS} search queries that ask the same as the user's question in other words, such as a \
document might use. Keep its language, names and numbers. Don't answer it. Reply as JSON: {"queries": ["…"]}`;

/** Other wordings of the question, or the reason that there are none. */
export async function reword(services: Services, request: Search): Promise<string[] | string> {
  const reply = await askModel(services, request, Reply, () => [
    { role: "system", content: INSTRUCTIONS },
    { role: "user", content: request.query },
  ]);
  if (typeof reply === "string") return reply;
  const queries = new Set(reply.queries.map((query) => query.trim()).filter((query) => /[\p{L}\p{N}]/u.test(query)));
  queries.delete(request.query.trim());
  return queries.size > 0 ? [...queries].slice(0, REWORDINGS) : "The chat model gave no other wording.";
}

/** Small, so that the best hit of one wording outranks what all of them find middling. */
const RANK_OFFSET = 2;

/** Reciprocal rank fusion. The user's own wording comes first, and counts double. */
export function mergeWordings(rankings: Hit[][]): Hit[] {
  const scores = new Map<number, number>();
  for (const [wording, hits] of rankings.entries()) {
    for (const [rank, { id }] of hits.entries()) {
      scores.set(id, (scores.get(id) ?? 0) + (wording === 0 ? 2 : 1) / (RANK_OFFSET + rank));
    }
  }
  return Array.from(scores, ([id, score]) => ({ id, score })).sort((a, b) => b.score - a.score);
}
