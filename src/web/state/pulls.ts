import { signal } from "@preact/signals";
import { api } from "../api.ts";
import { messageOf } from "../lib/http.ts";
import { refreshLibrary } from "./status.ts";

export type Pull = { status: string; completed?: number; total?: number; cancel(): void } | { error: string };

/** Downloads by their model's name. One goes on when the dialog that began it closes. */
export const pulls = signal<Record<string, Pull | undefined>>({});

export async function pullModel(model: string): Promise<void> {
  const controller = new AbortController();
  const cancel = (): void => controller.abort();
  const show = (pull: Pull | undefined): void => {
    pulls.value = { ...pulls.value, [model]: pull };
  };
  show({ status: "starting", cancel });
  try {
    for await (const event of await api.pull(model, controller.signal)) {
      if (event.type === "progress") show({ ...event, cancel });
    }
    show(undefined);
    refreshLibrary();
  } catch (error) {
    show(controller.signal.aborted ? undefined : { error: messageOf(error) });
  }
}
