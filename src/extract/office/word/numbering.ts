import { attribute, child, children, integerAttribute, type XmlElement } from "../../container/xml-element.ts";
import { numeral } from "../../flow/numerals.ts";
import type { Part } from "../package.ts";
import { integerSetting, isSet, type ParagraphSettings, type Styles, setting } from "./styles.ts";

interface Level {
  start: number;
  format: string;
  /** Such as `%1.%2)`. */
  template: string;
  /** Shows every number in its template as digits. */
  legal: boolean;
  /** Starts again after an item of a level less deep than this. */
  restartsAbove: number;
  style: string | undefined;
}

/** Lists of one definition share its counts, so a list goes on after an interruption unless it says otherwise. */
interface Definition {
  levels: Map<number, Level>;
  definedByStyle: string | undefined;
  counts: (number | undefined)[];
}

interface List {
  definition: string | undefined;
  levels: Map<number, Level>;
  /** Each applies once. */
  restarts: Map<number, number>;
}

const LEVELS = 9;
const LONGEST_TEMPLATE = 100;
const SYSTEMS = new Map(
  Object.entries({
    ...{ decimalZero: "01", lowerLetter: "a", upperLetter: "A", lowerRoman: "i", upperRoman: "I" },
    ...{ russianLower: "а", russianUpper: "А", decimalEnclosedCircle: "①", decimalEnclosedCircleChinese: "①" },
    ...{
      chineseCounting: "一",
      chineseCountingThousand: "一",
      japaneseCounting: "一",
      taiwaneseCountingThousand: "一",
    },
  }),
);

/** Word stores no list numbers: they are counted as the document is read (ECMA-376 17.9). */
export class Numbering {
  readonly #definitions = new Map<string | undefined, Definition>();
  readonly #lists = new Map<string | undefined, List>();

  static async read(document: Part, styles: Styles): Promise<Numbering> {
    const numbering = new Numbering();
    for await (const element of document.stream(document.targets("numbering")[0], ["numbering"])) {
      if (element.name === "num") numbering.#lists.set(attribute(element, "numId") ?? "", readList(element));
      if (element.name !== "abstractNum") continue;
      numbering.#definitions.set(attribute(element, "abstractNumId"), {
        levels: readLevels(children(element, "lvl")),
        definedByStyle: setting(element, "numStyleLink"),
        counts: [],
      });
    }
    for (const list of numbering.#lists.values()) {
      const { listId } = styles.settingsOf(numbering.#definitions.get(list.definition)?.definedByStyle);
      list.definition = numbering.#lists.get(listId)?.definition ?? list.definition;
    }
    return numbering;
  }

  /** Counts a paragraph, if it is in a list, and gives its number. A bullet has none. */
  next(settings: ParagraphSettings, style: string | undefined): { depth: number; number?: string } | undefined {
    const list = this.#lists.get(settings.listId);
    const definition = list && this.#definitions.get(list.definition);
    if (!list || !definition) return undefined;
    const levelAt = (depth: number): Level | undefined => list.levels.get(depth) ?? definition.levels.get(depth);
    const depth = settings.listLevel ?? [...definition.levels].find(([, at]) => style && at.style === style)?.[0] ?? 0;
    const level = levelAt(depth);
    if (!level) return { depth };

    const { counts } = definition;
    counts[depth] = list.restarts.get(depth) ?? (counts[depth] ?? level.start - 1) + 1;
    list.restarts.delete(depth);
    for (let other = 0; other < LEVELS; other++) {
      if (other < depth) counts[other] ??= levelAt(other)?.start;
      else if (other > depth && depth < (levelAt(other)?.restartsAbove ?? other)) counts[other] = undefined;
    }
    if (level.format === "bullet") return { depth };
    const number = level.template.replace(/%([1-9])/g, (_, place: string) => {
      const format = levelAt(Number(place) - 1)?.format ?? "none";
      if (format === "none" || format === "bullet") return "";
      return numeral(counts[Number(place) - 1] ?? 1, level.legal ? "1" : SYSTEMS.get(format));
    });
    return { depth, number: number.trim() };
  }
}

function readList(list: XmlElement): List {
  const overrides = children(list, "lvlOverride");
  const restarts = new Map<number, number>();
  for (const override of overrides) {
    const start = integerSetting(override, "startOverride");
    if (start !== undefined) restarts.set(integerAttribute(override, "ilvl") ?? 0, start);
  }
  const levels = readLevels(overrides.flatMap((override) => child(override, "lvl") ?? []));
  return { definition: setting(list, "abstractNumId"), levels, restarts };
}

function readLevels(elements: XmlElement[]): Map<number, Level> {
  const levels = new Map<number, Level>();
  for (const element of elements) {
    const depth = integerAttribute(element, "ilvl") ?? 0;
    if (depth < 0 || depth >= LEVELS) continue;
    levels.set(depth, {
      start: integerSetting(element, "start") ?? 0,
      format: setting(element, "numFmt") ?? "decimal",
      template: (setting(element, "lvlText") ?? "").slice(0, LONGEST_TEMPLATE),
      legal: isSet(element, "isLgl"),
      restartsAbove: integerSetting(element, "lvlRestart") ?? depth,
      style: setting(element, "pStyle"),
    });
  }
  return levels;
}
