import { signal } from "@preact/signals";
import type { Citation } from "../../api/chat.ts";
import type { Passage } from "../../api/search.ts";
import type { ChatTurn } from "./turn.ts";

/** A document, opened at a passage or at the sentence of it that a citation quotes. */
export interface SourceTarget {
  documentId: string;
  title: string;
  passage?: Passage;
  citation?: Citation;
}

/** What is shown beside the main view. */
export const panel = signal<{ source: SourceTarget } | { turn: ChatTurn } | null>(null);

export function openPassage(passage: Passage, citation?: Citation): void {
  panel.value = { source: { documentId: passage.documentId, title: passage.title, passage, citation } };
}

export function closePanel(): void {
  panel.value = null;
}

/** The state of an open panel's entry in the history. */
const OPEN = "panel";

/** Gives the open panel an entry in the browser's history, so that Back closes it and stays in the conversation. */
export function closePanelOnBack(): void {
  const hasEntry = (): boolean => history.state === OPEN;
  /** A panel that opens before the last one's entry has gone must outlive that. */
  let isLeaving = false;
  const sync = (): void => {
    if (isLeaving || hasEntry() === (panel.value !== null)) return;
    isLeaving = hasEntry();
    if (isLeaving) history.back();
    else history.pushState(OPEN, "");
  };
  addEventListener("popstate", () => {
    if (!isLeaving && !hasEntry()) closePanel();
    isLeaving = false;
    sync();
  });
  panel.subscribe(sync);
}
