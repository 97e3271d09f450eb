import type { VNode } from "preact";
import type { Document } from "../../api/documents.ts";
import { count, date, size } from "../lib/format.ts";
import { panel } from "../state/panel.ts";
import { canWrite } from "../state/session.ts";
import { IconButton } from "../ui/button.tsx";
import { DocumentNotes, DocumentState } from "./document-state.tsx";
import type { Selection } from "./selection.ts";
import { confirmDocumentDeletion } from "./selection-bar.tsx";

export function DocumentRow({ document, selection }: { document: Document; selection: Selection }): VNode {
  const { id, path, title, pages, bytes } = document;
  const facts = [pages && count(pages, "page"), size(bytes), date(document.date)];
  return (
    <li class="document">
      <input
        type="checkbox"
        aria-label={`Select ${path}`}
        checked={selection.has(id)}
        onChange={({ currentTarget }) => selection.set([document], currentTarget.checked)}
      />
      <div>
        <button
          type="button"
          class="document-title clipped"
          title={title}
          onClick={() => (panel.value = { source: { documentId: id, title } })}
        >
          <bdi>{title}</bdi>
        </button>
        <p class="hint clipped" title={path}>
          {path !== title && (
            <>
              <bdi>{path}</bdi> ·{" "}
            </>
          )}
          <bdi>{facts.filter(Boolean).join(" · ")}</bdi>
        </p>
      </div>
      <DocumentState document={document} />
      {canWrite.value && (
        <IconButton
          icon="trash"
          label={`Delete ${path}`}
          onClick={() => confirmDocumentDeletion([document], selection)}
        />
      )}
      <DocumentNotes document={document} />
    </li>
  );
}
