import { unlessUnreadable } from "../../container/faults.ts";
import { checkSize } from "../../container/pieces.ts";
import { descendants, prefixedAttribute, type XmlElement } from "../../container/xml-element.ts";
import { Zip } from "../../container/zip.ts";
import { decodeText } from "../../encoding/decode.ts";
import { paragraph } from "../../flow/contents.ts";
import type { Findings } from "../../flow/findings.ts";
import { recognise } from "../../recognise/index.ts";
import type { Content } from "../../sections.ts";
import { sourceOf } from "../../source.ts";
import { Part } from "../package.ts";

const UNREAD = "Some text that another program inserted was not read. Open the file in Word and save it again.";
const MOST_MEGABYTES = 16;
const DEEPEST = 3;

/** What the inserts of one file, and of the files in them, have used up. */
export interface Nesting {
  depth: number;
  spent: { bytes: number };
}

type DocumentReader = (document: Part, findings: Findings, nesting: Nesting) => AsyncIterable<Content[]>;

/** Programs that write Word files often leave whole files in them (`altChunk`), which Word merges in on opening. */
export class Inserts {
  readonly #document: Part;
  readonly #findings: Findings;
  readonly #readDocument: DocumentReader;
  readonly #nesting: Nesting;
  readonly #loaded = new WeakMap<XmlElement, Content[]>();

  constructor(document: Part, findings: Findings, readDocument: DocumentReader, nesting: Nesting) {
    this.#document = document;
    this.#findings = findings;
    this.#readDocument = readDocument;
    this.#nesting = nesting;
  }

  /** Reads those at or in an element, for `take`. */
  async load(element: XmlElement): Promise<void> {
    if (element.name === "p") return;
    for (const insert of element.name === "altChunk" ? [element] : descendants(element, "altChunk")) {
      const contents = await unlessUnreadable(this.#read(this.#document.target(prefixedAttribute(insert, "id"))));
      if (contents) this.#loaded.set(insert, contents);
    }
  }

  take(insert: XmlElement): Content[] {
    if (!this.#loaded.has(insert)) this.#findings.warnings.add(UNREAD);
    return this.#loaded.get(insert) ?? [];
  }

  async #read(name: string | undefined): Promise<Content[] | undefined> {
    const [{ zip }, { depth, spent }, findings] = [this.#document, this.#nesting, this.#findings];
    if (name === undefined || depth >= DEEPEST) return undefined;
    const spend = (bytes: number): void => {
      spent.bytes += bytes;
      checkSize(spent.bytes, "inserted files", MOST_MEGABYTES);
    };
    spend(zip.sizeOf(name));
    const bytes = await zip.bytes(name);
    const source = sourceOf(name, bytes);
    switch (await recognise(source)) {
      case "zip": {
        const inner = await Zip.open(source);
        for (const part of inner.names) if (part.endsWith(".xml")) spend(inner.sizeOf(part));
        const [main = "word/document.xml"] = (await Part.open(inner, "")).targets("officeDocument");
        const batches = this.#readDocument(await Part.open(inner, main), findings, { depth: depth + 1, spent });
        return (await Array.fromAsync(batches)).flat();
      }
      case "rtf":
        return (await import("../../legacy/rtf.ts")).readRtf(bytes, findings);
      case "email":
        return (await import("../../email/index.ts")).readSavedPage(bytes, findings);
      case "html":
        return (await import("../../html/index.ts")).readWholePage(bytes, findings);
      case "text": {
        const { text } = await decodeText(bytes);
        return text.startsWith("<?xml") ? undefined : text.split("\n").map(paragraph);
      }
      default:
        return undefined;
    }
  }
}
