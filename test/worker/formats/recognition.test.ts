import { expect, test } from "vitest";
import { startCarrel } from "../../support/carrel.ts";
import { docx, docxFiles, openDocumentFiles, p, zip } from "../../support/office.ts";
import { compoundFile } from "../../support/old-office.ts";
import { makePdf } from "../../support/pdf.ts";
import { read, refusal } from "./read.ts";
import { ARCHIVES, MARKUP, OLD } from "./samples.ts";

const zipped = Object.entries(ARCHIVES).map(([format, files]) => [format, zip(files)] as const);

test.each([...zipped, ...Object.entries(MARKUP), ...Object.entries(OLD)])(
  "%s is read whatever it is called",
  async (format, content) => {
    const carrel = startCarrel();
    const names = [`right.${format}`, "bare", "wrong.pdf", "wrong.doc", "wrong.txt"];
    const documents = await carrel.uploadAll(Object.fromEntries(names.map((name) => [name, content])));
    expect(documents).toMatchObject(names.map((path) => ({ path, format })));
    for (const document of documents) expect(await carrel.text(document)).toContain("Marmalade");
  },
);

test("a PDF is read under another name, and after stray bytes", async () => {
  const pdf = new Uint8Array(await new Blob(["HTTP/1.1 200 OK\r\n\r\n", await makePdf(["Marmalade"])]).arrayBuffer());
  expect((await read(pdf, "report.docx")).document.format).toBe("pdf");
});

test.each([
  ["notes.txt", "A PDF begins with %PDF-1.7 and ends with %%EOF."],
  ["memo.txt", "From: The manager\nTo: All staff\nSubject: Parking\n\nUse the yard."],
  ["saved.txt", "From: a@example.org\nSent: Monday\nSubject: Parking\n\nUse the yard."],
  ["README", '<p align="center"><b>Logo</b></p>\n\n# Tool\n\nSee [the guide](guide.md).'],
  ["report.docx", "Only text after all."],
])("%s is not taken for what it resembles", async (name, content) => {
  expect((await read(content, name)).document.format).toMatch(/^(text|markdown)$/);
});

const whole = docx(p("Text"));
const lockedOdf = { "META-INF/manifest.xml": "<manifest><file-entry><encryption-data/></file-entry></manifest>" };
const altered = zip(docxFiles(p("Pay 100")), 0);
altered[new TextDecoder("latin1").decode(altered).indexOf("Pay 100") + 4] = "9".charCodeAt(0);

test.each<[string, string | Uint8Array, RegExp]>([
  ["an empty file", "", /^empty_file: .*empty/],
  ["a document with no text", docx(p(" ")), /^empty_file: .*no text/],
  ["a truncated file", whole.subarray(0, whole.length >> 1), /^damaged_file: .*truncated.*download it again/],
  ["a file with a changed byte", altered, /^damaged_file: .*checksum/],
  ["unfinished XML", zip({ "word/document.xml": `<w:document><w:body>${p("Text")}` }), /^damaged_file: .*cut short/],
  ["a package without its main part", zip({ "word/styles.xml": "<styles/>" }), /^damaged_file: .*main part is missing/],
  ["binary data", Uint8Array.from({ length: 4096 }, (_, at) => (at * at + (at >> 3)) % 251), /binary/],
  ["a legacy file cut short", compoundFile({ WordDocument: "Text" }).subarray(0, 600), /^damaged_file: .*truncated/],
  ["a Publisher file", compoundFile({ Contents: "Text" }), /^unsupported_format: .*Export it as PDF/],
  ["a locked Office file", compoundFile({ EncryptedPackage: "Secret" }), /password.*Save a copy without/],
  ["a locked OpenDocument", zip({ ...openDocumentFiles("text", ""), ...lockedOdf }), /password.*Save a copy without/],
  ["a zip of music", zip({ "song.mp3": "Text" }), /^unsupported_format: .*nothing.*song\.mp3/],
  ["a Pages file", zip({ "Index/Document.iwa": "" }), /Pages.*Export it as PDF/],
])("%s fails with its cause and a remedy", async (_, content, explanation) => {
  expect(await refusal(content, "report.docx")).toMatch(explanation);
});
