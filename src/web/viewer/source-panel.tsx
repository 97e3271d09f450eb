import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Source } from "../../api/chat.ts";
import type { Document } from "../../api/documents.ts";
import { Verdict } from "../answer/verdict.tsx";
import { api, documentUrl, nullIfMissing } from "../api.ts";
import { place } from "../lib/format.ts";
import { useLoad } from "../lib/hooks.ts";
import { messageOf } from "../lib/http.ts";
import type { SourceTarget } from "../state/panel.ts";
import { DownloadLink } from "../ui/button.tsx";
import { Segments } from "../ui/field.tsx";
import { Notice, Waiting } from "../ui/notice.tsx";
import { SidePanel } from "../ui/side-panel.tsx";
import { ComputedView } from "./computed-view.tsx";
import { hasPages, PageView } from "./page-view.tsx";
import { SavedPassage, TextView } from "./text-view.tsx";

export function SourcePanel({ target }: { target: SourceTarget }): VNode {
  const { documentId, title, passage, citation } = target;
  const { value: document, error } = useLoad(
    (signal) => api.document(documentId, signal).catch(nullIfMissing),
    [target],
  );
  const path = document?.path ?? passage?.path;
  const subtitle = [path !== title && path, passage && place(passage)].filter(Boolean).join(" · ");
  const download = document && <DownloadLink href={documentUrl(documentId, "/file")} label="Download the original" />;
  const problem = error ? messageOf(error) : document === null && "This document has been deleted.";
  const computed = (passage as Partial<Source> | undefined)?.computed;
  const [showsDocumentOf, setShowsDocumentOf] = useState<SourceTarget | null>(null);
  const showsDocument = !computed || showsDocumentOf === target;
  const views: [boolean, string][] = [
    [false, "Calculation"],
    [true, "Document"],
  ];
  return (
    <SidePanel label="Document" title={title} subtitle={subtitle} subject={target} actions={download}>
      {citation && (
        <div class="claim">
          <p dir="auto">{citation.claim.replace(/\*\*|`/g, "")}</p>
          <Verdict citation={citation} isComputed={Boolean(computed)} />
        </div>
      )}
      {passage?.ocr && <Notice text="This text was read from an image. Compare it with the original." />}
      {computed && (
        <div class="row toolbar">
          <Segments
            label="View"
            choices={views}
            value={showsDocument}
            onChange={(shows) => setShowsDocumentOf(shows ? target : null)}
          />
        </div>
      )}
      {!showsDocument ? (
        <ComputedView computed={computed} documentId={documentId} />
      ) : document ? (
        <Contents key={document.sha256} document={document} target={target} />
      ) : problem ? (
        <SavedPassage target={target} reason={problem} />
      ) : (
        <Waiting>Opening</Waiting>
      )}
    </SidePanel>
  );
}

function Contents({ document, target }: { document: Document; target: SourceTarget }): VNode {
  // From the library, people come to see what was extracted. From a passage, to see the page.
  const [showsOriginal, setShowsOriginal] = useState(hasPages(document) && target.passage !== undefined);
  const choices: [boolean, string][] = [
    [true, "Original"],
    [false, "Extracted text"],
  ];
  const tabs = hasPages(document) && (
    <Segments label="Show" choices={choices} value={showsOriginal} onChange={setShowsOriginal} />
  );
  if (showsOriginal) return <PageView document={document} target={target} tabs={tabs} />;
  return (
    <>
      {tabs && <div class="row toolbar">{tabs}</div>}
      <TextView document={document} target={target} />
    </>
  );
}
