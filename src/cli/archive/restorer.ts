import type {
  CollectionImportReply,
  CollectionRecord,
  DocumentImport,
  DocumentImportReply,
  DocumentRecord,
  ExportRecord,
  PeopleRecord,
} from "../../api/archive.ts";
import type { Conversation } from "../../api/conversations.ts";
import { inGroups } from "../../groups.ts";
import type { Client } from "../client/client.ts";
import { withinLimit } from "./text-records.ts";

// A request stays far below the server's limits, except where one original alone is larger.
const MOST_CHARACTERS = 3_000_000;
const MOST_BYTES = 16_000_000;
const MOST_RECORDS = 500;
const MOST_FILES = 20;

/** Sends one collection's records to a server, in batches. */
export class Restorer {
  readonly #client: Client;
  readonly #collection: CollectionRecord;
  readonly #batch: DocumentImport;
  readonly #newIds = new Map<string, string>();
  #files: Blob[] = [];
  #nextFile: Buffer[] = [];
  #characters = 0;

  constructor(client: Client, collection: CollectionRecord) {
    this.#client = client;
    this.#collection = collection;
    this.#batch = { collection: collection.name, embedder: collection.embedder, documents: [], texts: [] };
  }

  /** Says whether the server can use the archive's vectors. */
  async start(): Promise<boolean> {
    return (await this.#client.post<CollectionImportReply>("/api/import/collection", this.#collection)).keepsVectors;
  }

  async add(record: Exclude<ExportRecord, CollectionRecord | PeopleRecord>): Promise<void> {
    if (record.type === "bytes") this.#nextFile.push(Buffer.from(record.data, "base64"));
    else if (record.type === "conversation") await this.#sendConversation(record.conversation);
    else if (record.type === "document") await this.#addDocument(record);
    else {
      for (const part of withinLimit(record, this.#collection.embedder?.dimensions ?? 0)) {
        await this.#makeRoomFor(part);
        this.#batch.texts.push(part);
      }
    }
  }

  async flush(): Promise<void> {
    if (this.#characters === 0) return;
    const body = new FormData();
    body.append("batch", JSON.stringify(this.#batch));
    for (const file of this.#files) body.append("file", file, "original");
    const { documentIds } = await this.#client.json<DocumentImportReply>("POST", "/api/import/documents", { body });
    for (const [old, current] of Object.entries(documentIds)) this.#newIds.set(old, current);
    Object.assign(this.#batch, { documents: [], texts: [] });
    this.#files = [];
    this.#characters = 0;
  }

  async #makeRoomFor(record: object): Promise<void> {
    const { length } = JSON.stringify(record);
    const records = Math.max(this.#batch.documents.length, this.#batch.texts.length);
    if (this.#characters + length > MOST_CHARACTERS || records >= MOST_RECORDS) await this.flush();
    this.#characters += length;
  }

  async #addDocument(record: DocumentRecord): Promise<void> {
    const file = new Blob(this.#nextFile.splice(0));
    const bytes = this.#files.reduce((sum, { size }) => sum + size, file.size);
    // A document's second version must find the first one in place.
    const isSecondVersion =
      this.#batch.documents.at(-1)?.path === record.path || this.#batch.texts.at(-1)?.path === record.path;
    if (isSecondVersion || bytes > MOST_BYTES || this.#files.length >= MOST_FILES) await this.flush();
    await this.#makeRoomFor(record);
    this.#batch.documents.push(record);
    if (record.content === null) this.#files.push(file);
  }

  async #sendConversation(conversation: Conversation): Promise<void> {
    await this.flush();
    const groups = [...inGroups(conversation.turns, (turn) => Buffer.byteLength(JSON.stringify(turn)), MOST_BYTES)];
    let first = 0;
    do {
      const turns = groups.shift() ?? [];
      const passages = turns.flatMap(({ sources, trace }) => [...sources, ...trace.dropped]);
      const moved = passages
        .flatMap((passage) => (passage ? [passage, ...(passage.alsoIn ?? [])] : []))
        .filter(({ documentId }) => this.#newIds.has(documentId))
        .map(({ documentId }) => [documentId, this.#newIds.get(documentId)]);
      const part = { conversation: { ...conversation, turns }, first, last: groups.length === 0 };
      const json = { ...part, collection: this.#batch.collection, documentIds: Object.fromEntries(moved) };
      await this.#client.send("POST", "/api/import/conversation", { json });
      first += turns.length;
    } while (groups.length > 0);
  }
}
