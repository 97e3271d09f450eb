import type { VNode } from "preact";
import { count, number } from "../lib/format.ts";
import { href } from "../state/route.ts";
import { addFiles, forgetUploads, isUnderWay, isUnsent, type Upload, uploads } from "../state/uploads.ts";
import { Button, IconButton } from "../ui/button.tsx";
import { Icon } from "../ui/icon.tsx";
import { DocumentNotes, DocumentState, Meter } from "./document-state.tsx";
import { estimate } from "./progress.ts";

const SHOWN = 20;

/** The files that were just added. The library lists those that have arrived, so there it shows `unsentOnly`. */
export function UploadTray({ unsentOnly = false }: { unsentOnly?: boolean }): VNode | null {
  const all = uploads.value;
  const listed = unsentOnly ? all.filter(({ document }) => !document) : all;
  if (listed.length === 0) return null;
  const forget = (chosen: Upload[]): void => {
    const set = new Set(chosen);
    forgetUploads((upload) => set.has(upload));
  };
  const refused = all.filter(({ error }) => error);
  return (
    <section class="tray" aria-label="Added files">
      <header class="row">
        <p class="spacer" role="status">
          {summary(all)}
        </p>
        {refused.length > 0 && (
          <Button look="quiet" onClick={() => addFiles(refused)}>
            Send again
          </Button>
        )}
        {all.some(isUnsent) ? (
          <Button look="quiet" onClick={() => forget(all.filter((upload) => isUnsent(upload) && upload.sent === 0))}>
            Cancel the rest
          </Button>
        ) : (
          <IconButton icon="close" label="Hide the added files" onClick={() => forget(all)} />
        )}
      </header>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it */}
      <ul tabIndex={0}>
        {listed
          .toSorted((one, other) => urgency(other) - urgency(one))
          .slice(0, SHOWN)
          .map((upload) => (
            <UploadItem key={upload.path} upload={upload} />
          ))}
        {listed.length > SHOWN && (
          <li class="hint">
            <a href={href({ view: "library" })}>And {number(listed.length - SHOWN)} more</a>
          </li>
        )}
      </ul>
    </section>
  );
}

function UploadItem({ upload: { path, sent, document, error } }: { upload: Upload }): VNode {
  return (
    <li>
      <div class="row wrap">
        <Icon name="file" />
        <span class="clipped spacer" title={path}>
          <bdi>{path}</bdi>
        </span>
        {document ? <DocumentState document={document} /> : !error && <Meter text="Sending" share={sent} />}
      </div>
      {document && <DocumentNotes document={document} />}
      {error && <p class="document-note failure">{error}</p>}
    </li>
  );
}

const hasFailed = ({ document, error }: Upload): boolean => Boolean(error) || document?.status === "failed";

function urgency(upload: Upload): number {
  if (upload.document?.status === "indexing" || (isUnsent(upload) && upload.sent > 0)) return 4;
  if (hasFailed(upload)) return 3;
  return isUnderWay(upload) ? 2 : upload.document?.warnings.length ? 1 : 0;
}

function summary(all: Upload[]): string {
  const [left, failed] = [all.filter(isUnderWay).length, all.filter(hasFailed).length];
  const added = all.length - left - failed;
  const parts = [
    left > 0 ? `Adding ${count(all.length, "file")}` : added > 0 && `${count(added, "file")} added`,
    left > 0 && added > 0 && `${number(added)} done`,
    failed > 0 && `${number(failed)} failed`,
    // A few files differ too much for one's pace to foretell another's, and each shows its own.
    left > 0 && all.length > SHOWN && estimate(`${all.length} uploads`, added, added + left),
  ];
  return parts.filter(Boolean).join(" · ");
}
