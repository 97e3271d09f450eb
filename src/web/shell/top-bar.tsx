import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { newChat } from "../state/conversations.ts";
import { collectionName } from "../state/status.ts";
import { IconButton } from "../ui/button.tsx";
import { Modal } from "../ui/dialog.tsx";
import { Sidebar } from "./sidebar.tsx";

/** Stands in for the sidebar where there is no room for it. */
export function TopBar(): VNode {
  const [open, setOpen] = useState(false);
  const close = (): void => setOpen(false);
  return (
    <header class="top-bar">
      <IconButton icon="menu" label="Menu" onClick={() => setOpen(true)} />
      <span class="brand">Carrel</span>
      <bdi class="muted clipped spacer">{collectionName}</bdi>
      <IconButton icon="edit" label="New chat" onClick={newChat} />
      {open && (
        <Modal kind="drawer" title="Menu" onClose={close}>
          <Sidebar onLeave={close} />
        </Modal>
      )}
    </header>
  );
}
