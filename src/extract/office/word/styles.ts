import { attribute, child, integerAttribute, isTrue, type XmlElement } from "../../container/xml-element.ts";
import type { Part } from "../package.ts";

/** The settings that matter here, of a paragraph or of a style. */
export interface ParagraphSettings {
  /** From 0; 9 is body text. */
  outlineLevel?: number;
  listId?: string;
  listLevel?: number;
}

export const BODY_LEVEL = 9;
const LONGEST_INHERITANCE = 32;

/** WordprocessingML keeps most values as `<name w:val="…"/>`. */
export const setting = (parent: XmlElement | undefined, ...path: string[]): string | undefined =>
  attribute(child(parent, ...path), "val");

export const integerSetting = (parent: XmlElement | undefined, ...path: string[]): number | undefined =>
  integerAttribute(child(parent, ...path), "val");

export function isSet(parent: XmlElement | undefined, name: string): boolean {
  return child(parent, name) !== undefined && isTrue(setting(parent, name) ?? "true");
}

export function paragraphSettings(properties: XmlElement | undefined): ParagraphSettings {
  const outlineLevel = integerSetting(properties, "outlineLvl");
  const listId = setting(properties, "numPr", "numId");
  const listLevel = integerSetting(properties, "numPr", "ilvl");
  return {
    ...(outlineLevel !== undefined && { outlineLevel }),
    ...(listId !== undefined && { listId }),
    ...(listLevel !== undefined && { listLevel }),
  };
}

export class Styles {
  readonly #styles = new Map<string, { basedOn: string | undefined; settings: ParagraphSettings }>();

  static async read(document: Part): Promise<Styles> {
    const styles = new Styles();
    for await (const style of document.stream(document.targets("styles")[0], ["styles"])) {
      if (style.name !== "style") continue;
      styles.#styles.set(attribute(style, "styleId") ?? "", {
        basedOn: setting(style, "basedOn"),
        settings: { ...impliedByName(setting(style, "name") ?? ""), ...paragraphSettings(child(style, "pPr")) },
      });
    }
    return styles;
  }

  /** With all that the style inherits. */
  settingsOf(id: string | undefined): ParagraphSettings {
    if (id === undefined) return {};
    let style = this.#styles.get(id);
    let settings = style ? {} : impliedByName(id);
    for (let step = 0; style && step < LONGEST_INHERITANCE; step++) {
      settings = { ...style.settings, ...settings };
      style = style.basedOn === undefined ? undefined : this.#styles.get(style.basedOn);
    }
    return settings;
  }
}

/** A built-in style's id is in the language of Word's menus, but its name is always stored in English. */
function impliedByName(name: string): ParagraphSettings {
  if (/^title$/i.test(name)) return { outlineLevel: 0 };
  if (/^subtitle$/i.test(name)) return { outlineLevel: BODY_LEVEL };
  const [, level] = /^heading ?([1-9])$/i.exec(name) ?? [];
  return level ? { outlineLevel: Number(level) - 1 } : {};
}
