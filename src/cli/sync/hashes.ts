import { createHash, hash } from "node:crypto";
import { closeSync, mkdirSync, openSync, readFileSync, readSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import envPaths from "env-paths";
import { MAX_FILE_BYTES } from "../../api/documents.ts";
import { tooLarge, versionOf } from "../files/read.ts";
import type { LocalFile } from "../files/walk.ts";

/** A file this fresh could be written again within one tick of a coarse clock, such as FAT's, and look unchanged. */
const FRESH_MS = 3000;

type Known = Map<string, [version: string, sha256: string]>;

/** Files' hashes, remembered between runs so that only changed files are read. Losing the cache costs only time. */
export class Hashes {
  readonly #file: string;
  readonly #before: Known;
  readonly #now: Known = new Map();
  readonly #buffer = Buffer.allocUnsafe(1024 * 1024);

  constructor(origin: string) {
    this.#file = join(envPaths("carrel", { suffix: "" }).cache, "sync", `${hash("sha256", origin)}.json`);
    try {
      this.#before = new Map(JSON.parse(readFileSync(this.#file, "utf8")));
    } catch {
      this.#before = new Map();
    }
  }

  of({ location, stats }: LocalFile): string {
    if (stats.size > MAX_FILE_BYTES) throw tooLarge();
    const key = location.toString("latin1");
    const version = `${stats.ino} ${versionOf(stats)}`;
    const known = this.#before.get(key);
    const sha256 = known?.[0] === version ? known[1] : this.#compute(location);
    if (Date.now() - stats.ctimeMs > FRESH_MS) this.#now.set(key, [version, sha256]);
    return sha256;
  }

  save(): void {
    const text = JSON.stringify([...this.#now]);
    if (text === JSON.stringify([...this.#before])) return;
    try {
      const draft = `${this.#file}.${process.pid}`;
      mkdirSync(dirname(draft), { recursive: true, mode: 0o700 });
      writeFileSync(draft, text);
      renameSync(draft, this.#file);
    } catch {
      // With nowhere to keep them, they are computed again.
    }
  }

  #compute(location: Buffer): string {
    const digest = createHash("sha256");
    const file = openSync(location, "r");
    try {
      for (let length = readSync(file, this.#buffer); length > 0; length = readSync(file, this.#buffer))
        digest.update(this.#buffer.subarray(0, length));
    } finally {
      closeSync(file);
    }
    return digest.digest("hex");
  }
}
