import { type ArchivedSection, type ExportRecord, MOST_RECORD_COMPONENTS } from "../api/archive.ts";
import type { ConversationSummary } from "../api/conversations.ts";
import { revisionOf } from "../chunk-id.ts";
import { CarrelError } from "../errors.ts";
import { inGroups } from "../groups.ts";
import type { Services } from "../services.ts";
import {
  type CurrentRevision,
  currentRevisions,
  type PlacedChunk,
  type PlacedSection,
  textBetween,
} from "../store/archive.ts";
import type { StoredCollection } from "../store/collections.ts";
import { conversationsAfter } from "../store/conversations/conversations.ts";
import { readInlineOriginals, readRange } from "../store/files/originals.ts";
import { exportMembers } from "../store/people/archive.ts";
import { unpackBatch, type VectorMap } from "../vectors/vector-math.ts";
import { conversationJson } from "./conversation.ts";

// An export comes in pages, each within one invocation's limits. A page gives the next one's cursor, or null.
// A conversation comes as its JSON, in pieces.
type Page = AsyncGenerator<ExportRecord | AsyncIterable<string>, string | null>;

type ChunkedSection = PlacedSection & { chunks: PlacedChunk[] };

const DOCUMENTS_PER_PAGE = 200;
const CONVERSATIONS_PER_PAGE = 20;
const CHARACTERS_AT_ONCE = 250_000;
const COMPONENTS_AT_ONCE = MOST_RECORD_COMPONENTS / 2;
const BYTES_AT_ONCE = 3 * 2 ** 20;
const AT_DOCUMENTS = "documents:";
const AT_CONVERSATIONS = "conversations:";

export async function* exportPage(services: Services, collection: StoredCollection, cursor = ""): Page {
  if (cursor.startsWith(AT_DOCUMENTS))
    return yield* documentsPage(services, collection, cursor.slice(AT_DOCUMENTS.length));
  if (cursor.startsWith(AT_CONVERSATIONS))
    return yield* conversationsPage(services, collection, cursor.slice(AT_CONVERSATIONS.length));
  const { name, settings, active } = collection;
  const embedder = active && {
    model: active.model,
    digest: active.digest,
    queryPrefix: active.queryPrefix,
    documentPrefix: active.documentPrefix,
    window: active.window,
    dimensions: active.dimensions,
  };
  yield { type: "collection", name, settings, embedder, members: await exportMembers(services.db, collection.id) };
  return AT_DOCUMENTS;
}

const changedDuringExport = (): CarrelError =>
  new CarrelError(409, "changed_during_export", "The collection changed while it was being exported. Export it again.");

async function* conversationsPage({ db }: Services, { id }: StoredCollection, after: string): Page {
  const conversations = await conversationsAfter(db, id, after, CONVERSATIONS_PER_PAGE);
  for (const summary of conversations) yield conversationRecord(db, summary);
  const last = conversations[CONVERSATIONS_PER_PAGE - 1];
  return last ? AT_CONVERSATIONS + last.id : null;
}

async function* conversationRecord(db: D1Database, summary: ConversationSummary): AsyncGenerator<string> {
  yield '{"type":"conversation","conversation":';
  yield* conversationJson(db, summary);
  yield "}";
}

async function* documentsPage(services: Services, collection: StoredCollection, after: string): Page {
  const revisions = fitting(await currentRevisions(services.db, collection.id, after, DOCUMENTS_PER_PAGE), collection);
  const inline = await readInlineOriginals(
    services.db,
    revisions.map(({ original }) => original),
  );
  const live = revisions.filter(({ isLive }) => isLive);
  const starts = await readText(services.db, live, 0);
  const shared = live.length > 1 ? await readVectors(services, collection, [...starts.values()].flat()) : undefined;
  for (const revision of revisions) {
    const { documentId: id, path, origin, parentPath, uploadedAt, isLive } = revision;
    const content = inline.get(revision.original) ?? null;
    for (let offset = 0; content === null && offset < revision.bytes; offset += BYTES_AT_ONCE) {
      const bytes = await readRange(
        services.files,
        revision.original,
        offset,
        Math.min(BYTES_AT_ONCE, revision.bytes - offset),
      );
      yield { type: "bytes", data: bytes.toBase64() };
    }
    yield {
      type: "document",
      id,
      path,
      origin,
      ...(parentPath !== null && { parentPath }),
      uploadedAt,
      options: JSON.parse(revision.options),
      ...(revision.corrections !== "{}" && { corrections: JSON.parse(revision.corrections) }),
      content,
      hasText: isLive,
      reader: revision.reader,
    };
    if (isLive) yield* textRecords(services, collection, revision, starts.get(revision.id) ?? [], shared);
  }
  const last = revisions.at(-1);
  return last ? AT_DOCUMENTS + last.path : AT_CONVERSATIONS;
}

/** One long document, or as many short ones as can be read at once. */
function fitting(revisions: CurrentRevision[], { active }: StoredCollection): CurrentRevision[] {
  const shareOf = ({ characters, chunks, bytes }: CurrentRevision): number =>
    Math.max(
      characters / (CHARACTERS_AT_ONCE - 1),
      (chunks * (active?.dimensions ?? 0)) / COMPONENTS_AT_ONCE,
      // Small originals are read together.
      bytes / BYTES_AT_ONCE,
    );
  const [fits = []] = inGroups(revisions, shareOf, 1);
  return revisions.filter(({ path }, index) => index < fits.length || path === fits.at(-1)?.path);
}

/** `shared` has the vectors of a page of short documents. */
async function* textRecords(
  services: Services,
  collection: StoredCollection,
  revision: CurrentRevision,
  start: ChunkedSection[],
  shared: VectorMap | undefined,
): AsyncGenerator<ExportRecord> {
  const { id, path, uploadedAt } = revision;
  const { stated, ...rest } = revision.description;
  const description = { ...rest, ...stated, date: stated.date ?? uploadedAt };
  const componentsOf = ({ chunks }: ChunkedSection): number => chunks.length * (collection.active?.dimensions ?? 0);
  let first = 0;
  for (let from = 0; from <= revision.characters; from += CHARACTERS_AT_ONCE) {
    const stretch = from === 0 ? start : ((await readText(services.db, [revision], from)).get(id) ?? []);
    for (const group of inGroups(stretch, componentsOf, COMPONENTS_AT_ONCE)) {
      const vectors = shared ?? (await readVectors(services, collection, group));
      const sections = group.map((section) => archived(section, vectors));
      yield { type: "text", path, description, first, last: first + sections.length === revision.sections, sections };
      first += sections.length;
    }
  }
  if (first !== revision.sections) throw changedDuringExport();
}

/** By revision, the sections that start in the next stretch of characters. */
async function readText(
  db: D1Database,
  revisions: CurrentRevision[],
  from: number,
): Promise<Map<number, ChunkedSection[]>> {
  const ids = revisions.map(({ id }) => id);
  const text = await textBetween(db, ids, from, from + CHARACTERS_AT_ONCE);
  const byRevision = Map.groupBy(text.chunks, ({ id }) => revisionOf(id));
  const sections = text.sections.map((section) => {
    const isOwn = ({ start }: PlacedChunk): boolean =>
      start >= section.start && start < section.start + section.text.length;
    return { ...section, chunks: byRevision.get(revisionOf(section.id))?.filter(isOwn) ?? [] };
  });
  return Map.groupBy(sections, ({ id }) => revisionOf(id));
}

/** One section of tiny chunks with wide vectors can have more than a record holds. The rest are embedded again on import. */
async function readVectors(
  services: Services,
  { active }: StoredCollection,
  sections: ChunkedSection[],
): Promise<VectorMap> {
  if (!active) return new Map();
  const ids = sections
    .flatMap(({ chunks }) => chunks.map(({ id }) => id))
    .slice(0, MOST_RECORD_COMPONENTS / active.dimensions);
  return unpackBatch(await services.vectors(active.backend).get(active, ids), active.dimensions);
}

function archived(
  { page, ocr, text, blocks, words, start: offset, chunks }: ChunkedSection,
  vectors: VectorMap,
): ArchivedSection {
  return {
    page,
    ocr,
    text,
    blocks,
    words,
    chunks: chunks.map(({ id, start, text, heading }) => {
      const vector = vectors.get(id);
      return {
        start: start - offset,
        end: start - offset + text.length,
        heading,
        vector: vector ? new Uint8Array(vector.slice().buffer).toBase64() : null,
      };
    }),
  };
}
