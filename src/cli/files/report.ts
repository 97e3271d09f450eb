import type { Document } from "../../api/documents.ts";
import { AWAITS_VECTORS, isWaitNotice } from "../../api/notices.ts";
import { count, note, print, type Style, safeLine } from "../output/terminal.ts";
import type { Omission } from "./walk.ts";

const OMISSIONS_SHOWN = 10;
const LABEL_WIDTH = 10;

export const STATUS_STYLES: Record<Document["status"], Style> = {
  queued: "dim",
  indexing: "cyan",
  waiting: "yellow",
  ready: "green",
  failed: "red",
};

export const printEntry = (style: Style, label: string, path: string, detail = ""): void =>
  print([style, label.padEnd(LABEL_WIDTH)], safeLine(path), ["dim", detail && `  (${safeLine(detail)})`]);

const printRemark = (remark: string): void => print(" ".repeat(LABEL_WIDTH), ["yellow", safeLine(remark)]);

export function printFailure({ path, reason }: Omission): void {
  print(["red", "failed".padEnd(LABEL_WIDTH)], safeLine(`${path}: ${reason}`));
}

/** A document that has come to rest. Why it waits is said once by `noteWaiting`. */
export function printDocument(document: Document, label: string = document.status): void {
  const { status, path, pages, chunks, members, warnings } = document;
  const extent = [
    pages && count(pages, "page"),
    count(chunks, "passage"),
    members && `${count(members, "file")} inside`,
  ]
    .filter(Boolean)
    .join(", ");
  printEntry(STATUS_STYLES[status], label, path, extent);
  for (const warning of warnings) if (!isWaitNotice(warning)) printRemark(warning);
}

export const failureOf = ({ path, error }: Document): Omission => ({ path, reason: error ?? "It couldn't be read." });

export const printSkipped = (skipped: Omission[]): void => printOmissions("skipped", skipped);

export function printOmissions(label: string, omissions: Omission[]): void {
  for (const { path, reason } of omissions.slice(0, OMISSIONS_SHOWN)) printEntry("dim", label, path, reason);
  const more = omissions.length - OMISSIONS_SHOWN;
  if (more > 0) printEntry("dim", label, `${more} more`, "--json names them");
}

export function noteWaiting(documents: Document[]): void {
  const waiting = documents.filter(({ status }) => status === "waiting");
  if (waiting.length === 0) return;
  const state = `${count(waiting.length, "document")} can be searched by keyword now, and will be embedded unaided.`;
  const cause = waiting[0]?.warnings.find(isWaitNotice)?.slice(AWAITS_VECTORS.length);
  note(["yellow", state + (cause ?? "")]);
}

/** For scripts, to which a document that is found by keyword only may be a failure. */
export function requireEmbedded(documents: Document[]): void {
  const lacking = documents.filter(({ chunks, embedded }) => embedded < chunks);
  if (lacking.length === 0) return;
  note([
    "red",
    `Not wholly embedded: ${count(lacking.length, "document")}, such as ${safeLine(lacking[0]?.path ?? "")}.`,
  ]);
  process.exitCode = 1;
}

/** Such as "3 ready, 1 failed". */
export const tally = (counts: Record<string, number>): string =>
  Object.entries(counts)
    .filter(([, amount]) => amount > 0)
    .map(([label, amount]) => `${amount.toLocaleString("en")} ${label}`)
    .join(", ");
