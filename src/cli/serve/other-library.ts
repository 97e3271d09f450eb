import { globSync } from "node:fs";
import { join, resolve } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { count } from "../output/terminal.ts";
import { usualDataPath } from "./data-folder.ts";
import { PACKAGE_ROOT } from "./package-root.ts";

/** `npm start` and `carrel serve` keep their data apart, so one that starts empty looks as if all were lost. */
export function otherLibrary(used: string): string | undefined {
  const usual = [usualDataPath(), join(PACKAGE_ROOT, ".data"), resolve(".data")];
  if (!usual.includes(used)) return undefined;
  for (const folder of usual.filter((folder) => folder !== used)) {
    const documents = documentsIn(folder);
    if (documents > 0)
      return `Another library, of ${count(documents, "document")}, is in ${folder}. Open it with --data.`;
  }
  return undefined;
}

function documentsIn(folder: string): number {
  for (const file of globSync("d1/*/*.sqlite", { cwd: folder })) {
    try {
      using database = new DatabaseSync(join(folder, file), { readOnly: true });
      return Number(database.prepare("SELECT count(*) AS documents FROM documents").get()?.documents);
    } catch {
      // It is the runtime's own record, or it is in use.
    }
  }
  return 0;
}
