import type { Document } from "../../api/documents.ts";
import { isWithin } from "../files/names.ts";
import type { Listing } from "../files/walk.ts";
import { count } from "../output/terminal.ts";
import type { Plan } from "./plan.ts";

/** Fewer than these vanish at once in everyday tidying. */
const MANY = 10;

export interface Held {
  documents: Document[];
  reason: string;
}

/**
 * The deletions that look like a drive that isn't mounted. Its mount point is then an empty folder, or one that holds
 * only what strayed into it meanwhile.
 */
export function holdBack(plan: Plan, { files, emptyFolders }: Listing): Held | null {
  const held = (documents: Document[], sign: string): Held => ({
    documents,
    reason: `Kept ${count(documents.length, "document")}, since ${sign}. Is a drive not mounted? If the files are meant to be gone, use --force.`,
  });
  const { remove } = plan;
  if (remove.length > 0 && files.length === 0) return held(remove, "the folder has no files");
  const survivors = plan.unchanged.length + plan.update.length + plan.rename.length;
  if (remove.length >= MANY && survivors === 0) return held(remove, "the folder has none of the files that it had");

  const lostFrom = (folder: string): Document[] => remove.filter(({ path }) => isWithin(path, folder));
  const emptied = emptyFolders.filter((folder) => lostFrom(folder).length >= MANY);
  return emptied.length > 0 ? held(emptied.flatMap(lostFrom), `nothing is left in ${emptied.join(" or ")}`) : null;
}
