import { unlessUnreadable } from "../container/faults.ts";
import { readXml, streamXml } from "../container/xml.ts";
import { attribute, child, textOf, type XmlElement } from "../container/xml-element.ts";
import { resolveEntry, type Zip } from "../container/zip.ts";
import { type Properties, properties } from "../flow/properties.ts";

/** A part of an Office Open XML package, with the parts that it refers to (ECMA-376 part 2). */
export class Part {
  readonly zip: Zip;
  readonly name: string;
  /** By id. A type is the last word of its URI, which the strict and the usual namespaces share. */
  readonly #relationships = new Map<string, { type: string; target: string }>();

  private constructor(zip: Zip, name: string) {
    this.zip = zip;
    this.name = name;
  }

  /** The package itself has the empty name. */
  static async open(zip: Zip, name: string): Promise<Part> {
    const part = new Part(zip, name);
    const list = name.replace(/[^/]*$/, (file) => `_rels/${file}.rels`);
    for await (const element of part.stream(zip.sizeOf(list) > 0 ? list : undefined, ["Relationships"])) {
      const [id, type, target] = ["Id", "Type", "Target"].map((key) => attribute(element, key));
      if (!id || !type || !target || attribute(element, "TargetMode") === "External") continue;
      part.#relationships.set(id, {
        type: type.slice(type.lastIndexOf("/") + 1),
        target: resolveEntry(zip, name, target),
      });
    }
    return part;
  }

  /** The name of the part with that relationship id, if the package has it. */
  target(id: string | undefined): string | undefined {
    const name = this.#relationships.get(id ?? "")?.target;
    return name !== undefined && this.zip.has(name) ? name : undefined;
  }

  targets(type: string): string[] {
    const ofType = [...this.#relationships.values()].filter((related) => related.type === type);
    return [...new Set(ofType.map(({ target }) => target))].filter((name) => this.zip.sizeOf(name) > 0);
  }

  /** Streams a part of the package. An optional part that is absent gives nothing. */
  stream(name: string | undefined, containers: string[]): AsyncIterable<XmlElement> | XmlElement[] {
    return name === undefined ? [] : streamXml(this.zip.stream(name), containers);
  }

  async read(name: string | undefined): Promise<XmlElement | undefined> {
    return name === undefined ? undefined : readXml(this.zip.stream(name));
  }
}

export async function coreProperties(zip: Zip): Promise<Properties> {
  const root = await Part.open(zip, "");
  const core = await unlessUnreadable(root.read(root.targets("core-properties")[0]));
  const [title, author, created, modified] = ["title", "creator", "created", "modified"].map((name) =>
    textOf(child(core, name)),
  );
  return properties({ title, author, date: created || modified });
}
