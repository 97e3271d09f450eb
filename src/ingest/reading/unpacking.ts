import { LONGEST_PATH } from "../../api/documents.ts";
import { type MemberList, type Members, UnreadableFile } from "../../extract/types.ts";
import type { Services } from "../../services.ts";
import { type Container, findContainer, markUnpacked, type Unpacked } from "../../store/documents/members.ts";
import type { UploadOptions } from "../../store/documents/uploads.ts";
import { Spool } from "../../store/files/spool.ts";
import type { UnreadRevision } from "../../store/indexing/reading.ts";
import { fromStorage } from "../../store/trouble.ts";
import { listed } from "../../text/listed.ts";
import { acceptUploads, type Upload } from "../accept.ts";

const MB = 2 ** 20;
/** These hold for an uploaded file as a whole, so that archives within archives can't multiply them. */
const LIMITS = { depth: 4, files: 2000, bytes: { ratio: 100, atLeast: 64 * MB, atMost: 768 * MB } };
/** Each file costs a request to the reader and one to R2. */
const STEP = { files: 20, bytes: 8 * MB };

/** How far the unpacking has come. It is part of the checkpoint, so it is plain data. */
export interface UnpackingState {
  next: number;
  /** The names of the files that were left out, by the reason. */
  leftOut: Record<string, string[]>;
}

/** Adds a mail's attachments or an archive's files as documents of their own, a few in each step. */
export class Unpacking {
  readonly #services: Services;
  readonly #members: Members;
  /** An archive that is past a limit is refused. A mail is still worth reading without its attachments. */
  readonly #isArchive: boolean;
  #list: MemberList | undefined;

  constructor(services: Services, members: Members, isArchive: boolean) {
    this.#services = services;
    this.#members = members;
    this.#isArchive = isArchive;
  }

  /** Moves `state` on. Gives the container's warnings once every file has been dealt with. */
  async advance(revision: UnreadRevision, state: UnpackingState): Promise<string[] | undefined> {
    const { db } = this.#services;
    const container = await fromStorage(findContainer(db, revision.id));
    if (!container) return [];
    // Reading the same original again must not bring back a member that was deleted.
    const earlier: Unpacked | null = JSON.parse(container.unpacked ?? "null");
    if (earlier?.original === revision.original) return earlier.warnings;

    this.#list ??= await this.#members.list();
    const { files } = this.#list;
    const { count, limit } = allowance(container, files);
    if (limit && this.#isArchive && state.next === 0) {
      throw new UnreadableFile("too_large", `This archive is ${limit}. Unpack it and upload the files inside.`);
    }
    await this.#add(revision, container, files.slice(0, count), state);
    if (state.next < count) return undefined;

    for (const { name } of files.slice(state.next)) leaveOut(state, name, limit);
    const warnings = [
      ...this.#list.warnings,
      ...Object.entries(state.leftOut).map(([reason, names]) => `Not read (${reason}): ${listed(names)}.`),
    ];
    await fromStorage(markUnpacked(db, container.id, { original: revision.original, warnings }));
    return warnings;
  }

  async #add(
    { path: folder, original, uploadedAt, options }: UnreadRevision,
    { id, collection }: Container,
    files: MemberList["files"],
    state: UnpackingState,
  ): Promise<void> {
    const { metadata }: UploadOptions = JSON.parse(options);
    const spool = new Spool(this.#services);
    const uploads: Upload[] = [];
    let bytes = 0;
    try {
      for (const { name, size } of files.slice(state.next, state.next + STEP.files)) {
        if (bytes >= STEP.bytes) break;
        bytes += size;
        const [index, path] = [state.next++, `${folder}/${name}`];
        const content = path.length > LONGEST_PATH ? "its path is too long" : await this.#fetch(index, spool);
        if (typeof content === "string") leaveOut(state, name, content);
        else uploads.push({ path, content, options: { metadata }, parent: { id, original, uploadedAt } });
      }
      if (uploads.length === 0) return;
      for (const { path, parentId } of await fromStorage(acceptUploads(this.#services, collection, uploads))) {
        if (parentId !== id) leaveOut(state, path.slice(folder.length + 1), "another document has its path");
      }
    } finally {
      await spool.discard();
    }
  }

  /** Gives the file, or why it can't be had. One of several pieces waits in R2, and not in memory. */
  async #fetch(index: number, spool: Spool): Promise<Blob | string> {
    try {
      for (let offset = 0; ; ) {
        const { bytes, isLast } = await this.#members.read(index, offset);
        if (isLast && offset === 0) return new Blob([bytes]);
        await fromStorage(spool.write(bytes));
        if (isLast) return (await fromStorage(spool.end()))("");
        offset += bytes.length;
      }
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error;
      await fromStorage(spool.end());
      return "damaged";
    }
  }
}

function leaveOut({ leftOut }: UnpackingState, name: string, reason = ""): void {
  leftOut[reason] ??= [];
  leftOut[reason].push(name);
}

/** How many of the files fit in the limits, and which limit stops the rest. */
function allowance(container: Container, files: MemberList["files"]): { count: number; limit?: string } {
  if (container.depth >= LIMITS.depth && files.length > 0) {
    return { count: 0, limit: `past the limit of ${LIMITS.depth} mails or archives inside each other` };
  }
  const { ratio, atLeast, atMost } = LIMITS.bytes;
  const mostBytes = Math.min(Math.max(container.uploadBytes * ratio, atLeast), atMost);
  let bytes = container.otherBytes;
  for (const [count, { size }] of files.entries()) {
    bytes += size;
    if (container.otherFiles + count >= LIMITS.files) {
      return { count, limit: `past the limit of ${LIMITS.files.toLocaleString("en")} files in one upload` };
    }
    if (bytes > mostBytes) {
      return { count, limit: `past the limit of ${Math.round(mostBytes / MB)} MB unpacked, for an upload of its size` };
    }
  }
  return { count: files.length };
}
