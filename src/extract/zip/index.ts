import { damaged } from "../container/faults.ts";
import { decodeXml } from "../container/xml.ts";
import { Zip } from "../container/zip.ts";
import { Part } from "../office/package.ts";
import { openDocumentKind } from "../recognise/markup.ts";
import { type Extraction, type Extractor, type Source, UnreadableFile } from "../types.ts";

const OTHER_PACKAGES: [entry: RegExp, message: string][] = [
  [/^index\/document\.iwa$/, "This is a Pages, Numbers or Keynote file, which Carrel cannot read. Export it as PDF."],
  [/^visio\/document\.xml$/, "This is a Visio drawing, which Carrel cannot read. Export it as PDF."],
  [/\.fdseq$/, "This is an XPS file, which Carrel cannot read. Convert it to PDF."],
];
const OFFICE_PART = /^(?:word|xl|ppt)\/(?:styles\.xml$|theme\/|_rels\/)/;
const USUAL_MAIN_PARTS = ["word/document.xml", "xl/workbook.xml", "ppt/presentation.xml"];

/** Office, OpenDocument and EPUB files are all zip archives. Their entries tell them apart. */
export const extractZip: Extractor = async (source, { encoding }) => {
  const zip = await Zip.open(source);
  if (zip.has("META-INF/container.xml") && zip.names.some((name) => name.endsWith(".opf"))) {
    return (await import("../epub/index.ts")).extractEpub(source, zip);
  }
  const kind = openDocumentKind((await startOf(zip, "mimetype")) || (await startOf(zip, "META-INF/manifest.xml")));
  if (kind) return (await import("../opendocument/index.ts")).extractZippedOpenDocument(source, zip, kind);
  if (zip.has("xl/workbook.bin")) return (await import("../legacy/excel.ts")).extractXlsb(source, zip);
  const office = await extractOffice(source, zip);
  if (office) return office;
  const people = zip.names.find((name) => /^(?:[^/]+\/)?users\.json$/.test(name));
  if (people && zip.names.some((name) => /\/\d{4}-\d\d-\d\d\.json$/.test(name))) {
    return (await import("../speech/slack-export.ts")).extractSlackExport(source, zip, people.replace(/[^/]*$/, ""));
  }

  const [, message] = OTHER_PACKAGES.find(([entry]) => zip.names.some((name) => entry.test(name))) ?? [];
  if (message) throw new UnreadableFile("unsupported_format", message);
  if (zip.names.some((name) => OFFICE_PART.test(name))) throw damaged("its main part is missing");
  return (await import("./plain.ts")).extractPlainZip(source, zip, encoding);
};

/** The main part may have any name, so its root element decides. */
async function extractOffice(source: Source, zip: Zip): Promise<Extraction | undefined> {
  const [name = USUAL_MAIN_PARTS.find((usual) => zip.has(usual))] = (await Part.open(zip, "")).targets(
    "officeDocument",
  );
  if (name === undefined) return undefined;
  const [, root] = /<(?:[\w.-]+:)?(document|workbook|presentation)[\s>]/.exec(await startOf(zip, name)) ?? [];
  const main = await Part.open(zip, name);
  if (root === "document") return (await import("../office/word/index.ts")).extractWord(source, main);
  if (root === "workbook") return (await import("../office/excel/index.ts")).extractExcel(source, main);
  if (root === "presentation") return (await import("../office/powerpoint.ts")).extractPowerPoint(source, main);
  if (USUAL_MAIN_PARTS.includes(name)) throw damaged(`its part ${name} is not what it should be`);
  return undefined;
}

async function startOf(zip: Zip, name: string): Promise<string> {
  if (zip.has(name)) for await (const text of decodeXml(zip.stream(name))) if (text) return text;
  return "";
}
