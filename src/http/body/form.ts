import { HTTPException } from "hono/http-exception";
import { CarrelError } from "../../errors.ts";
import type { Storage } from "../../store/files/originals.ts";
import { Spool } from "../../store/files/spool.ts";
import { concatenate, END_OF_PART, splitParts } from "./parts.ts";

/** `formData` holds a body twice. This much has room for a batch of `carrel sync`. */
const LARGEST_PARSED_WHOLE = 17_500_000;
/** Of a longer body, or one of unknown length: beyond this much, large files wait in R2. */
const IN_MEMORY_BYTES = 6_000_000;
/** Well above any file that is kept in D1. */
const LEAST_SPOOLED_BYTES = 100_000;
/** Of fields and small files, which can't be spooled. */
const MOST_HELD_BYTES = 25_000_000;
const READ_BYTES = 65_536;
const TOKEN_BYTES = 36;
const LONGEST_HEADERS = 16_384;
/** A part's boundary and headers, if they are a file's. */
const FILE_HEADERS = /^\s*--(?:.+\r?\n)+?content-disposition:.*\bfilename\*?=.*\r?\n(?:.+\r?\n)*\r?\n/i;

type Spooled = Map<string, (name: string) => File>;

/**
 * Lends a form's fields to `use`, after which its files are gone. A field that was left blank counts as absent, and a
 * repeated one becomes a list.
 */
export async function withForm<Result>(
  request: Request,
  storage: Storage,
  use: (fields: Record<string, unknown>) => Promise<Result>,
): Promise<Result> {
  const type = request.headers.get("content-type") ?? "";
  if (!/^multipart\/form-data/i.test(type)) {
    throw new CarrelError(
      415,
      "unsupported_media_type",
      "Send files as multipart/form-data in a field named `file`, or texts as application/json.",
    );
  }
  const spool = new Spool(storage);
  const spooled: Spooled = new Map();
  try {
    const isSmall = Number(request.headers.get("content-length") ?? Number.NaN) <= LARGEST_PARSED_WHOLE;
    const [, quoted, boundary = quoted] = /;\s*boundary=(?:"([^"]+)"|([^;\s]+))/i.exec(type) ?? [];
    const parsable =
      isSmall || !boundary || !request.body
        ? request
        : new Response(await spoolFiles(request.body, boundary, spool, spooled), { headers: { "Content-Type": type } });
    return await use(await fieldsOf(await parsable.formData().catch(malformed), spooled));
  } finally {
    await spool.discard();
  }
}

/** Gives the body with a token in the place of each large file's content, so that one parser reads every form. */
async function spoolFiles(body: ReadableStream, boundary: string, spool: Spool, spooled: Spooled): Promise<Uint8Array> {
  const kept: Uint8Array[] = [];
  let keptBytes = 0;
  let part = { first: 0, bytes: 0, state: "new" as "new" | "field" | "spooled" };
  for await (const piece of splitParts(received(body), boundary)) {
    if (piece === END_OF_PART) {
      if (part.state === "spooled") {
        const token = crypto.randomUUID();
        spooled.set(token, await spool.end());
        kept.push(new TextEncoder().encode(token));
      }
      part = { first: kept.length, bytes: 0, state: "new" };
    } else if (part.state === "spooled") await spool.write(piece);
    else {
      kept.push(piece.slice());
      keptBytes += piece.length;
      part.bytes += piece.length;
      if (part.state === "new" && keptBytes > IN_MEMORY_BYTES && part.bytes > LEAST_SPOOLED_BYTES) {
        const bytes = concatenate(kept.splice(part.first));
        const headers = FILE_HEADERS.exec(String.fromCharCode(...bytes.subarray(0, LONGEST_HEADERS)))?.[0].length;
        part.state = headers ? "spooled" : "field";
        kept.push(headers ? bytes.slice(0, headers) : bytes);
        if (headers) await spool.write(bytes.subarray(headers));
        keptBytes -= bytes.length - (headers ?? bytes.length);
      }
      if (keptBytes > MOST_HELD_BYTES) throw tooMuchHeld();
    }
  }
  return concatenate(kept);
}

/** Each piece is good only until the next is asked for. */
async function* received(body: ReadableStream): AsyncGenerator<Uint8Array> {
  try {
    const reader = byteReader(body);
    if (!reader) return yield* body;
    // By itself, the runtime would give a new buffer for every few kilobytes.
    for (let buffer: ArrayBufferLike = new ArrayBuffer(READ_BYTES); ; ) {
      const { done, value }: ReadableStreamReadResult<Uint8Array> = await reader.readAtLeast(
        READ_BYTES,
        new Uint8Array(buffer),
      );
      if (done) return;
      yield value;
      buffer = value.buffer;
    }
  } catch (cause) {
    malformed(cause);
  }
}

/** None for a body that has passed through a script, as one of unknown length has. */
function byteReader(body: ReadableStream): ReadableStreamBYOBReader | undefined {
  try {
    return body.getReader({ mode: "byob" });
  } catch {
    return undefined;
  }
}

async function fieldsOf(form: FormData, spooled: Spooled): Promise<Record<string, unknown>> {
  const restored = async (value: string | File): Promise<string | File> => {
    if (typeof value === "string" || spooled.size === 0 || value.size !== TOKEN_BYTES) return value;
    return spooled.get(await value.text())?.(value.name) ?? value;
  };
  const fields = [...new Set(form.keys())].map(async (name) => {
    const given = form.getAll(name).filter((value) => value !== "");
    const values = await Promise.all(given.map(restored));
    return [name, values.length > 1 ? values : values[0]];
  });
  return Object.fromEntries(await Promise.all(fields));
}

const tooMuchHeld = (): CarrelError =>
  new CarrelError(
    413,
    "body_too_large",
    `This form's fields and small files are over the limit of ${MOST_HELD_BYTES / 1e6} MB. Send less at a time, and long texts as files.`,
  );

export function malformed(cause: unknown): never {
  throw cause instanceof CarrelError ? cause : new HTTPException(400, { cause });
}
