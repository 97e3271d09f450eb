import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { droppedFiles, type PickedFile, pickedFiles } from "../lib/files.ts";
import { navigate, view } from "../state/route.ts";
import { collectionName } from "../state/status.ts";
import { report } from "../state/toast.ts";
import { addFiles } from "../state/uploads.ts";
import { Icon } from "../ui/icon.tsx";

/** Takes files and folders that are dropped anywhere on the page, and files that are pasted. */
export function DropZone(): VNode | null {
  const [depth, setDepth] = useState(0);
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    const onDrag = (
      type: "dragenter" | "dragover" | "dragleave" | "drop",
      handle?: (files: DataTransfer) => void,
    ): void => {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        handle?.(event.dataTransfer);
      };
      addEventListener(type, listener, { signal });
    };
    // Every element that the pointer crosses fires its own enter and leave.
    onDrag("dragenter", () => setDepth((before) => before + 1));
    onDrag("dragleave", () => setDepth((before) => Math.max(0, before - 1)));
    onDrag("dragover");
    onDrag("drop", (transfer) => {
      setDepth(0);
      droppedFiles(transfer).then(add, report);
    });
    addEventListener("paste", onPaste, { signal });
    return () => controller.abort();
  }, []);
  if (depth === 0) return null;
  return (
    <div class="drop-zone" role="status">
      <Icon name="upload" />
      <p>
        Drop to add to <bdi>“{collectionName}”</bdi>
      </p>
    </div>
  );
}

/** Text copied from Word comes with a picture of itself, which isn't what was meant. */
function onPaste({ clipboardData }: ClipboardEvent): void {
  if (!clipboardData?.files.length || clipboardData.types.includes("text/plain")) return;
  // Every screenshot is called image.png, and the same path would replace the last.
  const stamp = new Date().toLocaleString("sv").replaceAll(":", ".");
  add(
    pickedFiles(clipboardData.files).map(({ path, file }) => ({
      file,
      path: path.replace(/^image\./, `Pasted ${stamp}.`),
    })),
  );
}

function add(files: PickedFile[]): void {
  if (files.length === 0) report("There are no files in that folder.");
  else addFiles(files);
  if (view.value === "search") navigate({ view: "library" });
}
