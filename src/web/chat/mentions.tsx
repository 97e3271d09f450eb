import type { RefObject, VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { api } from "../api.ts";
import { fold, foldersOf } from "../lib/format.ts";
import { useLoad } from "../lib/hooks.ts";
import { draft, type Scope, scope } from "../state/options.ts";
import { chosenCollection } from "../state/route.ts";
import { Icon } from "../ui/icon.tsx";

/** An `@` inside a word, as in an address, is just a sign. */
const MENTION = /(?<=^|\s)@([^\s@]{0,80})$/;
const LISTED = { folders: 3, documents: 6, searched: 100 };

interface Choice {
  label: string;
  isFolder: boolean;
  narrow(scope: Scope): Scope;
}

/** After `@` in the question box, lists documents and folders. Choosing one narrows where Carrel looks. */
export function Mentions({ box }: { box: RefObject<HTMLTextAreaElement | null> }): VNode | null {
  const text = draft.value;
  const mention = MENTION.exec(text.slice(0, box.current?.selectionStart));
  const [dismissed, setDismissed] = useState<string>();
  const find = dismissed === text ? undefined : mention?.[1];
  const { value: found } = useLoad(async (signal) => (find === undefined ? [] : choicesFor(find, signal)), [find]);
  // What was found for the letters before may still be here.
  const choices = find === undefined ? [] : (found ?? []).filter(({ label }) => fold(label).includes(fold(find)));
  const [position, setPosition] = useState(0);
  const active = Math.min(position, choices.length - 1);

  function choose({ narrow }: Choice): void {
    const start = mention?.index ?? 0;
    scope.value = narrow(scope.value);
    draft.value = text.slice(0, start) + text.slice(start + (mention?.[0].length ?? 0));
    setPosition(0);
  }

  useLayoutEffect(() => {
    const field = box.current;
    const choice = choices[active];
    if (!field || !choice) return;
    const actions: Record<string, (() => void) | undefined> = {
      ArrowDown: () => setPosition((active + 1) % choices.length),
      ArrowUp: () => setPosition((active + choices.length - 1) % choices.length),
      Enter: () => choose(choice),
      Tab: () => choose(choice),
      Escape: () => setDismissed(text),
    };
    const onKeyDown = (event: KeyboardEvent): void => {
      const action = event.isComposing ? undefined : actions[event.key];
      if (!action) return;
      event.preventDefault();
      event.stopImmediatePropagation();
      action();
    };
    const attributes = {
      "aria-autocomplete": "list",
      "aria-controls": "mentions",
      "aria-activedescendant": `mention-${active}`,
    };
    for (const [name, value] of Object.entries(attributes)) field.setAttribute(name, value);
    field.addEventListener("keydown", onKeyDown, true);
    return () => {
      for (const name of Object.keys(attributes)) field.removeAttribute(name);
      field.removeEventListener("keydown", onKeyDown, true);
    };
  });

  if (choices.length === 0) return null;
  return (
    <div id="mentions" class="mentions" role="listbox" aria-label="Documents and folders">
      {choices.map((choice, at) => (
        <div
          key={choice.label}
          id={`mention-${at}`}
          class="row"
          role="option"
          tabIndex={-1}
          aria-selected={at === active}
          onMouseDown={(event) => {
            // The focus stays in the question box.
            event.preventDefault();
            choose(choice);
          }}
        >
          <Icon name={choice.isFolder ? "folder" : "file"} />
          <bdi class="clipped">{choice.label}</bdi>
        </div>
      ))}
    </div>
  );
}

async function choicesFor(find: string, signal: AbortSignal): Promise<Choice[]> {
  const { documents } = await api.documents(
    { collection: chosenCollection.value, find, limit: LISTED.searched },
    signal,
  );
  const folders = foldersOf(documents).filter((folder) => fold(`${folder}/`).includes(fold(find)));
  return [
    ...folders.slice(0, LISTED.folders).map((folder) => ({
      label: `${folder}/`,
      isFolder: true,
      narrow: (scope: Scope) => ({ ...scope, folder, documents: undefined }),
    })),
    ...documents.slice(0, LISTED.documents).map(({ id, path, title }) => ({
      label: fold(path).includes(fold(find)) ? path : `${title} (${path})`,
      isFolder: false,
      narrow: ({ documents = [], ...scope }: Scope) => ({
        ...scope,
        folder: undefined,
        documents: [...documents.filter((other) => other.id !== id), { id, title }],
      }),
    })),
  ];
}
