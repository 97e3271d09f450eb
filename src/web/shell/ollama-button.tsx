import type { VNode } from "preact";
import { ollama, outage } from "../state/status.ts";
import { type Closable, Dialog } from "../ui/dialog.tsx";
import { openDialog } from "../ui/dialogs.tsx";
import { Setup } from "./setup.tsx";

export function OllamaButton(): VNode {
  const [tone, label] = summary();
  return (
    <button type="button" class="button quiet ollama-button" onClick={() => openDialog(OllamaDialog)}>
      <span class={`dot ${tone}`} />
      {label}
    </button>
  );
}

function summary(): [tone: string, label: string] {
  if (outage.value) return ["bad", "Not connected"];
  if (!ollama.value) return ["", "Finding Ollama…"];
  const { reachable, chat, embedding } = ollama.value;
  if (!reachable) return ["doubtful", "Ollama is away"];
  return chat.model && embedding.model ? ["good", "Ollama is ready"] : ["doubtful", "A model is missing"];
}

function OllamaDialog({ onClose }: Closable): VNode {
  return (
    <Dialog title="Ollama and its models" onClose={onClose}>
      <Setup withVision />
    </Dialog>
  );
}
