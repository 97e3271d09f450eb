import { signal } from "@preact/signals";
import type { VNode } from "preact";
import { type Closable, FormDialog } from "./dialog.tsx";

type Opener = (props: Closable) => VNode | null;

const open = signal<Opener[]>([]);

/** Dialogs are rendered apart from whatever opened them, which may be gone before they close. */
export function openDialog(dialog: Opener): void {
  open.value = [...open.value, dialog];
}

export function confirmDeletion(title: string, consequence: string, action: () => Promise<unknown>): void {
  openDialog(({ onClose }) => (
    <FormDialog title={title} action="Delete" danger onSubmit={action} onClose={onClose}>
      <p>{consequence} This can't be undone.</p>
    </FormDialog>
  ));
}

export function Dialogs(): VNode {
  const close = (dialog: Opener): void => {
    open.value = open.value.filter((other) => other !== dialog);
  };
  return (
    <>
      {open.value.map((Opened) => (
        <Opened key={Opened} onClose={() => close(Opened)} />
      ))}
    </>
  );
}
