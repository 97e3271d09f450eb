import { z } from "@hono/zod-openapi";
import type { Context } from "hono";
import { type Document, MAX_DOCUMENTS_PER_REQUEST, TextUpload } from "../../api/documents.ts";
import { inGroups } from "../../groups.ts";
import { sha256 } from "../../hash.ts";
import { acceptUploads, COMMITTED_AT_ONCE, duplicatePath, type Upload } from "../../ingest/accept.ts";
import { Spool } from "../../store/files/spool.ts";
import { outline, parseBesides, readBody } from "../body/large-json.ts";
import { type AppEnv, validated } from "../context.ts";

const Outline = TextUpload.extend({ documents: z.array(z.unknown()).min(1).max(MAX_DOCUMENTS_PER_REQUEST) });

/** Checks every document before it stores any, so that a request that is refused leaves no trace. */
export async function acceptTexts({ req, var: { services, access } }: Context<AppEnv>): Promise<Document[]> {
  const { value, item } = outline(await readBody(req.raw), 2);
  const { collection: named, documents: marks } = validated(Outline, value);
  const collection = access.collection(named);
  const byPath = new Map<string, Uint8Array>();
  for (const [index, bytes] of marks.map(item).entries()) {
    const text = textOf(bytes, index);
    // A long text is checked by reading it through.
    for (const _ of text.long ?? []);
    const twin = byPath.get(text.path);
    if (!twin) byPath.set(text.path, bytes);
    else if ((await digestOf(text)) !== (await digestOf(textOf(twin)))) throw duplicatePath(text.path);
  }
  const documents: Document[] = [];
  const spool = new Spool(services);
  try {
    for (const group of inGroups(byPath.values(), ({ length }) => length, COMMITTED_AT_ONCE)) {
      const uploads: Upload[] = [];
      for (const { long, ...upload } of group.map((bytes) => textOf(bytes))) {
        for (const piece of long ?? []) await spool.write(piece);
        uploads.push(long ? { ...upload, content: (await spool.end())(upload.path) } : upload);
      }
      documents.push(...(await acceptUploads(services, collection, uploads)));
    }
  } finally {
    await spool.discard();
  }
  return documents;
}

/** `long` stands for a `content` that is too long to be a string. */
type Text = Upload & { long?: Iterable<Uint8Array> };

function textOf(bytes: Uint8Array, index = 0): Text {
  const { value, long } = parseBesides(bytes, "content");
  const { path, content, title, metadata } = validated(TextUpload.shape.documents.element, value, ["documents", index]);
  const options = { title: title || undefined, metadata: metadata ?? undefined, encoding: "utf-8" };
  return { path, content, options, long };
}

const digestOf = ({ content, long }: Text): Promise<string> => sha256(long ? new Blob([...long]) : content);
