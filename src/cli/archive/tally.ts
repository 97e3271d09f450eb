import type { ExportRecord } from "../../api/archive.ts";
import { count } from "../output/terminal.ts";

/** What has passed, of an archive's records. */
export class Tally {
  readonly collections: string[] = [];
  documents = 0;
  chunks = 0;
  conversations = 0;
  #hasPeople = false;
  #lastId = "";

  get hasPeople(): boolean {
    return this.#hasPeople;
  }

  add(record: ExportRecord): void {
    if (record.type === "collection") this.collections.push(record.name);
    if (record.type === "people" || (record.type === "collection" && record.members?.length)) this.#hasPeople = true;
    if (record.type === "conversation") this.conversations++;
    if (record.type === "text") for (const { chunks } of record.sections) this.chunks += chunks.length;
    if (record.type !== "document") return;
    // A document that is being replaced has a record for each version.
    if (record.id !== this.#lastId) this.documents++;
    this.#lastId = record.id;
  }

  toString(): string {
    const documents = `${count(this.documents, "document")} (${count(this.chunks, "chunk")})`;
    return `${documents} and ${count(this.conversations, "conversation")} in ${count(this.collections.length, "collection")}`;
  }
}
