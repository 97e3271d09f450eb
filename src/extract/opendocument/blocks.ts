import {
  attribute,
  child,
  children,
  descendants,
  integerAttribute,
  isTrue,
  textOf,
  type XmlElement,
} from "../container/xml-element.ts";
import { append, comment, flatten, heading, listItem, note, noteMark, paragraph } from "../flow/contents.ts";
import type { Findings } from "../flow/findings.ts";
import { superscript } from "../flow/numerals.ts";
import type { Content } from "../sections.ts";
import { formValues } from "./forms.ts";
import { DEEPEST_LEVEL, OUTLINE, Styles } from "./styles.ts";
import { readTable } from "./tables.ts";

/** Deleted text lives in `tracked-changes`. The rest are cached numbers and pronunciation guides. */
const UNSEEN = new Set(["tracked-changes", "number", "ruby-text"]);
const SHAPES = new Set(["frame", "custom-shape", "rect", "ellipse", "circle", "g", "line", "connector", "caption"]);
const CHARACTERS = new Map(Object.entries({ s: " ", tab: "\t", "line-break": "\n" }));

interface List {
  style: string | undefined;
  depth: number;
  counts: number[];
}

/** Turns OpenDocument paragraphs, lists, tables and shapes into contents. It keeps counts, so it serves one reading. */
export class BlockReader {
  readonly styles = new Styles();
  /** The folders of the charts and formulas met so far, for the caller to take and read. */
  readonly objects: string[] = [];
  readonly #findings: Findings;
  readonly #headingCounts: number[] = [];
  /** By list style and by list id, for lists that go on from an earlier one. */
  readonly #listCounts = new Map<string | undefined, number[]>();
  readonly #controls = new Map<string | undefined, string>();

  constructor(findings: Findings) {
    this.#findings = findings;
  }

  read(element: XmlElement): Content[] {
    const { name } = element;
    if (UNSEEN.has(name)) return [];
    if (name === "p" || name === "h") return this.#paragraph(element);
    if (name === "list") return this.#list(element);
    if (name === "table") return readTable(element, (cell) => this.read(cell));
    if (name === "annotation") return [comment(textOf(child(element, "creator")), flatten(this.#inside(element)))];
    if (name === "control") return [paragraph(this.#controlValue(element))];
    if (name === "forms") for (const [id, value] of formValues(element)) this.#controls.set(id, value);
    if (name === "image") this.#findings.pictures.add(attribute(element, "href")?.toLowerCase() ?? "");
    if (name === "object" || name === "object-ole") this.objects.push(attribute(element, "href") ?? "");
    return this.#inside(element);
  }

  #inside(element: XmlElement | undefined): Content[] {
    return children(element).flatMap((inner) => this.read(inner));
  }

  #paragraph(element: XmlElement, item?: { depth: number; number: string | undefined }): Content[] {
    const following: Content[] = [];
    const text = this.#inline(element, following).trim();
    const styled = this.styles.setting(element, "outlineLevel");
    const level = element.name === "h" ? (integerAttribute(element, "outline-level") ?? styled ?? 1) : styled;
    const number = item ? item.number : level && this.#headingNumber(element, level);
    if (!text) return following;
    if (level) return [heading(level, number ? `${number} ${text}` : text), ...following];
    return [
      item && item.number !== "" ? listItem(item.depth, item.number ?? "-", text) : paragraph(text),
      ...following,
    ];
  }

  #headingNumber(element: XmlElement, level: number): string | undefined {
    const isUnnumbered = isTrue(attribute(element, "is-list-header")) || this.styles.setting(element, "list") === "";
    if (element.name !== "h" || isUnnumbered) return undefined;
    const depth = Math.min(Math.max(level - 1, 0), DEEPEST_LEVEL);
    return this.styles.nextNumber(OUTLINE, depth, this.#headingCounts, element);
  }

  /** The line itself. Notes, comments and text boxes in it are added to `following`. */
  #inline(node: XmlElement | string, following: Content[]): string {
    if (typeof node === "string") return node.replace(/[ \t\r\n]+/g, " ");
    if (UNSEEN.has(node.name)) return "";
    if (node.name === "control") return ` ${this.#controlValue(node)} `;
    if (node.name === "note") {
      const label = textOf(child(node, "note-citation")).trim();
      following.push(note(label, this.#inside(child(node, "note-body"))));
      return noteMark(label);
    }
    if (node.name === "annotation" || SHAPES.has(node.name)) {
      append(following, this.read(node));
      return "";
    }
    let text = CHARACTERS.get(node.name) ?? "";
    for (const inner of node.children) text += this.#inline(inner, following);
    return node.name === "span" && this.styles.setting(node, "raised") ? superscript(text) : text;
  }

  #controlValue(control: XmlElement): string {
    const id = attribute(control, "control");
    const value = this.#controls.get(id) ?? "";
    this.#controls.delete(id);
    return value;
  }

  #list(element: XmlElement, outer?: List): Content[] {
    const list = outer ? { ...outer, depth: Math.min(outer.depth + 1, DEEPEST_LEVEL) } : this.#startList(element);
    list.style = attribute(element, "style-name") ?? list.style;
    return children(element).flatMap((item) =>
      children(item).flatMap((block, index) => {
        if (block.name === "list") return this.#list(block, list);
        const isFirstLine = index === 0 && item.name === "list-item" && (block.name === "p" || block.name === "h");
        if (!isFirstLine) return this.read(block);
        const number = this.styles.nextNumber(list.style, list.depth, list.counts, item);
        return this.#paragraph(block, { depth: list.depth, number });
      }),
    );
  }

  #startList(element: XmlElement): List {
    const [first = element] = descendants(element, "p", "h");
    const style = attribute(element, "style-name") ?? this.styles.setting(first, "list");
    const earlier = attribute(element, "continue-list") ?? (isTrue(attribute(element, "continue-numbering")) && style);
    const counts = (earlier && this.#listCounts.get(earlier)) || [];
    this.#listCounts.set(style, counts).set(attribute(element, "id"), counts);
    return { style, depth: 0, counts };
  }
}
