import { recognise } from "../../extract/recognise/index.ts";
import { sourceOf } from "../../extract/source.ts";
import type { Extraction } from "../../extract/types.ts";
import type { FileOptions } from "../../reader/protocol.ts";
import type { Services } from "../../services.ts";
import type { UploadOptions } from "../../store/documents/uploads.ts";
import { readPassword, readRange } from "../../store/files/originals.ts";
import type { UnreadRevision } from "../../store/indexing/reading.ts";
import { fromStorage } from "../../store/trouble.ts";
import { extractRemotely } from "./remote/file.ts";
import type { ReaderLink } from "./remote/link.ts";

/** Opens a revision's original at its checkpoint. `following` are likely to be opened next. */
export type OpenOriginal = (revision: UnreadRevision, following: UnreadRevision[]) => Promise<Extraction>;

/** The file isn't one of those that may be read on the thread that serves. */
export class NeedsReader extends Error {}

const PLAIN_FORMATS = ["text", "markdown"];
/** A file this small is sent whole, with its like. */
const SMALL_BYTES = 256_000;
const SMALL_FILES_AT_ONCE = 16;

const inlineBytes = ({ inlineText }: UnreadRevision): Uint8Array | undefined =>
  inlineText === null ? undefined : new TextEncoder().encode(JSON.parse(inlineText));

/** Short plain text and Markdown cost less to read than to send. */
export const openPlain: OpenOriginal = async (revision) => {
  const bytes = inlineBytes(revision);
  const source = bytes && sourceOf(revision.path, bytes);
  if (!source || (await recognise(source)) !== "text") throw new NeedsReader();
  const { encoding }: UploadOptions = JSON.parse(revision.options);
  const { extractText } = await import("../../extract/text/index.ts");
  const extraction = await extractText(source, { encoding, loadAsset: async () => null });
  if (!PLAIN_FORMATS.includes(extraction.info.format)) throw new NeedsReader();
  return extraction;
};

/** Opens originals in the reader. */
export class RemoteOriginals {
  readonly #services: Services;
  readonly #link: ReaderLink;
  /** Small files that were sent along with an earlier one, by revision. */
  readonly #ahead = new Map<number, Promise<Extraction>>();
  #lastId = 0;

  constructor(services: Services, link: ReaderLink) {
    this.#services = services;
    this.#link = link;
  }

  readonly open: OpenOriginal = (revision, following) => {
    if (!this.#ahead.has(revision.id)) {
      const isSmall = ({ bytes }: UnreadRevision): boolean => bytes <= SMALL_BYTES;
      const isNew = ({ id, sections }: UnreadRevision): boolean => sections === 0 && !this.#ahead.has(id);
      const along = isSmall(revision) ? following.filter((other) => isSmall(other) && isNew(other)) : [];
      this.#closeBeyond(SMALL_FILES_AT_ONCE);
      for (const sent of [revision, ...along.slice(0, SMALL_FILES_AT_ONCE - 1)]) {
        const extraction = this.#send(sent);
        // A failure is met by whoever opens that file.
        extraction.catch(() => {});
        this.#ahead.set(sent.id, extraction);
      }
    }
    const extraction = this.#ahead.get(revision.id) as Promise<Extraction>;
    this.#ahead.delete(revision.id);
    return extraction;
  };

  /** For when nothing is left to read. */
  rest(): void {
    this.#closeBeyond(0);
    this.#link.rest();
  }

  #closeBeyond(count: number): void {
    for (const [id, extraction] of this.#ahead) {
      if (this.#ahead.size <= count) return;
      this.#ahead.delete(id);
      extraction.then(({ close }) => close?.()).catch(() => {});
    }
  }

  async #send(revision: UnreadRevision): Promise<Extraction> {
    const { files, loadAsset } = this.#services;
    const { path: name, bytes: size, original } = revision;
    const read = (offset: number, length: number) => readRange(files, original, offset, length);
    const isFetched = size > 0 && size <= SMALL_BYTES;
    const bytes = inlineBytes(revision) ?? (isFetched ? await fromStorage(read(0, size)) : undefined);
    const options = await this.#optionsFor(revision);
    const id = ++this.#lastId;
    // An older reading that has the page is better than a new one without it.
    const mayLosePages = revision.replaces === null || revision.liveRevision === null;
    const file = { id, name, size, bytes, options, mayLosePages, read, loadAsset };
    return extractRemotely(this.#link, file, revision.sections);
  }

  async #optionsFor(revision: UnreadRevision): Promise<FileOptions> {
    const { encoding }: UploadOptions = JSON.parse(revision.options);
    const { files, config } = this.#services;
    const password = await fromStorage(readPassword(files, revision.passwordKey));
    return { encoding, password, ocrLanguages: config.OCR_LANGUAGES, isOnEdge: this.#link.settings.isOnEdge };
  }
}
