import { readFile, writeFile } from "node:fs/promises";

/** `wrangler dev` rebuilds whenever src/ is written to, so an unchanged file is left alone. */
export async function writeIfChanged(path: string, content: Uint8Array): Promise<void> {
  const previous = await readFile(path).catch(() => null);
  if (!previous?.equals(content)) await writeFile(path, content);
}
