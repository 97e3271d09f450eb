import type { Services } from "../services.ts";
import { isCovered } from "./gate.ts";
import { retrieve } from "./retrieve.ts";
import type { Found, Search } from "./types.ts";

/** The passages that best match a question, and whether they seem to answer it. */
export async function search(services: Services, request: Search): Promise<Found> {
  const retrieval = await retrieve(services, request);
  const { mode, passages, warnings, candidates } = retrieval;
  const covered = await isCovered(services.db, retrieval);
  return { mode, passages, warnings, covered, words: candidates[0]?.keywords?.words ?? [] };
}
