import { Parser } from "htmlparser2";
import { damaged, tooLarge } from "./faults.ts";
import { children, textOf, type XmlElement } from "./xml-element.ts";

/** Far past what editors write, and shallow enough for the readers to walk a tree by recursion. */
const MAX_DEPTH = 1000;
/** What one tree may hold, so that it fits in the isolate's memory. */
const MAX_TREE = { elements: 200_000, characters: 16_000_000 };
/** The outlines of shapes and inline pictures hold no text, and can be larger than all the rest. */
const DISCARDED = ["custGeom", "binary-data"];

/**
 * Parses a part of any size as a series of small trees. `containers` names the elements, from the root down, that are
 * too large to hold. Each of their children is given when it ends, and then the container itself, empty.
 */
export async function* streamXml(bytes: AsyncIterable<Uint8Array>, containers: string[]): AsyncGenerator<XmlElement> {
  const trees = new TreeBuilder(containers);
  const parser = new Parser(trees, { xmlMode: true });
  for await (const text of decodeXml(bytes)) {
    trees.count(text.length);
    parser.write(text);
    for (const tree of trees.finished.splice(0)) yield tree;
  }
  if (!trees.complete) throw damaged("the XML in it is cut short or malformed");
}

/** A part that is small by nature, as one tree. */
export async function readXml(bytes: AsyncIterable<Uint8Array>): Promise<XmlElement> {
  let root: XmlElement | undefined;
  for await (const element of streamXml(bytes, [])) root ??= element;
  return root as XmlElement;
}

/** XML states its encoding in its first bytes (XML 1.0, appendix F). */
export async function* decodeXml(bytes: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  for await (const piece of bytes) {
    decoder ??= decoderFor(piece);
    yield decoder.decode(piece, { stream: true });
  }
}

function decoderFor(head: Uint8Array): TextDecoder {
  if (head[0] === 0xff || head[1] === 0) return new TextDecoder("utf-16le");
  if (head[0] === 0xfe || head[0] === 0) return new TextDecoder("utf-16be");
  const declared = /^<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(String.fromCharCode(...head.subarray(0, 100)));
  try {
    return new TextDecoder(declared?.[1] ?? "utf-8");
  } catch {
    return new TextDecoder();
  }
}

class TreeBuilder {
  readonly finished: XmlElement[] = [];
  complete = false;
  readonly #containers: string[];
  #open: XmlElement | undefined;
  #depth = 0;
  #containerDepth = 0;
  #discardedDepth = 0;
  #held = { elements: 0, characters: 0 };

  constructor(containers: string[]) {
    this.#containers = containers;
  }

  count(characters: number): void {
    if (this.#discardedDepth === 0) this.#held.characters += characters;
    if (this.#held.characters > MAX_TREE.characters || this.#held.elements > MAX_TREE.elements) {
      throw tooLarge("a single paragraph, row or slide in it is enormous");
    }
  }

  onopentag(qualified: string, attributes: Record<string, string>): void {
    const name = qualified.slice(qualified.indexOf(":") + 1);
    if (this.#discardedDepth > 0 || (this.#depth > 0 && DISCARDED.includes(name))) this.#discardedDepth++;
    if (this.#depth + this.#discardedDepth >= MAX_DEPTH) {
      throw damaged(`its XML is nested more than ${MAX_DEPTH} levels deep`);
    }
    if (this.#discardedDepth > 0) return;
    if (this.#depth === this.#containerDepth && this.#containers.includes(name)) this.#containerDepth++;
    this.#depth++;
    this.#open = { name, attributes, children: [], parent: this.#open };
    this.#held.elements++;
  }

  ontext(text: string): void {
    if (this.#discardedDepth > 0) return;
    const siblings = this.#depth > this.#containerDepth ? this.#open?.children : undefined;
    if (typeof siblings?.at(-1) === "string") siblings[siblings.length - 1] += text;
    else siblings?.push(text);
  }

  onclosetag(): void {
    if (this.#discardedDepth > 0) {
      this.#discardedDepth--;
      return;
    }
    const element = this.#open as XmlElement;
    this.#open = element.parent;
    this.#depth--;
    this.#containerDepth = Math.min(this.#containerDepth, this.#depth);
    this.complete ||= this.#depth === 0;
    const isTree = this.#depth === this.#containerDepth;
    if (isTree) this.#held = { elements: 0, characters: 0 };
    const siblings = isTree ? this.finished : this.#open?.children;
    if (element.name === "AlternateContent") for (const kept of chosenBranch(element)) siblings?.push(kept);
    else siblings?.push(element);
  }
}

/** Office writes a text box or shape twice, for new and for old readers (ECMA-376 part 3). One copy is enough. */
function chosenBranch(alternatives: XmlElement): XmlElement[] {
  const branches = children(alternatives);
  return children(branches.find((branch) => textOf(branch).trim()) ?? branches[0]);
}
