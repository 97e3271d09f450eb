import type { CompoundFile } from "../container/compound-file.ts";
import { damaged } from "../container/faults.ts";
import { checkSize } from "../container/pieces.ts";
import { comment, flatten, heading, listItem, paragraph, speakerNotes } from "../flow/contents.ts";
import { EMBEDDED_FILES, type Findings } from "../flow/findings.ts";
import { slideSections } from "../flow/reading.ts";
import { wholeTable } from "../flow/table.ts";
import type { Content } from "../sections.ts";
import type { Extraction, Source } from "../types.ts";
import { latestRecords, type PptRecord, TYPE, within } from "./powerpoint-records.ts";
import { summaryOf } from "./summary.ts";

const STREAM = "PowerPoint Document";
const MOST_MEGABYTES = 32;
const LISTS = { slides: 0, notes: 2 };
/** Kinds of text. */
const TITLES = [0, 6];
const BULLETED = [1, 7, 8];
/** The placeholders for the date, slide number, footer and header. */
const FURNITURE = [7, 8, 9, 10];
/** The records that say where a `*` stands for one of those four. */
const FIELDS = [0x0fd8, 0x0ff7, 0x0ff8, 0x0ff9, 0x0ffa, 0x1015];
const SHAPES = { line: 20, picture: 75 };
const TABLE_OPTION = 0x039f;

/** A slide or a page of notes. Its placeholders may keep their texts here, outside its drawing. */
interface Page {
  record: number;
  id: number;
  texts: PptRecord[][];
}

/** Read by hand, since the libraries that read .ppt don't say where a slide ends, and citations name the slide. */
export async function extractPpt(source: Source, file: CompoundFile): Promise<Extraction> {
  checkSize(file.sizeOf(STREAM), "a .ppt file without its pictures", MOST_MEGABYTES);
  const [stream, user] = [await file.read(STREAM), await file.read("Current User")];
  const open = (): { take(id: number): PptRecord[]; slides: Page[]; notes: Page[] } => {
    const { root, take } = latestRecords(stream, user);
    const document = take(root);
    return { take, slides: pagesOf(document, LISTS.slides), notes: pagesOf(document, LISTS.notes) };
  };
  async function* read(findings: Findings): AsyncGenerator<Content[]> {
    const { take, slides, notes } = open();
    const notesById = new Map(notes.map((page) => [page.id, page]));
    const readSlide = (slide: Page): Content[] => {
      const records = take(slide.record);
      const page = notesById.get(within(records, TYPE.slideAtom)[0]?.body.getUint32(16, true) ?? -1);
      const spoken = page ? readDrawing(take(page.record), page, findings) : [];
      const contents = readDrawing(records, slide, findings);
      const titles = contents.filter(({ kind }) => kind === "heading");
      const rest = contents.filter(({ kind }) => kind !== "heading");
      return [heading(1, flatten(titles)), ...rest, ...speakerNotes(spoken), ...readComments(records)];
    };
    for (const slide of slides) yield guarded(() => readSlide(slide));
  }
  const pages = guarded(open).slides.length;
  return {
    info: { format: "ppt", mediaType: "application/vnd.ms-powerpoint", pages, ...(await summaryOf(file)) },
    sections: slideSections(source, read),
  };
}

function guarded<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof RangeError ? damaged("its slides are not where they should be", error) : error;
  }
}

function pagesOf(document: PptRecord[], list: number): Page[] {
  const pages: Page[] = [];
  for (const record of within(document, TYPE.slideList).find(({ instance }) => instance === list)?.children ?? []) {
    const { type, body } = record;
    if (type === TYPE.slideEntry)
      pages.push({ record: body.getUint32(0, true), id: body.getUint32(12, true), texts: [] });
    else if (type === TYPE.textHeader) pages.at(-1)?.texts.push([record]);
    else pages.at(-1)?.texts.at(-1)?.push(record);
  }
  return pages;
}

function readDrawing(records: PptRecord[], page: Page, findings: Findings): Content[] {
  const readShape = ({ children }: PptRecord): Content[] => {
    if (within(children, TYPE.embeddedObject).length > 0) findings.warnings.add(EMBEDDED_FILES);
    if (kindOf(children) === SHAPES.picture) findings.pictures.add("");
    const role = within(children, TYPE.placeholder)[0]?.body.getUint8(4);
    if (FURNITURE.includes(role ?? within(children, TYPE.newerPlaceholder)[0]?.body.getUint8(0) ?? 0)) return [];
    const box = within(children, TYPE.textBox)[0]?.children ?? [];
    const index = within(box, TYPE.textReference)[0]?.body.getUint32(0, true);
    return readText(index === undefined ? box : (page.texts[index]?.splice(0) ?? []));
  };
  const read = (record: PptRecord): Content[] => {
    if (record.type === TYPE.shape) return readShape(record);
    return isTable(record) ? readTable(record.children.slice(1), readShape) : record.children.flatMap(read);
  };
  return [...records.flatMap(read), ...page.texts.flatMap((text) => readText(text.splice(0)))];
}

function readText(records: PptRecord[]): Content[] {
  const kind = within(records, TYPE.textHeader)[0]?.body.getUint32(0, true) ?? -1;
  const fields = new Set(records.flatMap(({ type, body }) => (FIELDS.includes(type) ? body.getUint32(0, true) : [])));
  const text = textOf(records.find(({ type }) => type === TYPE.wideText || type === TYPE.narrowText));
  const lines = text.replaceAll("*", (star, at: number) => (fields.has(at) ? "" : star)).split("\r");
  return lines
    .filter((line) => line.trim())
    .map((line) => {
      if (TITLES.includes(kind)) return heading(1, line);
      return BULLETED.includes(kind) ? listItem(0, "-", line) : paragraph(line);
    });
}

const textOf = (record: PptRecord | undefined): string =>
  new TextDecoder(record?.type === TYPE.narrowText ? "latin1" : "utf-16le").decode(record?.body);

const kindOf = (shape: PptRecord[]): number | undefined => within(shape, TYPE.shapeKind)[0]?.instance;

function isTable({ type, children }: PptRecord): boolean {
  const [options] = type === TYPE.group ? within(children.slice(0, 1), TYPE.moreOptions) : [];
  for (let at = 0; options && at < 6 * options.instance; at += 6) {
    if ((options.body.getUint16(at, true) & 0x3fff) === TABLE_OPTION) return (options.body.getUint8(at + 2) & 1) === 1;
  }
  return false;
}

/** A table is a group of boxes, whose edges give its rows and columns. */
function readTable(shapes: PptRecord[], readShape: (shape: PptRecord) => Content[]): Content[] {
  const boxes = shapes.flatMap((shape) => {
    const [anchor] = kindOf(shape.children) === SHAPES.line ? [] : within(shape.children, TYPE.anchor);
    const [left = 0, top = 0, right = 0, bottom = 0] = [0, 4, 8, 12].map((at) => anchor?.body.getInt32(at, true));
    return right > left && bottom > top ? { left, top, right, bottom, contents: readShape(shape) } : [];
  });
  const rows = Map.groupBy(
    boxes.sort((a, b) => a.top - b.top || a.left - b.left),
    ({ top }) => top,
  );
  const [lefts, tops] = [[...new Set(boxes.map(({ left }) => left))], [...rows.keys()]];
  // Neighbours may overlap by a rounding error.
  const span = (edges: number[], from: number, to: number): number =>
    edges.filter((edge) => edge >= from && edge < to - 2).length;
  return wholeTable(
    [...rows.values()].map((row) =>
      row.map(({ left, top, right, bottom, contents }) => ({
        contents,
        columnSpan: span(lefts, left, right),
        rowSpan: span(tops, top, bottom),
      })),
    ),
  );
}

function readComments(slide: PptRecord[]): Content[] {
  return within(slide, TYPE.comment).map(({ children }) => {
    const strings = within(children, TYPE.string);
    const [author, text = ""] = [0, 1].map((role) => textOf(strings.find(({ instance }) => instance === role)));
    return comment(author, text);
  });
}
