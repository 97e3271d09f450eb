import type { Document } from "../../api/documents.ts";
import { count, number, timeLeft } from "../lib/format.ts";

export interface Progress {
  text: string;
  /** From 0 to 1, while there is work that can be counted. */
  share?: number;
}

/** A shorter spell says too little about the pace. */
const LEAST_MS = 1500;

const firstSeen = new Map<string, { at: number; done: number }>();

export function progressOf(document: Document): Progress {
  const { id, sha256, status, pages, pagesRead, chunks, embedded } = document;
  if (status !== "indexing") {
    return { text: { queued: "Queued", waiting: "Waiting to be embedded", ready: "Ready", failed: "Failed" }[status] };
  }
  const counted = (phase: string, done: number, total: number, text: string): Progress => ({
    text: [text, estimate(`${id} ${sha256} ${phase}`, done, total)].filter(Boolean).join(" · "),
    share: done / total,
  });
  const read = pagesRead ?? 0;
  if (pages && read < pages) return counted("read", read, pages, `Read ${number(read)} of ${count(pages, "page")}`);
  if (chunks === 0) return { text: "Reading", share: 0 };
  return counted("embed", embedded, chunks, `Embedded ${number(embedded)} of ${count(chunks, "chunk")}`);
}

/** The time that the rest of some work will take, at its pace since it was first seen to have begun. */
export function estimate(work: string, done: number, total: number, now = Date.now()): string | undefined {
  const first = firstSeen.get(work);
  if (!first || first.done === 0 || done < first.done) firstSeen.set(work, { at: now, done });
  else if (done > first.done && now - first.at >= LEAST_MS) {
    return timeLeft((((total - done) / (done - first.done)) * (now - first.at)) / 1000);
  }
  return undefined;
}
