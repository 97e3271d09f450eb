import {
  attribute,
  child,
  children,
  descendants,
  prefixedAttribute,
  textOf,
  type XmlElement,
} from "../container/xml-element.ts";
import { append, comment, flatten, heading, speakerNotes } from "../flow/contents.ts";
import type { Findings } from "../flow/findings.ts";
import { slideSections } from "../flow/reading.ts";
import type { Content } from "../sections.ts";
import type { Extraction, Source } from "../types.ts";
import { drawingTable, drawingText } from "./drawing-text.ts";
import { Graphics } from "./graphics.ts";
import { coreProperties, Part } from "./package.ts";

const TITLES = ["title", "ctrTitle"];
/** Placeholders that repeat on every slide. */
const FURNITURE = ["sldNum", "dt", "ftr", "hdr", "sldImg"];

/** The list styles that a slide's placeholders inherit. */
interface Layout {
  byIndex: Map<string | undefined, XmlElement | undefined>;
  masterBody: XmlElement | undefined;
}

export async function extractPowerPoint(source: Source, presentation: Part): Promise<Extraction> {
  const ids = children(child(await presentation.read(presentation.name), "sldIdLst"), "sldId");
  const slides = ids.map((id) => presentation.target(prefixedAttribute(id, "id")));
  return {
    info: {
      format: "pptx",
      mediaType: "application/vnd.openxmlformats-officedocument.presentationml.presentation",
      pages: slides.length,
      ...(await coreProperties(presentation.zip)),
    },
    sections: slideSections(source, (findings) => readSlides(presentation, slides, findings), presentation.zip),
  };
}

async function* readSlides(
  presentation: Part,
  names: (string | undefined)[],
  findings: Findings,
): AsyncGenerator<Content[]> {
  const graphics = new Graphics(findings);
  const layouts = new Layouts();
  for (const name of names) {
    if (name === undefined) findings.warnings.add("Some slides are missing from this file, and were not read.");
    if (!graphics.isNew(name)) {
      yield [];
      continue;
    }
    const slide = await Part.open(presentation.zip, name);
    const layout = await layouts.of(slide);
    const shapes = descendants(await slide.read(name), "sp", "graphicFrame", "pic");
    const titles = shapes.filter((shape) => TITLES.includes(roleOf(shape)));
    const contents = [heading(1, flatten(titles.flatMap((title) => drawingText(child(title, "txBody")))))];
    for (const shape of shapes.filter((shape) => !TITLES.includes(roleOf(shape)))) {
      append(contents, shapeContents(shape, layout));
      append(contents, await graphics.within(slide, shape));
    }
    yield [...contents, ...(await annotations(slide, graphics))];
  }
}

function shapeContents(shape: XmlElement, layout?: Layout): Content[] {
  if (shape.name === "graphicFrame") return descendants(shape, "tbl").flatMap(drawingTable);
  if (FURNITURE.includes(roleOf(shape))) return [];
  const isBody = ["body", "obj"].includes(roleOf(shape));
  const inherited = isBody ? [layout?.byIndex.get(attribute(placeholderOf(shape), "idx")), layout?.masterBody] : [];
  return drawingText(child(shape, "txBody"), inherited);
}

async function annotations(slide: Part, graphics: Graphics): Promise<Content[]> {
  const [notes, comments] = ["notesSlide", "comments"].map((type) =>
    slide.targets(type).find((n) => graphics.isNew(n)),
  );
  const spoken = descendants(await slide.read(notes), "sp").flatMap((shape) => shapeContents(shape));
  const remarks = descendants(await slide.read(comments), "text", "txBody").map((body) =>
    comment(undefined, body.name === "text" ? textOf(body) : flatten(drawingText(body))),
  );
  return [...speakerNotes(spoken), ...remarks];
}

const placeholderOf = (shape: XmlElement): XmlElement | undefined => child(shape, "nvSpPr", "nvPr", "ph");

function roleOf(shape: XmlElement): string {
  const placeholder = placeholderOf(shape);
  return placeholder ? (attribute(placeholder, "type") ?? "obj") : "";
}

class Layouts {
  readonly #layouts = new Map<string, Layout>();
  readonly #masters = new Map<string | undefined, XmlElement | undefined>();

  async of(slide: Part): Promise<Layout | undefined> {
    const [name] = slide.targets("slideLayout");
    if (name === undefined) return undefined;
    if (!this.#layouts.has(name)) this.#layouts.set(name, await this.#read(await Part.open(slide.zip, name)));
    return this.#layouts.get(name);
  }

  /** Styles are cut from their parents, so that keeping one doesn't keep its whole part. */
  async #read(layout: Part): Promise<Layout> {
    const detached = (style: XmlElement | undefined): XmlElement | undefined =>
      style && Object.assign(style, { parent: undefined });
    const [master] = layout.targets("slideMaster");
    if (!this.#masters.has(master)) {
      this.#masters.set(master, detached(child(await layout.read(master), "txStyles", "bodyStyle")));
    }
    const shapes = descendants(await layout.read(layout.name), "sp");
    const styles = shapes.map(
      (shape) => [attribute(placeholderOf(shape), "idx"), detached(child(shape, "txBody", "lstStyle"))] as const,
    );
    return { byIndex: new Map(styles), masterBody: this.#masters.get(master) };
  }
}
