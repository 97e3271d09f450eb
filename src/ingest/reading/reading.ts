import { CHUNKS_PER_REVISION } from "../../chunk-id.ts";
import { CarrelError } from "../../errors.ts";
import { DAMAGED_FILE, UnreadableFile } from "../../extract/types.ts";
import { errorFields, log } from "../../log.ts";
import type { Services } from "../../services.ts";
import type { StoredCollection } from "../../store/collections.ts";
import { type Description, noProgress, type Progress, type UnreadRevision } from "../../store/indexing/reading.ts";
import { StorageTrouble } from "../../store/trouble.ts";
import { chunkSection } from "../chunking/index.ts";
import type { ChunkedSection, ChunkingOptions, HeadingTrail } from "../chunking/types.ts";
import { describe, titleOf } from "../describing/shown.ts";
import { newChunks } from "../new-chunks.ts";
import { chunkingOptions } from "./chunking-options.ts";
import { allWarnings, type Notes, noNotes, noteWarning, pageWarnings } from "./notes.ts";
import type { OpenText, ReadSection } from "./open-text.ts";
import { NeedsReader } from "./originals.ts";
import { ScanReader } from "./scans.ts";
import type { Slice } from "./slice.ts";
import { Unpacking, type UnpackingState } from "./unpacking.ts";

const NOT_SEMANTIC =
  "Semantic chunking needs the embedder, which didn't answer, so paragraphs and sentences decided the cuts. Retry the document when it does.";
const TEXTLESS_PICTURE = "No text was found in this picture.";

interface Checkpoint {
  trail: HeadingTrail;
  notes: Notes;
  unpacking?: UnpackingState | "done";
}

export const failure = (revision: UnreadRevision, code: string, message: string): Progress => ({
  ...noProgress(revision),
  state: "failed",
  failure: { code, message },
});

/** One revision on its way from bytes to chunks. It starts at the revision's checkpoint. */
export class Reading {
  readonly #services: Services;
  readonly #collection: StoredCollection;
  readonly #checkpoint: Checkpoint;
  readonly #scans: ScanReader;
  readonly #text: Promise<OpenText>;
  #options: ChunkingOptions | undefined;
  #unpacking: Unpacking | undefined;

  constructor(services: Services, revision: UnreadRevision, collection: StoredCollection, text: Promise<OpenText>) {
    this.#text = text;
    this.#services = services;
    this.#collection = collection;
    this.#checkpoint = revision.checkpoint ? JSON.parse(revision.checkpoint) : { trail: [], notes: noNotes() };
    this.#scans = new ScanReader(services, this.#checkpoint.notes);
  }

  /** A fault of the file fails the revision. A fault of storage is thrown, so that the step is tried again. */
  advance(revision: UnreadRevision, slice: Slice): Promise<Progress> {
    return this.#advance(revision, slice).catch((error: unknown) => {
      if (error instanceof StorageTrouble || error instanceof NeedsReader) throw error;
      if (error instanceof UnreadableFile) return failure(revision, error.code, error.message);
      log("warn", "reading_failed", { revision: revision.id, ...errorFields(error) });
      return failure(revision, "damaged_file", DAMAGED_FILE);
    });
  }

  async close(): Promise<void> {
    await (await this.#text.catch(() => null))?.close?.();
  }

  async #advance(revision: UnreadRevision, slice: Slice): Promise<Progress> {
    const { description, sections } = await this.#text;
    const { notes } = this.#checkpoint;
    const title = titleOf(revision, description.stated);
    const progress = noProgress(revision);
    if (!(await this.#unpack(revision, slice))) return { ...progress, checkpoint: JSON.stringify(this.#checkpoint) };
    let start = revision.characters;
    // The second section is always asked for, because a short document ends there and can then be closed.
    while (progress.sections.length < 2 || !slice.isSpent) {
      const next = await sections.next();
      if (next.done) {
        progress.state = "read";
        break;
      }
      const section = await this.#scans.read(next.value);
      const { chunks: spans, trail } = await this.#cut(section, title);
      const placed = { ...section, ocr: section.ocr ?? false, start };
      const chunks = await newChunks({ collectionId: this.#collection.id, title }, placed, spans);
      this.#checkpoint.trail = trail;
      for (const warning of section.warnings ?? []) noteWarning(notes, section.page, warning);
      progress.sections.push(placed);
      progress.chunks.push(...chunks);
      start += section.text.length;
      await slice.spend(chunks.length, section.page !== null);
    }
    const total = revision.chunks + progress.chunks.length;
    if (total >= CHUNKS_PER_REVISION)
      throw new UnreadableFile("too_large", "The file makes over a million chunks. Split it, or raise the chunk size.");
    // A password is erased after reading, so only the user can start that again.
    const awaitsVision = (description.awaitsVision || notes.awaitsVision) && revision.passwordKey === null;
    const isPhoto = progress.state === "read" && total === 0 && isEnclosedPicture(revision, description, notes);
    // A photo is no reason to urge a vision model on anyone, though one that comes will get it.
    const warnings = isPhoto
      ? allWarnings(notes.awaitsVision ? noNotes() : notes, [TEXTLESS_PICTURE, ...description.warnings])
      : allWarnings(notes, description.warnings);
    progress.description = describe(revision, { ...description, awaitsVision, warnings }, progress.sections);
    if (progress.state === "reading") return { ...progress, checkpoint: JSON.stringify(this.#checkpoint) };
    return total > 0 || isPhoto ? progress : { ...noText(revision, notes), description: progress.description };
  }

  /** Members come before the text, so a container that is ready has them all. Gives false while some are left. */
  async #unpack(revision: UnreadRevision, slice: Slice): Promise<boolean> {
    const { members, description } = await this.#text;
    const state = this.#checkpoint.unpacking ?? { next: 0, leftOut: {} };
    if (!members || state === "done") return true;
    this.#unpacking ??= new Unpacking(this.#services, members, description.format === "zip");
    const warnings = await this.#unpacking.advance(revision, state);
    this.#checkpoint.unpacking = warnings ? "done" : state;
    this.#checkpoint.notes.warnings.push(...(warnings ?? []));
    slice.end();
    return warnings !== undefined;
  }

  async #cut(section: ReadSection, title: string | null): Promise<ChunkedSection> {
    const { trail, notes } = this.#checkpoint;
    this.#options ??= await chunkingOptions(this.#services, this.#collection, title);
    const { strategy, embed } = this.#options;
    if (strategy === "semantic" && !embed && !notes.warnings.includes(NOT_SEMANTIC)) notes.warnings.push(NOT_SEMANTIC);
    try {
      return await chunkSection(section, trail, this.#options);
    } catch (error) {
      if (!(error instanceof CarrelError) || !embed) throw error;
      this.#options.embed = undefined;
      return this.#cut(section, title);
    }
  }
}

/** A file that someone uploads is meant to be read, but a mail or an archive holds photos and logos as a matter of course. */
const isEnclosedPicture = ({ parentId }: UnreadRevision, { mediaType }: Description, { hasFault }: Notes): boolean =>
  parentId !== null && mediaType?.startsWith("image/") === true && !hasFault;

function noText(revision: UnreadRevision, notes: Notes): Progress {
  if (notes.hasUnread) {
    const code = notes.awaitsVision ? "needs_vision_model" : "scan_unread";
    return failure(revision, code, `No text could be read. ${pageWarnings(notes).join(" ")}`);
  }
  return failure(revision, "no_text", ["The file holds no text.", ...allWarnings(notes, []).slice(0, 3)].join(" "));
}
