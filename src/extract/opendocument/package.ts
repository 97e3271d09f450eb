import { locked, unlessUnreadable } from "../container/faults.ts";
import { readPieces } from "../container/pieces.ts";
import { streamXml } from "../container/xml.ts";
import { child, textOf, type XmlElement } from "../container/xml-element.ts";
import { resolveEntry, type Zip } from "../container/zip.ts";
import { type Properties, properties } from "../flow/properties.ts";
import type { Source } from "../types.ts";
import { STYLE_CONTAINERS } from "./styles.ts";

/** An OpenDocument file: a zip of parts, or one flat XML file that holds them all. */
export interface OpenDocument {
  zip?: Zip;
  properties(): Promise<Properties>;
  /** The styles and then the body, as small trees. */
  elements(): AsyncIterable<XmlElement>;
  /** The body of an embedded chart, formula or document, if the file holds it as XML. */
  object(folder: string): AsyncIterable<XmlElement> | undefined;
}

const CONTAINERS = [
  ...["document", "document-content", "document-styles", "document-meta", ...STYLE_CONTAINERS],
  ...["body", "text", "spreadsheet", "presentation", "drawing", "section"],
  ...["table", "table-header-rows", "table-rows", "table-row-group"],
];

export async function zipped(zip: Zip): Promise<OpenDocument> {
  async function* part(name: string, containers = CONTAINERS): AsyncGenerator<XmlElement> {
    if (zip.sizeOf(name) > 0) yield* streamXml(zip.stream(name), containers);
  }
  for await (const entry of part("META-INF/manifest.xml", ["manifest"])) {
    if (child(entry, "encryption-data")) throw locked();
  }
  return {
    zip,
    properties: async () => (await unlessUnreadable(leadingProperties(part("meta.xml")))) ?? {},
    async *elements() {
      yield* part("styles.xml");
      yield* streamXml(zip.stream("content.xml"), CONTAINERS);
    },
    object(folder) {
      const name = resolveEntry(zip, "", `${folder}/content.xml`);
      return name !== "content.xml" && zip.has(name) ? part(name) : undefined;
    },
  };
}

export function flat(source: Source): OpenDocument {
  const elements = (): AsyncIterable<XmlElement> => streamXml(readPieces(source), CONTAINERS);
  return { properties: () => leadingProperties(elements()), elements, object: () => undefined };
}

async function leadingProperties(elements: AsyncIterable<XmlElement>): Promise<Properties> {
  for await (const element of elements) {
    const stated = (name: string): string => textOf(child(element, name));
    const [author, date] = [stated("initial-creator") || stated("creator"), stated("creation-date") || stated("date")];
    return element.name === "meta" ? properties({ title: stated("title"), author, date }) : {};
  }
  return {};
}
