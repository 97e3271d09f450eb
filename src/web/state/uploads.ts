import { computed, signal } from "@preact/signals";
import type { Document } from "../../api/documents.ts";
import { api } from "../api.ts";
import type { PickedFile } from "../lib/files.ts";
import { ApiError, messageOf } from "../lib/http.ts";
import { chosenCollection } from "./route.ts";
import { refreshLibrary } from "./status.ts";

/** The server's limit, known here so that a larger file is refused before it is sent. */
const MAX_FILE_MIB = 64;
const BATCH_FILES = 25;
const BATCH_BYTES = 4_000_000;

/** A file added since the page was opened. It ends with the `document` that it became, or with an `error`. */
export interface Upload extends PickedFile {
  collection: string | undefined;
  /** The share that has been sent. */
  sent: number;
  document?: Document;
  error?: string;
}

export const allUploads = signal<Upload[]>([]);
export const uploads = computed(() =>
  allUploads.value.filter(({ collection }) => collection === chosenCollection.value),
);

export const isUnsent = ({ document, error }: Upload): boolean => !document && !error;
export const isBusy = ({ status }: Document): boolean => status === "queued" || status === "indexing";
export const isUnderWay = (upload: Upload): boolean => (upload.document ? isBusy(upload.document) : !upload.error);

let sending = false;

export function addFiles(files: PickedFile[]): void {
  const collection = chosenCollection.value;
  const added = new Map(
    files.map(({ path, file }) => [path, { path, file, collection, sent: 0, error: refusal(file) }]),
  );
  const kept = allUploads.value.filter((upload) => upload.collection !== collection || !added.has(upload.path));
  allUploads.value = [...kept, ...added.values()];
  if (!sending) void sendAll();
}

/** Files that haven't been sent by then never are. */
export function forgetUploads(isForgotten: (upload: Upload) => boolean): void {
  allUploads.value = allUploads.value.filter((upload) => !isForgotten(upload));
}

export function noteDocuments(documents: Document[]): void {
  const byId = new Map(documents.map((document) => [document.id, document]));
  allUploads.value = allUploads.value.map((upload) => {
    const document = upload.document && byId.get(upload.document.id);
    return document ? { ...upload, document } : upload;
  });
}

const refusal = (file: File): string | undefined =>
  file.size > MAX_FILE_MIB * 2 ** 20 ? `The file is over ${MAX_FILE_MIB} MiB. Split it, and add the parts.` : undefined;

async function sendAll(): Promise<void> {
  sending = true;
  for (let batch = nextBatch(); batch.length > 0; batch = nextBatch()) await sendBatch(batch);
  sending = false;
  refreshLibrary();
}

function nextBatch(): Upload[] {
  const waiting = allUploads.value.filter(isUnsent);
  let bytes = 0;
  return waiting
    .filter(({ collection }) => collection === waiting[0]?.collection)
    .slice(0, BATCH_FILES)
    .filter(({ file }, index) => {
      bytes += file.size;
      return index === 0 || bytes <= BATCH_BYTES;
    });
}

async function sendBatch(batch: Upload[]): Promise<void> {
  const form = new FormData();
  form.append("collection", batch[0]?.collection ?? "");
  for (const { file, path } of batch) {
    form.append("file", file);
    form.append("path", path);
  }
  const update = (change: (index: number) => Partial<Upload>): void => {
    allUploads.value = allUploads.value.map((upload) => {
      const index = batch.findIndex(({ file }) => file === upload.file);
      return index < 0 ? upload : { ...upload, ...change(index) };
    });
  };
  try {
    const { documents } = await api.upload(form, (sent) => update(() => ({ sent })));
    update((index) => (documents[index] ? { document: documents[index] } : { error: "The file was not stored." }));
  } catch (error) {
    // One file that is refused, or can't be read from the disk, must not take the others with it.
    const mayBeOneFile = batch.length > 1 && error instanceof ApiError && error.status !== 401;
    if (mayBeOneFile) for (const upload of batch) await sendBatch([upload]);
    else update(() => ({ error: messageOf(error) }));
  }
}
