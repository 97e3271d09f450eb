import { createHash } from "node:crypto";
import { createReadStream, createWriteStream } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { pipeline as connectStreams } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGunzip, createGzip } from "node:zlib";
import type { ExportRecord } from "../../api/archive.ts";
import { causeOf, codeOf, Failure } from "../failure.ts";

const VERSION = 1;
const OPENING = '{"type":"carrel-archive"';

type Line = ExportRecord | { type: "carrel-archive"; version: number } | { type: "end"; sha256: string };

/** The file appears only once it is whole, so a failed export never replaces a good archive. */
export async function writeArchive(path: string, records: AsyncIterable<ExportRecord>): Promise<void> {
  const partial = `${path}.${process.pid}.partial`;
  const hash = createHash("sha256");
  const line = (value: Line): string => {
    const text = `${JSON.stringify(value)}\n`;
    hash.update(text);
    return text;
  };
  async function* lines(): AsyncGenerator<string> {
    yield line({ type: "carrel-archive", version: VERSION });
    for await (const record of records) yield line(record);
    yield line({ type: "end", sha256: hash.copy().digest("hex") });
  }
  try {
    await pipeline(lines, createGzip({ level: 3 }), createWriteStream(partial, { mode: 0o600, flush: true }));
    await rename(partial, path);
  } catch (cause) {
    await rm(partial, { force: true });
    throw cause instanceof Failure ? cause : new Failure(`Can't write ${path}: ${causeOf(cause)}.`, { cause });
  }
}

/** Damage may show only at the end, so read an archive through once before acting on it. */
export async function* readArchive(path: string): AsyncGenerator<ExportRecord> {
  const refuse = (why: string): Failure => new Failure(`${path} ${why}`, { code: "bad_archive" });
  const damaged = (): Failure =>
    refuse("is damaged or cut short. Copy it again, or make another with `carrel export`.");
  const foreign = (): Failure =>
    refuse("isn't a Carrel archive. `carrel export` writes one; `carrel add` takes documents.");
  const hash = createHash("sha256");
  let state: "start" | "inside" | "ended" = "start";
  try {
    for await (const text of linesOf(path)) {
      if (state === "start" && !text.startsWith(OPENING)) throw foreign();
      if (state === "ended") throw damaged();
      const line: Line = JSON.parse(text);
      state = line.type === "end" ? "ended" : "inside";
      if (line.type === "end") {
        if (line.sha256 !== hash.copy().digest("hex")) throw damaged();
      } else if (line.type !== "carrel-archive") yield line;
      else if (line.version > VERSION)
        throw refuse(`is of version ${line.version}, from a newer Carrel. Update this one.`);
      hash.update(`${text}\n`);
    }
  } catch (cause) {
    if (cause instanceof Failure) throw cause;
    if (cause instanceof Error && cause.message === "incorrect header check") throw foreign();
    if (cause instanceof SyntaxError || codeOf(cause)?.startsWith("Z_")) throw damaged();
    throw new Failure(`Can't read ${path}: ${causeOf(cause)}.`, { cause });
  }
  if (state !== "ended") throw damaged();
}

/** Not node:readline, which also ends a line at U+2028, and JSON leaves that unescaped. */
async function* linesOf(path: string): AsyncGenerator<string> {
  const text = connectStreams(createReadStream(path), createGunzip(), () => {}).setEncoding("utf8");
  let unfinished = "";
  for await (const piece of text as AsyncIterable<string>) {
    const [first, ...others] = piece.split("\n");
    unfinished += first;
    for (const next of others) {
      yield unfinished;
      unfinished = next;
    }
  }
  if (unfinished) yield unfinished;
}
