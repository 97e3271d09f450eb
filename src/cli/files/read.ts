import type { Stats } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { setTimeout } from "node:timers/promises";
import { size } from "../terminal.ts";

/** The server's limit, known here too so that a huge file is refused before it is read. */
export const MAX_FILE_BYTES = 64 * 1024 * 1024;

const ATTEMPTS = 4;
const PAUSE_MS = 250;

export const tooLarge = (): Error => new Error(`it is over the limit of ${size(MAX_FILE_BYTES)} a file, so split it`);

/** Differs after any write, even one that puts the modification time back. */
export const versionOf = ({ size, mtimeMs, ctimeMs }: Stats): string => `${size} ${mtimeMs} ${ctimeMs}`;

/** A file's bytes as they were at one moment, never half of one version and half of the next. */
export async function readSteady(location: Buffer): Promise<Buffer<ArrayBuffer>> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const before = await stat(location);
    if (before.size > MAX_FILE_BYTES) throw tooLarge();
    const bytes = await readFile(location);
    if (versionOf(await stat(location)) === versionOf(before)) return bytes;
    await setTimeout(PAUSE_MS);
  }
  throw new Error("it is still being written");
}
