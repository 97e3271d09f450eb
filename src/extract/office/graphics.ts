import { unlessUnreadable } from "../container/faults.ts";
import {
  child,
  children,
  descendants,
  integerAttribute,
  prefixedAttribute,
  textOf,
  type XmlElement,
} from "../container/xml-element.ts";
import { flatten, listItem, paragraph } from "../flow/contents.ts";
import { EMBEDDED_FILES, type Findings } from "../flow/findings.ts";
import type { Content } from "../sections.ts";
import { drawingText } from "./drawing-text.ts";
import { formatNumber } from "./number-format.ts";
import type { Part } from "./package.ts";

/** The elements that refer to another part, each with the attribute that holds the reference. */
const GRAPHICS = new Map(
  Object.entries({ chart: "id", relIds: "dm", blip: "embed", imagedata: "id", OLEObject: "id", oleObj: "id" }),
);

/** Reads the charts and SmartArt diagrams of one document, which are parts of their own. */
export class Graphics {
  readonly #findings: Findings;
  readonly #seen = new Set<string>();

  constructor(findings: Findings) {
    this.#findings = findings;
  }

  /** True only the first time, so that many references to one large part cannot multiply the work. */
  isNew(name: string | undefined): name is string {
    if (name === undefined || this.#seen.has(name)) return false;
    this.#seen.add(name);
    return true;
  }

  /** The text of the graphics that `element` refers to. Pictures and embedded files in it are noted. */
  async within(part: Part, element: XmlElement): Promise<Content[]> {
    const found: Content[][] = [];
    for (const graphic of descendants(element, ...GRAPHICS.keys())) {
      const name = part.target(prefixedAttribute(graphic, GRAPHICS.get(graphic.name) ?? ""));
      if (graphic.name === "blip" || graphic.name === "imagedata") this.#findings.pictures.add(name ?? "");
      else if (/^ole/i.test(graphic.name)) this.#findings.warnings.add(EMBEDDED_FILES);
      else if (this.isNew(name)) {
        const root = await unlessUnreadable(part.read(name));
        if (!root) this.#findings.warnings.add("A chart or diagram is too large or damaged, and was not read.");
        found.push(graphic.name === "chart" ? chartContents(root) : diagramContents(root));
      }
    }
    return found.flat();
  }
}

function diagramContents(model: XmlElement | undefined): Content[] {
  const labels = children(child(model, "ptLst"), "pt").map((point) => flatten(drawingText(child(point, "t"))));
  return labels.filter(Boolean).map((label) => listItem(0, "-", label));
}

/** A chart keeps a copy of the figures that it draws. They become a table with a column for each series. */
function chartContents(chart: XmlElement | undefined): Content[] {
  const titles = descendants(chart, "title").map(
    (title) => flatten(drawingText(child(title, "tx", "rich"))) || textOf(descendants(title, "v")[0]),
  );
  const series = descendants(chart, "ser");
  const [first] = series;
  const categories = points(child(first, "cat") ?? child(first, "xVal"));
  const rows = new Map<number, string[]>();
  for (const [column, one] of series.entries()) {
    for (const [index, value] of points(child(one, "val") ?? child(one, "yVal"))) {
      const cells = rows.get(index) ?? [categories.get(index) ?? ""];
      while (cells.length <= column) cells.push("");
      cells.push(value);
      rows.set(index, cells);
    }
  }
  const names = series.map((one) => textOf(descendants(child(one, "tx"), "v")[0]));
  const table = [...rows].sort(([a], [b]) => a - b).map(([, cells]): Content => ({ kind: "row", cells }));
  if (table.length > 0) table.unshift({ kind: "table", columns: ["", ...names] });
  return [...titles.map(paragraph), ...table];
}

function points(data: XmlElement | undefined): Map<number, string> {
  const format = textOf(descendants(data, "formatCode")[0]);
  const [innermostLevel = data] = descendants(data, "lvl");
  return new Map(
    descendants(innermostLevel, "pt").map((point) => {
      const value = textOf(child(point, "v"));
      return [integerAttribute(point, "idx") ?? 0, format ? formatNumber(value, format) : value];
    }),
  );
}
