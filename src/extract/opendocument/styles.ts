import { attribute, child, children, integerAttribute, type XmlElement } from "../container/xml-element.ts";
import { numeral } from "../flow/numerals.ts";

export const STYLE_CONTAINERS = ["styles", "automatic-styles"];
/** The list style that numbers headings. No real style can have this name. */
export const OUTLINE = " outline";
export const DEEPEST_LEVEL = 9;
const LONGEST_INHERITANCE = 32;
const LONGEST_AFFIX = 50;

interface Style {
  parent: string | undefined;
  outlineLevel: number | undefined;
  list: string | undefined;
  raised: boolean;
}

interface NumberedLevel {
  system: string;
  prefix: string;
  suffix: string;
  start: number;
  shownLevels: number;
}

/** What an OpenDocument file's styles say about its text. */
export class Styles {
  readonly #styles = new Map<string | undefined, Style>();
  /** A bulleted level has no entry. */
  readonly #lists = new Map<string | undefined, Map<number, NumberedLevel>>();

  add(element: XmlElement): void {
    const name = attribute(element, "name") ?? "";
    if (element.name === "list-style") this.#lists.set(name, numberedLevels(element));
    if (element.name === "outline-style") this.#lists.set(OUTLINE, numberedLevels(element));
    if (element.name !== "style") return;
    this.#styles.set(name, {
      parent: attribute(element, "parent-style-name"),
      outlineLevel: name === "Title" ? 1 : integerAttribute(element, "default-outline-level"),
      list: attribute(element, "list-style-name"),
      raised: /^(?:super|[1-9])/.test(attribute(child(element, "text-properties"), "text-position") ?? ""),
    });
  }

  /** A setting of an element's style, or of the nearest style that it inherits from. */
  setting<Key extends keyof Style>(element: XmlElement, key: Key): Style[Key] | undefined {
    let style = this.#styles.get(attribute(element, "style-name"));
    for (let step = 0; style && style[key] === undefined && step < LONGEST_INHERITANCE; step++) {
      style = this.#styles.get(style.parent);
    }
    return style?.[key];
  }

  /** Counts an item in `counts`, and gives its number. A bullet has none. */
  nextNumber(list: string | undefined, depth: number, counts: number[], item: XmlElement): string | undefined {
    const levels = this.#lists.get(list);
    const startAt = (at: number): number => levels?.get(at)?.start ?? 1;
    const count = integerAttribute(item, "start-value") ?? (counts[depth] ?? startAt(depth) - 1) + 1;
    counts.length = depth;
    counts.push(count);
    const level = levels?.get(depth);
    if (!level) return undefined;
    const shown: string[] = [];
    for (let at = Math.max(depth + 1 - level.shownLevels, 0); at <= depth; at++) {
      const system = levels?.get(at)?.system;
      if (system) shown.push(numeral(counts[at] ?? startAt(at), system));
    }
    return level.system && `${level.prefix}${shown.join(".")}${level.suffix}`.trim();
  }
}

function numberedLevels(list: XmlElement): Map<number, NumberedLevel> {
  const numbered = children(list).filter(({ name }) => /^(?:list-level-style-number|outline-level-style)$/.test(name));
  return new Map(
    numbered.map((level) => [
      (integerAttribute(level, "level") ?? 1) - 1,
      {
        system: attribute(level, "num-format")?.split(",")[0] ?? "",
        prefix: attribute(level, "num-prefix")?.slice(0, LONGEST_AFFIX) ?? "",
        suffix: attribute(level, "num-suffix")?.slice(0, LONGEST_AFFIX) ?? "",
        start: integerAttribute(level, "start-value") ?? 1,
        shownLevels: integerAttribute(level, "display-levels") ?? 1,
      },
    ]),
  );
}
