import { Inflate } from "fflate";
import { type Source, UnreadableFile } from "../types.ts";
import { crc32 } from "./crc32.ts";
import { damaged, locked, tooLarge } from "./faults.ts";
import { joinPieces, readPieces, readView, withReadAhead } from "./pieces.ts";
import { readZipDirectory, type ZipEntry } from "./zip-directory.ts";

const MB = 1024 * 1024;
/** Office XML packs 5 to 30 times smaller. Small files get more room, since they may be very repetitive. */
const UNPACKED = { ratio: 100, atLeast: 64 * MB, atMost: 768 * MB };
const LARGEST_UNTRIED = 2 * MB;
/** Deflate expands 1,032 times at most, so one step gives no more than about 8 MB. */
const INFLATE_BYTES = 8 * 1024;
/** More than a stored block. fflate keeps whatever follows the end of the data, at a growing cost. */
const MOST_IDLE_BYTES = 256 * 1024;
const PIECE_BYTES = 64 * 1024;
const LOCAL_HEADER = { signature: 0x04034b50, length: 30 };
const STORED = 0;
const DEFLATED = 8;

/** A zip archive whose entries are unpacked on demand, a piece at a time. Names match in any case. */
export class Zip {
  readonly entries: ZipEntry[];
  readonly #source: Source;
  readonly #entries: Map<string, ZipEntry>;
  readonly #tried = new Set<ZipEntry>();

  private constructor(source: Source, entries: ZipEntry[]) {
    this.entries = entries;
    this.#source = source;
    this.#entries = new Map(entries.map((entry) => [keyOf(entry.name), entry]));
  }

  static async open(source: Source): Promise<Zip> {
    const windowed = withReadAhead(source);
    const entries = await readZipDirectory(windowed);
    const unpacked = entries.reduce((sum, entry) => sum + entry.size, 0);
    const limit = Math.min(Math.max(source.size * UNPACKED.ratio, UNPACKED.atLeast), UNPACKED.atMost);
    if (unpacked > limit) {
      const [size, most] = [unpacked, limit].map((bytes) => Math.round(bytes / MB).toLocaleString("en"));
      throw tooLarge(`it unpacks to ${size} MB, and the limit for an archive of its size is ${most} MB`);
    }
    return new Zip(windowed, entries);
  }

  /** In lower case. */
  get names(): string[] {
    return [...this.#entries.keys()];
  }

  has(name: string): boolean {
    return this.#entries.has(keyOf(name));
  }

  /** Unpacked. */
  sizeOf(name: string): number {
    return this.#entries.get(keyOf(name))?.size ?? 0;
  }

  /** A large entry is first run through and thrown away, which finds a lie far sooner than indexing its text would. */
  async *stream(name: string): AsyncGenerator<Uint8Array> {
    const entry = this.#entries.get(keyOf(name));
    if (!entry) throw damaged(`its part ${name} is missing`);
    if (entry.size > LARGEST_UNTRIED && !this.#tried.has(entry)) {
      for await (const _ of this.unpack(entry));
      this.#tried.add(entry);
    }
    for await (const bytes of this.unpack(entry)) yield* slices(bytes, PIECE_BYTES);
  }

  /** An entry that is known to be small enough to hold. */
  bytes(name: string): Promise<Uint8Array> {
    return joinPieces(this.stream(name), this.sizeOf(name));
  }

  /** Why an entry can't be unpacked, if its header tells. */
  obstacleTo({ encrypted, method }: ZipEntry): string | undefined {
    if (encrypted) return "protected by a password";
    return method === STORED || method === DEFLATED ? undefined : "packed by an unusual method";
  }

  /** Stops as soon as an entry outgrows its declared size, so the limit also holds when the headers lie. */
  async *unpack(entry: ZipEntry): AsyncGenerator<Uint8Array> {
    const { name } = entry;
    let size = 0;
    let crc = 0;
    for await (const bytes of this.#inflate(entry)) {
      size += bytes.length;
      if (size > entry.size) throw tooLarge(`its part ${name} unpacks to more than it declares`);
      crc = crc32(bytes, crc);
      yield bytes;
    }
    if (crc !== entry.crc) throw damaged(`its part ${name} fails its checksum`);
  }

  async *#inflate(entry: ZipEntry): AsyncGenerator<Uint8Array> {
    if (entry.encrypted) throw locked();
    if (entry.method === STORED) return yield* this.#packed(entry);
    if (entry.method !== DEFLATED) {
      const message = "This file is packed by an unusual method. Open it in its own program and save it anew.";
      throw new UnreadableFile("unsupported_format", message);
    }
    const output: Uint8Array[] = [];
    const inflate = new Inflate((bytes) => output.push(bytes));
    let [left, idle] = [entry.packedSize, 0];
    for await (const packed of this.#packed(entry)) {
      for (const step of slices(packed, INFLATE_BYTES)) {
        left -= step.length;
        try {
          inflate.push(step, left === 0);
        } catch (error) {
          throw damaged(`its part ${entry.name} cannot be unpacked`, error);
        }
        idle = output.some(({ length }) => length > 0) ? 0 : idle + step.length;
        if (idle > MOST_IDLE_BYTES) throw damaged(`its part ${entry.name} cannot be unpacked`);
        yield* output.splice(0);
      }
    }
  }

  async *#packed(entry: ZipEntry): AsyncGenerator<Uint8Array> {
    const header = await readView(this.#source, entry.offset, LOCAL_HEADER.length);
    if (header.byteLength < LOCAL_HEADER.length || header.getUint32(0, true) !== LOCAL_HEADER.signature) {
      throw damaged(`its part ${entry.name} is not where it should be`);
    }
    const start = entry.offset + LOCAL_HEADER.length + header.getUint16(26, true) + header.getUint16(28, true);
    const end = start + entry.packedSize;
    if (end > this.#source.size) throw damaged(`its part ${entry.name} is cut short`);
    yield* readPieces(this.#source, start, end);
  }
}

/** Resolves a reference inside an archive, as a URL would be, against the entry that holds it. */
export function resolveEntry(zip: Zip, from: string, reference: string): string {
  const path = reference.replaceAll("\\", "/");
  const segments = path.startsWith("/") ? [] : from.split("/").slice(0, -1);
  for (const segment of path.split("/")) {
    if (segment === "..") segments.pop();
    else if (segment !== "." && segment !== "") segments.push(segment);
  }
  const name = segments.join("/");
  return keyOf(zip.has(name) ? name : unescaped(name.replace(/#.*/s, "")));
}

function unescaped(name: string): string {
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

const keyOf = (name: string): string => name.replaceAll("\\", "/").replace(/^\//, "").normalize().toLowerCase();

function* slices(bytes: Uint8Array, length: number): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += length) yield bytes.subarray(at, at + length);
}
