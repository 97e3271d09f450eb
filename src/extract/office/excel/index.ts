import { attribute, child, descendants, isTrue, prefixedAttribute, textOf } from "../../container/xml-element.ts";
import { comment, heading } from "../../flow/contents.ts";
import type { Findings } from "../../flow/findings.ts";
import { flowingSections } from "../../flow/reading.ts";
import type { Content } from "../../sections.ts";
import type { Extraction, Source } from "../../types.ts";
import { drawingText } from "../drawing-text.ts";
import { Graphics } from "../graphics.ts";
import { coreProperties, Part } from "../package.ts";
import { cellReader } from "./cells.ts";
import { richText } from "./shared-strings.ts";
import { readCells } from "./sheet.ts";

export async function extractExcel(source: Source, workbook: Part): Promise<Extraction> {
  return {
    info: {
      format: "xlsx",
      mediaType: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
      ...(await coreProperties(workbook.zip)),
    },
    sections: flowingSections(source, (findings) => readWorkbook(workbook, findings), workbook.zip),
  };
}

async function* readWorkbook(workbook: Part, findings: Findings): AsyncGenerator<Content[]> {
  const sheets: { title: string; name: string | undefined }[] = [];
  let from1904 = false;
  for await (const element of workbook.stream(workbook.name, ["workbook", "sheets", "definedNames"])) {
    if (element.name === "workbookPr") from1904 = isTrue(attribute(element, "date1904"));
    if (element.name !== "sheet") continue;
    sheets.push({ title: attribute(element, "name") ?? "", name: workbook.target(prefixedAttribute(element, "id")) });
  }
  const readCell = await cellReader(workbook, from1904, findings);
  const graphics = new Graphics(findings);
  for (const { title, name } of sheets) {
    if (name === undefined) findings.warnings.add("Some sheets are missing from this file, and were not read.");
    if (!graphics.isNew(name)) continue;
    const sheet = await Part.open(workbook.zip, name);
    // The heading waits for something to stand over, so that a blank sheet leaves no trace.
    const pending = [heading(1, title)];
    for (const batches of [readCells(sheet, readCell), readComments(sheet, graphics), readDrawings(sheet, graphics)]) {
      for await (const batch of batches) if (batch.length > 0) yield pending.splice(0).concat(batch);
    }
  }
}

/** Excel also writes each threaded comment as an old-style note, wrapped in an apology. */
async function* readComments(sheet: Part, graphics: Graphics): AsyncGenerator<Content[]> {
  const threads = sheet.targets("threadedComment").find((name) => graphics.isNew(name));
  const threaded = new Set<string | undefined>();
  for await (const element of sheet.stream(threads, ["ThreadedComments"])) {
    const [cell, text] = [attribute(element, "ref"), textOf(child(element, "text"))];
    threaded.add(cell);
    if (text) yield [comment(undefined, `(${cell}) ${text}`)];
  }
  const notes = sheet.targets("comments").find((name) => graphics.isNew(name));
  for await (const element of sheet.stream(notes, ["comments", "commentList"])) {
    const [cell, text] = [attribute(element, "ref"), richText(child(element, "text"))];
    if (text && !threaded.has(cell)) yield [comment(undefined, `(${cell}) ${text}`)];
  }
}

async function* readDrawings(sheet: Part, graphics: Graphics): AsyncGenerator<Content[]> {
  for (const name of sheet.targets("drawing").filter((name) => graphics.isNew(name))) {
    const drawing = await Part.open(sheet.zip, name);
    for await (const anchor of drawing.stream(name, ["wsDr"])) {
      yield descendants(anchor, "txBody").flatMap((body) => drawingText(body));
      // A chart's figures are in the sheets already.
      yield (await graphics.within(drawing, anchor)).filter((content) => "text" in content);
    }
  }
}
