import { computed } from "@preact/signals";
import { send } from "../lib/http.ts";
import { chat } from "./conversations.ts";
import { openCollection } from "./status.ts";
import { addFiles, forgetUploads, isUnderWay, uploads } from "./uploads.ts";

const COLLECTION = "Carrel's manual";
const FIRST_QUESTION = "Which file formats can Carrel read?";

const isAdding = computed(() => uploads.value.some(isUnderWay));

/** Adds the manual to a collection of its own, and asks a first question unless the user gets there first. */
export async function askTheManual(): Promise<void> {
  const pages: { path: string; text: string }[] = await (await send("GET", "/build/manual.json")).json();
  openCollection(COLLECTION);
  const opened = chat.value;
  addFiles(pages.map(({ path, text }) => ({ path, file: new File([text], path) })));
  const { promise: added, resolve } = Promise.withResolvers<void>();
  const stopWatching = isAdding.subscribe((adding) => adding || resolve());
  await added;
  stopWatching();
  if (chat.value !== opened || opened.turns.value.length > 0) return;
  forgetUploads(({ collection, document }) => collection === COLLECTION && document !== undefined);
  await opened.ask(FIRST_QUESTION);
}
