import type { VNode } from "preact";
import { useFollow } from "../lib/hooks.ts";
import { UploadTray } from "../library/upload-tray.tsx";
import { chat } from "../state/conversations.ts";
import { type ChatTurn, isRunning } from "../state/turn.ts";
import { Composer } from "./composer.tsx";
import { TurnView } from "./turn-view.tsx";
import { Welcome } from "./welcome.tsx";

export function ChatView(): VNode {
  const turns = chat.value.turns.value;
  const scroller = useFollow(`${chat.value.id.value} ${turns.length}`, turns.length > 0);
  return (
    <>
      <div ref={scroller} class="scroller">
        <div class="column thread">
          {turns.length > 0 && <h1 class="unseen">Chat</h1>}
          {turns.length === 0 && !chat.value.loading.value && <Welcome />}
          {turns.map((turn, index) => (
            <TurnView key={index} turn={turn} index={index} isLast={index === turns.length - 1} />
          ))}
        </div>
      </div>
      <p class="unseen" role="status">
        {announcement(turns.at(-1))}
      </p>
      <div class="column dock">
        <UploadTray />
        <Composer />
      </div>
    </>
  );
}

/** A screen reader is told when an answer begins and ends, and not of every word. */
function announcement(turn: ChatTurn | undefined): string {
  if (turn && isRunning(turn)) return "Answering.";
  return turn?.status === "complete" ? "The answer is complete." : "";
}
