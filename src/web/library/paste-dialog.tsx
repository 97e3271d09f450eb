import type { VNode } from "preact";
import { api } from "../api.ts";
import { chosenCollection } from "../state/route.ts";
import { addFiles } from "../state/uploads.ts";
import { type Closable, FormDialog } from "../ui/dialog.tsx";
import { Field } from "../ui/field.tsx";

export function PasteDialog({ onClose }: Closable): VNode {
  return (
    <FormDialog
      title="Paste text"
      action="Add"
      onSubmit={(field) => addText(field("name").trim(), field("text"))}
      onClose={onClose}
    >
      <Field label="Name">
        <input name="name" dir="auto" required pattern=".*\S.*" maxLength={200} autocomplete="off" autofocus />
      </Field>
      <Field label="Text" hint="Plain text or Markdown.">
        <textarea name="text" dir="auto" rows={10} required />
      </Field>
    </FormDialog>
  );
}

async function addText(name: string, text: string): Promise<void> {
  const path = /\.[a-z]{2,4}$/i.test(name) ? name : `${name}.md`;
  // The same path would replace a text of which there may be no other copy.
  const { documents } = await api.documents({ collection: chosenCollection.value, path });
  if (documents.length > 0) throw new Error(`There is a document named ${path} already. Choose another name.`);
  addFiles([{ path, file: new File([text], path) }]);
}
