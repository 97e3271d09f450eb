import type { Document } from "../../api/documents.ts";
import { safeLine, warn } from "../output/terminal.ts";

/**
 * A file that is both moved and edited can't be told from another of its kind, such as next month's bill. Its
 * corrections would be wrong for that one, so they are shown for the owner to make again, and not passed on.
 */
export function warnOfLostCorrections(removed: Document[]): void {
  for (const { path, corrections } of removed) {
    if (Object.keys(corrections).length === 0) continue;
    const lost = safeLine(`The corrections of ${path} go with it: ${JSON.stringify(corrections)}.`);
    warn(`${lost} If its file was moved and edited, correct the new document.`);
  }
}
