import { computed, signal } from "@preact/signals";
import type { Session } from "../../api/session.ts";

/** Null until the server has said. The page doesn't wait for that to be usable. */
export const session = signal<Session | null>(null);

export const mustSignIn = computed(() => Boolean(session.value?.required && !session.value.role));
export const isAdmitted = computed(() => session.value !== null && !mustSignIn.value);
export const canWrite = computed(() => session.value?.role !== "reader");
