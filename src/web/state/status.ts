import { batch, computed, effect, signal } from "@preact/signals";
import type { Collection } from "../../api/collections.ts";
import { UNREACHABLE } from "../../api/notices.ts";
import type { Status } from "../../api/status.ts";
import { api } from "../api.ts";
import { messageOf } from "../lib/http.ts";
import { poll } from "../lib/poll.ts";
import { chosenCollection, navigate } from "./route.ts";
import { isAdmitted, person, session } from "./session.ts";

const BUSY_MS = 1500;
const TROUBLED_MS = 4000;
const IDLE_MS = 15_000;

const latest = signal<{ collection: string | undefined; status: Status } | null>(null);

export const collections = signal<Collection[]>([]);
export const ollama = computed(() => latest.value?.status.ollama);
export const servers = computed(() => latest.value?.status.servers ?? []);
/** Why the server can't be asked for its status. */
export const outage = signal<string | null>(null);

export const collectionName = computed(() => chosenCollection.value ?? latest.value?.status.defaultCollection);
/** Undefined before its first upload. */
export const collection = computed(() => collections.value.find(({ name }) => name === collectionName.value));
/** Those of the chosen collection, once they are known. */
export const counts = computed(() =>
  latest.value?.collection === chosenCollection.value ? latest.value?.status : undefined,
);

/** Whether a message tells of an absence that has ended. */
export const isOver = (message: string | null): boolean =>
  ollama.value?.reachable === true && message !== null && message.includes(UNREACHABLE);

/**
 * The default collection has one address, so that its uploads and conversation are the same however it was reached.
 * A person's default changes with their roles, so their address always names its collection.
 */
export function openCollection(name: string | undefined): void {
  const isDefault = !person.value && name === latest.value?.status.defaultCollection;
  navigate({ collection: isDefault ? undefined : name, conversationId: undefined });
}

/** Whatever shows the library reads this, so as to load again when it rises. */
export const libraryVersion = signal(0);

export function refreshLibrary(): void {
  libraryVersion.value = libraryVersion.peek() + 1;
}

export function watchStatus(): void {
  effect(() => {
    const [name] = [chosenCollection.value, libraryVersion.value];
    return isAdmitted.value ? poll((signal) => readStatus(name, signal)) : undefined;
  });
}

async function readStatus(name: string | undefined, signal: AbortSignal): Promise<number> {
  try {
    if (person.peek() && !(await isStillTheirs(name))) return BUSY_MS;
    const [first, list] = await Promise.all([api.status(name, signal), api.collections(signal)]);
    // With no name, the server counts every collection.
    const countsOthers = !name && list.collections.some((other) => other.name !== first.defaultCollection);
    const status = countsOthers ? await api.status(first.defaultCollection, signal) : first;
    batch(() => {
      latest.value = { collection: name, status };
      collections.value = list.collections;
      outage.value = null;
    });
    if (status.pending > status.waiting || collection.value?.nextIndex) return BUSY_MS;
    return status.ollama.chat.model && status.ollama.embedding.model ? IDLE_MS : TROUBLED_MS;
  } catch (error) {
    if (!signal.aborted) outage.value = messageOf(error);
    return TROUBLED_MS;
  }
}

/** A person's roles may change at any time. From a collection that isn't theirs, the page moves to one that is. */
async function isStillTheirs(name: string | undefined): Promise<boolean> {
  const known = await api.session();
  // Someone else may have signed in, in another tab.
  if (known.role && known.person?.id !== person.value?.id) location.reload();
  session.value = known;
  if (!person.value || name !== chosenCollection.value) return false;
  const theirs = person.value.roles.map(({ collection }) => collection);
  if (name === undefined ? theirs.length === 0 : theirs.includes(name)) return true;
  navigate({ collection: theirs[0], conversationId: undefined }, "replaceState");
  return false;
}
