import { readFileSync, type Stats, statSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { MAX_FILE_BYTES } from "../../api/documents.ts";
import { size } from "../output/terminal.ts";

const ATTEMPTS = 4;
const PAUSE_MS = 250;

export const tooLarge = (): Error => new Error(`it is over the limit of ${size(MAX_FILE_BYTES)} a file, so split it`);

/** Differs after any write, even one that puts the modification time back. */
export const versionOf = ({ size, mtimeMs, ctimeMs }: Stats): string => `${size} ${mtimeMs} ${ctimeMs}`;

/** A file's bytes as they were at one moment, never half of one version and half of the next. */
export async function readSteady(location: Buffer): Promise<Buffer<ArrayBuffer>> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    // For a small file, the thread pool's round trips would take longer than the reading.
    const before = statSync(location);
    if (before.size > MAX_FILE_BYTES) throw tooLarge();
    const bytes = readFileSync(location);
    if (versionOf(statSync(location)) === versionOf(before)) return bytes;
    await setTimeout(PAUSE_MS);
  }
  throw new Error("it is still being written");
}
