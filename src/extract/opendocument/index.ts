import { attribute, child, children, descendants, textOf, type XmlElement } from "../container/xml-element.ts";
import type { Zip } from "../container/zip.ts";
import { append, flatten, heading, paragraph, speakerNotes } from "../flow/contents.ts";
import { EMBEDDED_FILES, type Findings } from "../flow/findings.ts";
import { flowingSections, type Reader, slideSections } from "../flow/reading.ts";
import { Table } from "../flow/table.ts";
import { asciiOf, headOf } from "../recognise/index.ts";
import { type OpenDocumentKind, openDocumentKind } from "../recognise/markup.ts";
import type { Content } from "../sections.ts";
import type { Extraction, Extractor, Source } from "../types.ts";
import { BlockReader } from "./blocks.ts";
import { flat, type OpenDocument, zipped } from "./package.ts";
import { STYLE_CONTAINERS } from "./styles.ts";
import { repeatedRows } from "./tables.ts";

const FORMATS = { text: "odt", spreadsheet: "ods", presentation: "odp", graphics: "odg" };
/** Frames that repeat on every slide. */
const FURNITURE = ["page-number", "date-time", "footer", "header"];

export async function extractZippedOpenDocument(source: Source, zip: Zip, kind: OpenDocumentKind): Promise<Extraction> {
  return extractOpenDocument(source, await zipped(zip), kind);
}

export const extractFlatOpenDocument: Extractor = async (source) =>
  extractOpenDocument(source, flat(source), openDocumentKind(asciiOf(await headOf(source))) ?? "text");

async function extractOpenDocument(
  source: Source,
  document: OpenDocument,
  kind: OpenDocumentKind,
): Promise<Extraction> {
  const info = {
    format: FORMATS[kind],
    mediaType: `application/vnd.oasis.opendocument.${kind}`,
    ...(await document.properties()),
  };
  if (kind === "text" || kind === "spreadsheet") {
    const read: Reader = (findings) => readFlow(new Reading(document, findings));
    return { info, sections: flowingSections(source, read, document.zip) };
  }
  let pages = 0;
  for await (const element of document.elements()) if (element.name === "page") pages++;
  const read: Reader = (findings) => readSlides(new Reading(document, findings));
  return { info: { ...info, pages }, sections: slideSections(source, read, document.zip) };
}

/** One pass through a document. */
class Reading {
  readonly blocks: BlockReader;
  readonly findings: Findings;
  readonly #document: OpenDocument;
  readonly #seenObjects = new Set<string>();

  constructor(document: OpenDocument, findings: Findings) {
    this.#document = document;
    this.findings = findings;
    this.blocks = new BlockReader(findings);
  }

  /** The document's elements, after its styles have been taken out and learnt. */
  async *body(): AsyncGenerator<XmlElement> {
    for await (const element of this.#document.elements()) {
      if (STYLE_CONTAINERS.includes(element.parent?.name ?? "")) this.blocks.styles.add(element);
      else yield element;
    }
  }

  /** The charts and formulas met since the last call. A chart keeps its titles and a table of its figures. */
  async objects(): Promise<Content[]> {
    const contents: Content[] = [];
    for (const folder of this.blocks.objects.splice(0)) {
      if (!folder || this.#seenObjects.has(folder)) continue;
      this.#seenObjects.add(folder);
      let understood = false;
      for await (const element of this.#document.object(folder) ?? []) {
        if (element.name === "math") contents.push(paragraph(textOf(descendants(element, "annotation")[0])));
        if (element.name === "chart") append(contents, this.blocks.read(element));
        understood ||= element.name === "chart" || element.name === "math";
      }
      if (!understood) this.findings.warnings.add(EMBEDDED_FILES);
    }
    return contents;
  }
}

async function* readFlow(reading: Reading): AsyncGenerator<Content[]> {
  const { blocks, findings } = reading;
  let table = new Table();
  let sheet: XmlElement | undefined;
  // A sheet's heading waits for something to stand over, so that a blank sheet leaves no trace.
  const pending: Content[] = [];
  const headed = (batch: Content[]): Content[] => (batch.length > 0 ? pending.splice(0).concat(batch) : batch);
  for await (const element of reading.body()) {
    const { name, parent } = element;
    if (parent?.name === "table" && parent.parent?.name === "spreadsheet" && parent !== sheet) {
      sheet = parent;
      pending.splice(0, 1, heading(1, attribute(sheet, "name") ?? ""));
    }
    if (name === "table-row") {
      for (const cells of repeatedRows(element, (cell) => blocks.read(cell), findings)) yield headed(table.add(cells));
    } else if (name === "table") {
      yield headed([...table.end(), ...(await reading.objects())]);
      table = new Table();
    } else if (name === "master-styles") {
      yield marginText(element, blocks);
    } else if (parent?.name !== "spreadsheet") {
      yield headed([...blocks.read(element), ...(await reading.objects())]);
    }
  }
}

/** Each distinct line of the headers and footers once, except those that name the page or the sheet. */
function marginText(masters: XmlElement, blocks: BlockReader): Content[] {
  const lines = children(masters)
    .flatMap((master) => children(master))
    .filter((margin) => attribute(margin, "display") !== "false" && descendants(margin, "sheet-name").length === 0)
    .flatMap((margin) => descendants(margin, "p"))
    .filter((line) => descendants(line, "page-number").length === 0);
  return [...new Set(lines.map((line) => flatten(blocks.read(line))))].map(paragraph);
}

async function* readSlides(reading: Reading): AsyncGenerator<Content[]> {
  const read = (shapes: XmlElement[]): Content[] =>
    shapes
      .filter((shape) => !FURNITURE.includes(attribute(shape, "class") ?? ""))
      .flatMap((shape) => reading.blocks.read(shape));
  for await (const page of reading.body()) {
    if (page.name !== "page") continue;
    const shapes = children(page).filter(({ name }) => name !== "notes");
    const isTitle = (shape: XmlElement): boolean => attribute(shape, "class") === "title";
    yield [
      heading(1, flatten(read(shapes.filter(isTitle)))),
      ...read(shapes.filter((shape) => !isTitle(shape))),
      ...(await reading.objects()),
      ...speakerNotes(read(children(child(page, "notes")))),
    ];
  }
}
