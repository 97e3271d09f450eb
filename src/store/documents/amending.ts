import { forRows, LISTED_IDS } from "../sql.ts";
import { type Facts, SET_SHOWN, type ShownRow } from "./descriptions.ts";
import { LISTED_WITH_MEMBERS } from "./members.ts";
import { redo } from "./revisions.ts";

type Identity = Pick<Facts, "path" | "corrections">;

/**
 * Changes a document's path and corrections, which its revisions show at once. Both count in keyword search, hence the
 * new revision. Its members move with it. Nothing changes if the path is `taken`, or if the document is no longer as it `was`.
 */
export async function amendDocument(
  db: D1Database,
  id: string,
  was: Identity,
  { path, corrections }: Identity,
  revisions: ShownRow[],
): Promise<"done" | "taken" | "overtaken"> {
  // A null path breaks a constraint, which is the one way to abandon a batch.
  const amend = db
    .prepare("UPDATE documents SET path = iif(path = ? AND corrections = ?, ?, NULL), corrections = ? WHERE id = ?")
    .bind(was.path, JSON.stringify(was.corrections), path, JSON.stringify(corrections), id);
  const moveMembers = `UPDATE documents SET path = ?2 || substr(path, length(?3) + 1)
    WHERE id IN (${LISTED_WITH_MEMBERS}) AND id <> ?4`;
  const isMoved = path !== was.path;
  try {
    await db.batch([
      amend,
      ...(isMoved ? forRows(db, moveMembers, [id], path, was.path, id) : []),
      ...forRows(db, SET_SHOWN, revisions),
      ...redo(db, isMoved ? LISTED_WITH_MEMBERS : LISTED_IDS, [id], { extract: false }),
    ]);
    return "done";
  } catch (error) {
    if (String(error).includes("UNIQUE constraint failed")) return "taken";
    if (String(error).includes("NOT NULL constraint failed: documents.path")) return "overtaken";
    throw error;
  }
}
