import type { Document } from "../../src/api/documents.ts";
import type { Collection, Upload } from "./client.ts";
import type { Place } from "./data-sets.ts";

/** Extraction tidies white space, invisible characters and accents, but keeps every letter and digit. */
const LANDMARK = /[\p{L}\p{N}]/gu;

const landmarks = (text: string): number[] => Array.from(text.matchAll(LANDMARK), (match) => match.index);

/** Maps places in the uploaded texts to the extracted ones, by counting letters and digits. */
export function locator(
  collection: Collection,
  uploads: Upload[],
  documents: Document[],
): (place: Place) => Promise<Place> {
  const known = new Map<string, Promise<{ sent: number[]; extracted: number[] }>>();

  async function compare(path: string): Promise<{ sent: number[]; extracted: number[] }> {
    const upload = uploads.find((each) => each.path === path);
    const document = documents.find((each) => each.path === path);
    if (!upload || !("content" in upload) || !document) throw new Error(`${path} was not uploaded as text`);
    const sent = landmarks(upload.content);
    const extracted = landmarks(await collection.text(document));
    if (sent.length !== extracted.length) throw new Error(`Extraction changed the letters of ${path}`);
    return { sent, extracted };
  }

  return async ({ path, start, end }) => {
    const comparison = known.get(path) ?? compare(path);
    known.set(path, comparison);
    const { sent, extracted } = await comparison;
    const first = extracted[sent.findIndex((at) => at >= start)] ?? 0;
    const last = extracted[sent.findLastIndex((at) => at < end)] ?? 0;
    return { path, start: first, end: last + 1 };
  };
}
