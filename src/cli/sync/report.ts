import {
  noteWaiting,
  printDocument,
  printEntry,
  printFailure,
  printOmissions,
  printSkipped,
  tally,
} from "../files/report.ts";
import { print, warn } from "../output/terminal.ts";
import type { Outcome } from "./sync.ts";

export function printOutcome(outcome: Outcome): void {
  const { dryRun, added, updated, renamed, deleted, unchanged, failed, skipped, kept, documents } = outcome;
  const byPath = new Map(documents.map((document) => [document.path, document]));
  const printSent = (label: string, path: string): void => {
    const document = byPath.get(path);
    if (document) printDocument(document, label);
    else printEntry("green", label, path);
  };
  for (const path of added) printSent(dryRun ? "add" : "added", path);
  for (const path of updated) printSent(dryRun ? "update" : "updated", path);
  for (const { from, to } of renamed) printEntry("cyan", dryRun ? "rename" : "renamed", `${from} -> ${to}`);
  for (const path of deleted) printEntry("magenta", dryRun ? "delete" : "deleted", path);
  printSkipped(skipped);
  printOmissions("copy", outcome.copies);
  for (const failure of failed) printFailure(failure);
  const counts = tally({
    added: added.length,
    updated: updated.length,
    renamed: renamed.length,
    deleted: deleted.length,
    unchanged,
    failed: failed.length,
    skipped: skipped.length,
  });
  print(dryRun ? "Nothing was changed. A real run would give: " : "", counts || "no files");
  noteWaiting(documents);
  if (kept) warn(kept);
}

export const changesIn = ({ added, updated, renamed, deleted }: Outcome): number =>
  added.length + updated.length + renamed.length + deleted.length;

/** Without what an earlier pass has already said. */
export function newsSince(earlier: Outcome, outcome: Outcome): Outcome {
  const said = new Set(
    [...earlier.failed, ...earlier.skipped, ...earlier.copies].map((omission) => JSON.stringify(omission)),
  );
  const isNew = (omission: object): boolean => !said.has(JSON.stringify(omission));
  return {
    ...outcome,
    failed: outcome.failed.filter(isNew),
    skipped: outcome.skipped.filter(isNew),
    copies: outcome.copies.filter(isNew),
    kept: outcome.kept === earlier.kept ? null : outcome.kept,
  };
}
