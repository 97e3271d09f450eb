import type { VNode } from "preact";
import { pickedFiles } from "../lib/files.ts";
import { addFiles } from "../state/uploads.ts";

export const chooseFiles = (): void => document.getElementById("files")?.click();
export const chooseFolder = (): void => document.getElementById("folder")?.click();

/** What `chooseFiles` or `chooseFolder` opens. A view has at most one of each. */
export function FileInput({ folder = false }: { folder?: boolean }): VNode {
  return (
    <input
      id={folder ? "folder" : "files"}
      type="file"
      multiple
      hidden
      {...{ webkitdirectory: folder }}
      onChange={({ currentTarget }) => {
        addFiles(pickedFiles(currentTarget.files ?? []));
        // Or choosing the same file again, once it is corrected, would do nothing.
        currentTarget.value = "";
      }}
    />
  );
}
