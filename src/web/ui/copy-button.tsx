import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { IconButton } from "./button.tsx";

const SHOWN_MS = 1500;

export function CopyButton({ text, label }: { text: string; label: string }): VNode {
  const [copied, setCopied] = useState(false);
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
    } catch {
      copyByCommand(text);
    }
    setCopied(true);
    setTimeout(() => setCopied(false), SHOWN_MS);
  }
  return <IconButton icon={copied ? "check" : "copy"} label={copied ? "Copied" : label} onClick={copy} />;
}

/** A page served over plain HTTP on a home network has no `navigator.clipboard`. */
function copyByCommand(text: string): void {
  const fill = (event: ClipboardEvent): void => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
  };
  document.addEventListener("copy", fill, { once: true });
  document.execCommand("copy");
}
