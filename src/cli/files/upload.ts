import type { Document } from "../../api/documents.ts";
import type { Call, Client } from "../client/client.ts";
import { Failure } from "../failure.ts";
import { withProgress } from "../output/progress.ts";
import { readSteady } from "./read.ts";
import { type LocalFile, type Omission, unreadable } from "./walk.ts";

const FILES_A_REQUEST = 200;
const BYTES_A_REQUEST = 16 * 1024 * 1024;

/** What the server takes with the files of one request. */
export interface Fields {
  metadata?: Record<string, string>;
  title?: string;
  password?: string;
  encoding?: string;
  origin?: string;
}

export interface Content {
  path: string;
  bytes: Buffer<ArrayBuffer>;
  /** Its own, for which it needs a request of its own. */
  fields?: Fields;
}

/** Something to upload, read only when its turn comes. */
export interface Source {
  name: string;
  read(): Promise<Content>;
}

export interface Sent {
  documents: Document[];
  failures: Omission[];
}

export const fileSource = ({ path, location }: Pick<LocalFile, "path" | "location">): Source => ({
  name: path,
  read: async () => ({ path, bytes: await readSteady(location) }),
});

/** Uploads in batches. A file that can't be read or is refused fails alone; any other refusal ends the command. */
export async function upload(client: Client, sources: Source[], fields: Fields): Promise<Sent> {
  const sent: Sent = { documents: [], failures: [] };
  if (sources.length === 0) return sent;
  await withProgress("Uploading", sources.length, async (progress) => {
    for await (const batch of batches(sources, sent.failures)) {
      await send(batch);
      progress.update(sent.documents.length + sent.failures.length);
    }
  });
  return sent;

  async function send(batch: Content[]): Promise<void> {
    const form = formOf(batch, fields, client.collection);
    try {
      sent.documents.push(...(await client.json<Sent>("POST", "/api/documents", form)).documents);
    } catch (error) {
      if (!(error instanceof Failure) || !isAboutAFile(error)) throw error;
      if (batch.length > 1) for (const content of batch) await send([content]);
      else sent.failures.push(...batch.map(({ path }) => ({ path, reason: error.message })));
    }
  }
}

const isAboutAFile = ({ status, message }: Failure): boolean =>
  status === 413 || (status === 400 && /\b(path|file)/i.test(message));

async function* batches(sources: Source[], failures: Omission[]): AsyncGenerator<Content[]> {
  const paths = new Set<string>();
  let batch: Content[] = [];
  let bytes = 0;
  for (const { name, read } of sources) {
    const content = await read().catch((cause: unknown) => void failures.push(unreadable(name, cause)));
    if (!content) continue;
    if (paths.has(content.path)) {
      failures.push({ path: content.path, reason: "Another of these files has the same path. Rename one." });
      continue;
    }
    paths.add(content.path);
    if (content.fields) {
      yield [content];
      continue;
    }
    if (batch.length === FILES_A_REQUEST || (batch.length > 0 && bytes + content.bytes.length > BYTES_A_REQUEST)) {
      yield batch;
      batch = [];
      bytes = 0;
    }
    batch.push(content);
    bytes += content.bytes.length;
  }
  if (batch.length > 0) yield batch;
}

/** Written out here, since Node's `FormData` streams each file, which for thousands of notes takes longer than indexing them. */
function formOf(batch: Content[], shared: Fields, collection: string | undefined): Call {
  const own = batch[0]?.fields;
  const metadata = (own?.metadata || shared.metadata) && JSON.stringify({ ...own?.metadata, ...shared.metadata });
  const fields = { ...shared, encoding: shared.encoding ?? own?.encoding, metadata, collection };
  const boundary = crypto.randomUUID();
  const part = (disposition: string, content: string | Buffer): (string | Buffer)[] => [
    `--${boundary}\r\nContent-Disposition: form-data; ${disposition}\r\n\r\n`,
    content,
    "\r\n",
  ];
  const pieces = [
    ...Object.entries(fields).flatMap(([name, value]) => (value === undefined ? [] : part(`name="${name}"`, value))),
    ...batch.flatMap(({ path, bytes }) => [
      ...part('name="path"', path),
      ...part('name="file"; filename="file"', bytes),
    ]),
    `--${boundary}--\r\n`,
  ];
  return {
    headers: { "Content-Type": `multipart/form-data; boundary=${boundary}` },
    body: Buffer.concat(pieces.map((piece) => (typeof piece === "string" ? Buffer.from(piece) : piece))),
  };
}
