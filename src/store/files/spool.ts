import { forRows, LISTED, transact } from "../sql.ts";
import { getKnown, noteLooseObjects, type Storage } from "./originals.ts";

const PIECE_BYTES = 4 * 2 ** 20;
/** From the last piece on. A client that is silent for longer has to send its files again. */
const KEPT_MS = 15 * 60_000;

interface Piece {
  key: string;
  size: number;
}

interface Digest {
  stream: DigestStream;
  writer: WritableStreamDefaultWriter;
}

function newDigest(): Digest {
  const stream = new crypto.DigestStream("SHA-256");
  return { stream, writer: stream.getWriter() };
}

/** A file of a form that waits in R2. Only its name, `size`, `sha256` and `stream` can be used. */
export class SpooledFile extends File {
  readonly sha256: string;
  readonly #files: R2Bucket;
  readonly #pieces: Piece[];

  constructor(files: R2Bucket, pieces: Piece[], sha256: string, name: string) {
    super([], name);
    this.sha256 = sha256;
    this.#files = files;
    this.#pieces = pieces;
  }

  override get size(): number {
    return this.#pieces.reduce((sum, { size }) => sum + size, 0);
  }

  /** Of a known length, as R2 requires. The runtime joins the two ends, so the bytes make no garbage here. */
  override stream(): ReadableStream {
    const { readable, writable } = new FixedLengthStream(this.size);
    const copy = async (): Promise<void> => {
      for (const { key } of this.#pieces)
        await (await getKnown(this.#files, key)).body.pipeTo(writable, { preventClose: true });
      await writable.close();
    };
    copy().catch((error: unknown) => writable.abort(error).catch(() => {}));
    return readable;
  }
}

/**
 * Keeps one request's large files out of memory. R2 must be told an object's length first, which a form tells only
 * last, so they wait in pieces. Those are loose objects, and so a crash leaves none behind.
 */
export class Spool {
  readonly #storage: Storage;
  readonly #keys: string[] = [];
  /** Of the file that is being written. */
  readonly #pieces: Piece[] = [];
  #buffer: Uint8Array | undefined;
  #filled = 0;
  #digest: Digest | undefined;

  constructor(storage: Storage) {
    this.#storage = storage;
  }

  async write(bytes: Uint8Array): Promise<void> {
    this.#buffer ??= new Uint8Array(PIECE_BYTES);
    for (let at = 0; at < bytes.length; ) {
      const part = bytes.subarray(at, at + PIECE_BYTES - this.#filled);
      this.#buffer.set(part, this.#filled);
      this.#filled += part.length;
      at += part.length;
      if (this.#filled === PIECE_BYTES) await this.#flush();
    }
  }

  /** Ends a file, and gives what makes it once its name is known. */
  async end(): Promise<(name: string) => SpooledFile> {
    await this.#flush();
    const pieces = this.#pieces.splice(0);
    const { stream, writer } = this.#digest ?? newDigest();
    this.#digest = undefined;
    await writer.close();
    const sha256 = new Uint8Array(await stream.digest).toHex();
    return (name) => new SpooledFile(this.#storage.files, pieces, sha256, name);
  }

  /** What storage can't delete now is deleted when it expires. */
  async discard(): Promise<void> {
    if (this.#keys.length === 0) return;
    const { db, files } = this.#storage;
    await files
      .delete(this.#keys)
      .then(() => transact(db, forRows(db, `DELETE FROM loose_objects WHERE key IN ${LISTED}`, this.#keys)))
      .catch(() => {});
  }

  async #flush(): Promise<void> {
    if (!this.#buffer || this.#filled === 0) return;
    const key = `pieces/${crypto.randomUUID()}`;
    this.#keys.push(key);
    await noteLooseObjects(this.#storage.db, this.#keys, KEPT_MS);
    const bytes = this.#buffer.subarray(0, this.#filled);
    this.#digest ??= newDigest();
    await this.#digest.writer.write(bytes);
    await this.#storage.files.put(key, bytes);
    this.#pieces.push({ key, size: this.#filled });
    this.#filled = 0;
  }
}
