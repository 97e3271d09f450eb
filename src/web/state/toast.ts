import { signal } from "@preact/signals";
import { messageOf } from "../lib/http.ts";

/** A failure that has no place of its own on the page. It stays until it is dismissed. */
export const toast = signal<string | null>(null);

export function report(error: unknown): void {
  toast.value = messageOf(error);
}
