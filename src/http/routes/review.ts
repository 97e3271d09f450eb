import type { Services } from "../../services.ts";
import { despiteStorage } from "../../store/trouble.ts";

/** A review that has to load a model goes on without the request. */
const REVIEW_MS = 1500;

/** Has the Ingestor act on changed settings and models, so that the reply can show the work that they make. */
export async function review(services: Services): Promise<void> {
  await Promise.race([despiteStorage(services.ingestor().review()), scheduler.wait(REVIEW_MS)]);
}
