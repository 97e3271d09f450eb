import type { VNode } from "preact";
import { count } from "../lib/format.ts";
import { useAction } from "../lib/hooks.ts";
import { chooseFiles } from "../library/choose-files.tsx";
import { Setup } from "../shell/setup.tsx";
import { askTheManual } from "../state/manual.ts";
import { options } from "../state/options.ts";
import { canWrite, isOwner } from "../state/session.ts";
import { collectionName, collections, counts, ollama, openCollection } from "../state/status.ts";
import { Button } from "../ui/button.tsx";
import { Notice } from "../ui/notice.tsx";
import { Suggestions } from "./suggestions.tsx";

export function Welcome(): VNode {
  const documents = counts.value?.documents;
  const isIncomplete = ollama.value && !(ollama.value.chat.model && ollama.value.embedding.model);
  if (options.value.plain) {
    return (
      <div class="welcome">
        <h1>Chat with the model alone</h1>
        <p class="lead">No documents are used, so nothing it says is cited or checked.</p>
        {isIncomplete && <Setup />}
      </div>
    );
  }
  return (
    <div class="welcome">
      <h1>{documents === 0 ? "Welcome to your reading room" : "What would you like to know?"}</h1>
      {documents === 0 && <FirstSteps />}
      {documents ? (
        <p class="lead">
          Answers come from the {count(documents, "document")} in <bdi>“{collectionName}”</bdi>. Each citation opens the
          passage that it rests on.
        </p>
      ) : null}
      {documents ? <Suggestions /> : null}
      {(documents === 0 || isIncomplete) && <Setup />}
    </div>
  );
}

function FirstSteps(): VNode {
  const { busy, error, run } = useAction();
  const others = collections.value.filter(({ documents }) => documents > 0);
  return (
    <>
      <p class="lead">
        {canWrite.value
          ? "Drop files or a folder anywhere on this page, then ask. Carrel answers from your documents with your own Ollama, and shows where each statement came from."
          : "This collection has no documents yet."}
      </p>
      {canWrite.value && (
        <div class="row wrap">
          <Button look="primary" icon="upload" onClick={chooseFiles}>
            Choose files
          </Button>
          {isOwner.value && (
            <Button icon="library" aria-busy={busy} onClick={() => run(askTheManual)}>
              Try it on Carrel's manual
            </Button>
          )}
        </div>
      )}
      {error && <Notice tone="error" text={error} />}
      {others.length > 0 && (
        <div class="row wrap">
          <span class="hint">Or open</span>
          {others.map(({ name }) => (
            <button key={name} type="button" class="chip" onClick={() => openCollection(name)}>
              <bdi class="clipped">{name}</bdi>
            </button>
          ))}
        </div>
      )}
    </>
  );
}
