import type { VNode } from "preact";
import { api } from "../api.ts";
import { isOwner } from "../state/session.ts";
import { collectionName, collections, counts, openCollection } from "../state/status.ts";
import { IconButton } from "../ui/button.tsx";
import { type Closable, FormDialog } from "../ui/dialog.tsx";
import { openDialog } from "../ui/dialogs.tsx";
import { Field } from "../ui/field.tsx";

export function CollectionPicker(): VNode {
  const names = new Set([
    ...collections.value.map(({ name }) => name),
    counts.value?.defaultCollection,
    collectionName.value,
  ]);
  return (
    <div class="row">
      <select
        class="spacer"
        aria-label="Collection"
        value={collectionName.value}
        onChange={({ currentTarget }) => openCollection(currentTarget.value)}
      >
        {[...names].filter(Boolean).map((name) => (
          <option key={name} value={name}>
            {name}
          </option>
        ))}
      </select>
      {isOwner.value && <IconButton icon="plus" label="New collection" onClick={() => openDialog(NewCollection)} />}
    </div>
  );
}

function NewCollection({ onClose }: Closable): VNode {
  async function create(name: string): Promise<void> {
    openCollection((await api.changeCollection(name.trim(), {})).name);
  }
  return (
    <FormDialog title="New collection" action="Create" onSubmit={(field) => create(field("name"))} onClose={onClose}>
      <Field label="Name" hint="A collection has its own documents, conversations and settings.">
        <input name="name" dir="auto" required pattern=".*[^\s.].*" maxLength={128} autocomplete="off" autofocus />
      </Field>
    </FormDialog>
  );
}
