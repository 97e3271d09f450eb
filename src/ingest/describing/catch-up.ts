import { saveShown, undatedRevisions } from "../../store/documents/descriptions.ts";
import { show } from "./shown.ts";

const REVISIONS_AT_ONCE = 200;

/** Dates some of what an earlier release read, from its stored text. Gives false if nothing was left. */
export async function dateOlderRevisions(db: D1Database): Promise<boolean> {
  const revisions = await undatedRevisions(db, REVISIONS_AT_ONCE);
  await saveShown(
    db,
    revisions.map((facts) => ({ id: facts.id, ...show(facts) })),
  );
  return revisions.length > 0;
}
