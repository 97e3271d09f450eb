import type { VNode } from "preact";
import { count, date } from "../lib/format.ts";
import { filter, type Scope, scope } from "../state/options.ts";
import { openDialog } from "../ui/dialogs.tsx";
import { Icon } from "../ui/icon.tsx";
import { ScopeDialog } from "./scope-dialog.tsx";

export function ScopeButton(): VNode {
  const text = describe(scope.value);
  return (
    <button
      type="button"
      class={filter.value ? "chip active" : "chip"}
      title={text}
      onClick={() => openDialog(ScopeDialog)}
    >
      <Icon name="filter" />
      <span class="unseen">Look in: </span>
      <bdi class="clipped">{text}</bdi>
    </button>
  );
}

function describe({ documents, folder, after, before }: Scope): string {
  const parts = [
    documents && (documents.length === 1 ? documents[0]?.title : count(documents.length, "document")),
    folder && `${folder}/`,
    after && `from ${date(after)}`,
    before && `before ${date(before)}`,
  ];
  return parts.filter(Boolean).join(", ") || "All documents";
}
