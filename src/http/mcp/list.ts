import { z } from "zod";
import { CollectionName } from "../../api/common.ts";
import { DocumentQuery } from "../../api/documents.ts";
import { listDocuments } from "../../store/documents/documents.ts";

export const ListRequest = z.object({
  collection: CollectionName.optional().describe("Whose documents to list"),
  find: DocumentQuery.shape.find,
  after: z.string().max(4096).default("").describe("The `next` of the part before"),
  limit: z.int().min(1).max(1000).default(50).describe("The most documents to give"),
});

/** The collections' names, and one part of one's documents, by path. */
export async function listLibrary(
  db: D1Database,
  collections: string[],
  collection: string,
  { find, after, limit }: Omit<z.infer<typeof ListRequest>, "collection">,
): Promise<{ text: string; data: object }> {
  const found = await listDocuments(db, { collection, find, after, limit: limit + 1 });
  const documents = found
    .slice(0, limit)
    .map(({ id, path, title, date, pages, status }) => ({ documentId: id, path, title, date, pages, status }));
  const next = found.length > limit ? (documents.at(-1)?.path ?? null) : null;
  const lines = documents.map(({ documentId, path, title, date, pages, status }) => {
    const facts = [`documentId ${documentId}`, date, pages && `${pages} pages`, status !== "ready" && status];
    return `- ${path}: ${title} (${facts.filter(Boolean).join(", ")})`;
  });
  const text = [
    `Collections: ${JSON.stringify(collections)}`,
    `${lines.length > 0 ? "Documents" : "No documents"} in ${JSON.stringify(collection)}`,
    ...lines,
    ...(next === null ? [] : [`(Continues after ${JSON.stringify(next)}.)`]),
  ].join("\n");
  return { text, data: { collections, collection, documents, next } };
}
