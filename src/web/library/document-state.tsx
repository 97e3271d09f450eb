import type { VNode } from "preact";
import type { Document } from "../../api/documents.ts";
import { isWaitNotice } from "../../api/notices.ts";
import { count } from "../lib/format.ts";
import { useAction } from "../lib/hooks.ts";
import { PullButton } from "../shell/setup.tsx";
import { retryDocument } from "../state/documents.ts";
import { canWrite, isOwner } from "../state/session.ts";
import { ollama } from "../state/status.ts";
import { Button } from "../ui/button.tsx";
import { Icon } from "../ui/icon.tsx";
import { Message, Notice } from "../ui/notice.tsx";
import { type Progress, progressOf } from "./progress.ts";

const RESTING = { ready: ["good", "check"], waiting: ["muted", "info"], failed: ["bad", "warning"] } as const;

/** The API's own words would have the file uploaded again, which the page doesn't need. */
const LOCKED: Record<string, string> = {
  password_required: "This file is locked. Enter its password.",
  wrong_password: "That password is wrong. Try another.",
};

export function DocumentState({ document }: { document: Document }): VNode {
  const progress = progressOf(document);
  if (document.status === "queued" || document.status === "indexing") return <Meter {...progress} />;
  const [tone, icon] = RESTING[document.status];
  return (
    <span class={`verdict ${tone}`}>
      <Icon name={icon} />
      {progress.text}
    </span>
  );
}

export function Meter({ text, share }: Progress): VNode {
  return (
    <span class="meter">
      <small>{text}</small>
      {share !== undefined && <progress aria-label="Progress" value={share} />}
    </span>
  );
}

/** A document's error with its remedy, and its warnings. */
export function DocumentNotes({ document }: { document: Document }): VNode {
  const { status, error, errorCode } = document;
  // Why it waits is the same for every document, and the library says it once.
  const warnings = document.warnings.filter((warning) => !error?.includes(warning) && !isWaitNotice(warning));
  return (
    <>
      {status === "failed" && (
        <div class="document-note">
          <p class="failure">
            <Message text={LOCKED[errorCode ?? ""] ?? error ?? "It couldn't be read."} />
          </p>
          {canWrite.value && <Remedy document={document} />}
        </div>
      )}
      {warnings.length > 0 && (
        <details class="document-note" open={warnings.length === 1}>
          <summary>{count(warnings.length, "warning")}</summary>
          {warnings.map((warning) => (
            <p key={warning}>
              <Message text={warning} />
            </p>
          ))}
        </details>
      )}
    </>
  );
}

function Remedy({ document: { id, path, errorCode } }: { document: Document }): VNode {
  const { busy, error, run } = useAction();
  const needsPassword = errorCode !== null && errorCode in LOCKED;
  const model = errorCode === "needs_vision_model" && ollama.value?.vision.pull;
  return (
    <form
      class="row wrap"
      onSubmit={(event) => {
        event.preventDefault();
        const options = Object.fromEntries(new FormData(event.currentTarget));
        void run(() => retryDocument(id, options));
      }}
    >
      {needsPassword && (
        <input
          name="password"
          type="password"
          aria-label={`Password for ${path}`}
          placeholder="Password"
          autocomplete="off"
          required
        />
      )}
      {errorCode === "bad_encoding" && (
        <input name="encoding" aria-label={`Encoding of ${path}`} placeholder="Such as windows-1252" required />
      )}
      {model && isOwner.value && <PullButton model={model} />}
      <Button type="submit" aria-busy={busy}>
        {needsPassword ? "Unlock" : "Try again"}
      </Button>
      {error && <Notice tone="error" text={error} />}
    </form>
  );
}
