import { PDFDocument } from "@cantoo/pdf-lib";
import * as fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { startCarrel } from "../../support/carrel.ts";
import { VISION_MODEL } from "../../support/ollama.ts";
import { binary, buildPdf, latin1, linesAt, makePdf, stream, textAt } from "../../support/pdf.ts";
import { openPdf, readPdf } from "./read-pdf.ts";

test("every page is a page of its own, also a blank one", async () => {
  const carrel = startCarrel();
  const document = await carrel.upload("birds.pdf", makePdf(["Herons wade.", "", "Swifts sleep aloft."]));
  expect(document).toMatchObject({ status: "ready", pages: 3, warnings: [] });
  expect(await carrel.text(document)).toBe("Herons wade.\n\nSwifts sleep aloft.\n\n");
  expect((await carrel.search("swifts", { mode: "keyword" })).results).toMatchObject([{ page: 3 }]);
});

test("reading from any page gives what an uninterrupted reading gives", async () => {
  const pages = Array.from({ length: 12 }, (_, index) => {
    const body =
      index === 7 ? ["A hand-picked team."] : ["The members of the board were hand-", "picked by its chair."];
    return textAt(72, 40, index < 6 ? "Part One" : "Part Two") + linesAt(72, 120, body);
  });
  const bytes = buildPdf({ pages });
  const whole = await readPdf(bytes);
  for (const from of [1, 3, 5, 11, 12]) expect(await readPdf(bytes, from)).toEqual(whole.slice(from));
});

test("more pages than the limit are refused, and the limit itself is read from its far end", async () => {
  const carrel = startCarrel();
  const pages = Array.from({ length: 5001 }, (_, index) => `Entry ${index + 1} of the ledger.`);
  expect(await carrel.upload("ledger.pdf", makePdf(pages))).toMatchObject({
    status: "failed",
    errorCode: "too_large",
    error: expect.stringContaining("5001 pages"),
  });
  expect(await readPdf(makePdf(pages.slice(1)), 4999)).toMatchObject([{ page: 5000, text: `${pages[5000]}\n\n` }]);
});

describe("metadata", () => {
  const infoOf = async (info: string) => (await openPdf(buildPdf({ pages: [""], info }))).info;

  test("gives the title, author and date", async () => {
    const info = "/Title <FEFF005A00FC0072006900630068> /Author (The Clerk) /CreationDate (D:20240131233000-02'00')";
    expect(await infoOf(info)).toMatchObject({
      title: "Zürich",
      author: "The Clerk",
      date: "2024-02-01T01:30:00.000Z",
    });
  });

  test.each(["Microsoft Word - x.doc", "untitled", "Untitled-1", "\\(anonymous\\)", "paper.dvi", "Slide 1", "0012"])(
    "ignores the title %s",
    async (title) => expect((await infoOf(`/Title (${title})`)).title).toBeUndefined(),
  );

  test("ignores a date that can't be", async () => {
    expect((await infoOf("/CreationDate (D:20241399)")).date).toBeUndefined();
  });
});

describe("encryption", () => {
  async function encrypted(options: object) {
    const pdf = await PDFDocument.load(makePdf(["The vault holds nine keys."]));
    pdf.encrypt({ ownerPassword: "owner", allowWeakCryptography: true, ...options });
    return pdf.save();
  }

  test.each(["RC4-40", "RC4-128", "AES-128", "AES-256"])("%s with no user password just opens", async (algorithm) => {
    expect(await readPdf(await encrypted({ algorithm }))).toMatchObject([{ text: "The vault holds nine keys.\n\n" }]);
  });

  test("a password that is meant for other files doesn't lock one that needs none", async () => {
    const carrel = startCarrel();
    const document = await carrel.upload("open.pdf", await encrypted({}), { password: "sésame" });
    expect(await carrel.text(document)).toContain("nine keys");
  });

  test("a password is asked for, checked and used", async () => {
    const carrel = startCarrel();
    const bytes = await encrypted({ userPassword: "sésame" });
    expect(await carrel.upload("vault.pdf", bytes)).toMatchObject({ status: "failed", errorCode: "password_required" });
    expect(await carrel.upload("vault.pdf", bytes, { password: "no" })).toMatchObject({ errorCode: "wrong_password" });
    expect(await carrel.text(await carrel.upload("vault.pdf", bytes, { password: "sésame" }))).toContain("nine keys");
  });
});

describe("damage", () => {
  const prose = (subject: string) => linesAt(72, 120, Array(8).fill(`The ${subject} runs past the mill to the sea.`));

  test("a truncated file fails with its cause", async () => {
    expect(await startCarrel().upload("cut.pdf", makePdf(["Gone."]).subarray(0, 90))).toMatchObject({
      status: "failed",
      errorCode: "damaged_file",
      error: expect.stringContaining("truncated"),
    });
  });

  test("a wrong table of objects is rebuilt, in silence", async () => {
    const spies = (["log", "info", "warn", "error"] as const).map((level) => vi.spyOn(console, level));
    const bytes = latin1(binary(makePdf(["Still here."])).replace(/startxref\n\d+/, "startxref\n7"));
    expect(await readPdf(bytes)).toMatchObject([{ text: "Still here.\n\n" }]);
    expect(spies.flatMap((spy) => spy.mock.calls)).toEqual([]);
  });

  test("a damaged page is named, and the rest are read", async () => {
    const carrel = startCarrel();
    const broken = `${textAt(72, 120, "The brook begins.")} ) ${prose("brook")}`;
    const document = await carrel.upload("water.pdf", buildPdf({ pages: [prose("river"), broken, prose("canal")] }));
    expect(document).toMatchObject({ status: "ready", warnings: [expect.stringMatching(/^Page 2: damaged/)] });
    expect(await carrel.text(document)).toMatch(/river.*canal/s);
  });

  test("a page whose font is damaged doesn't pass for blank", async () => {
    const fonts = "/F2 << /Type /Font /Subtype /Type0 /BaseFont /Made /DescendantFonts 7 >>";
    expect(await readPdf(buildPdf({ pages: [textAt(72, 120, "Lost", 10, "F2")], fonts }))).toMatchObject([
      { text: "", warnings: [expect.stringContaining("damaged")] },
    ]);
  });

  test("words drawn as outlines are said to be unread", async () => {
    const shapes = Array.from({ length: 30 }, (_, x) => `${9 * x} 9 m ${9 * x + 4} 19 l ${9 * x + 8} 9 l f`).join("\n");
    expect(await readPdf(buildPdf({ pages: [shapes] }))).toMatchObject([
      { text: "", warnings: [expect.stringContaining("only drawn shapes")] },
    ]);
  });

  test("nested forms that repeat a word a billion times cost only their page", async () => {
    const objects = Array.from({ length: 10 }, (_, depth) =>
      stream(
        depth === 9 ? linesAt(72, 120, Array(50).fill("again")) : "/Inner Do ".repeat(10),
        `/Subtype /Form /BBox [0 0 612 792] /Resources << /Font << /F1 3 0 R >> /XObject << /Inner ${11 + depth} 0 R >> >>`,
      ),
    );
    expect(
      await readPdf(buildPdf({ pages: ["/Outer Do", prose("river")], objects, xObjects: "/Outer 10 0 R" })),
    ).toMatchObject([
      { text: "", warnings: [expect.stringContaining("too many")] },
      { text: expect.stringContaining("river") },
    ]);
  });

  test("nested forms that repeat a line a billion times leave the page's text to be read", async () => {
    const objects = Array.from({ length: 8 }, (_, depth) =>
      stream(
        depth === 7 ? "9 9 m 99 9 l S\n".repeat(100) : "/Inner Do ".repeat(10),
        `/Subtype /Form /BBox [0 0 612 792] /Group << /S /Transparency >> /Resources << /XObject << /Inner ${11 + depth} 0 R >> >>`,
      ),
    );
    const pages = [`/Outer Do ${textAt(72, 120, "Site plan")}`];
    expect(await readPdf(buildPdf({ pages, objects, xObjects: "/Outer 10 0 R" }))).toMatchObject([
      { text: "Site plan\n\n" },
    ]);
  });

  test("a mutated file is read or refused with a reason", async () => {
    // The scanned page then goes to the double, which is far quicker than starting OCR for each file.
    const carrel = startCarrel({ VISION_MODEL: VISION_MODEL.name });
    carrel.ollama.models.push(VISION_MODEL);
    const original = buildPdf({
      pages: [
        { content: prose("river"), entries: "/Annots [12 0 R]" },
        "q 612 0 0 792 0 0 cm /Im Do Q",
        textAt(72, 120, "Mill") + textAt(300, 120, "12.5") + textAt(72, 132, "Weir") + textAt(300, 132, "7.0"),
      ],
      objects: [
        "<< /First 11 0 R /Last 11 0 R >>",
        "<< /Title (River) /Dest [101 0 R /XYZ 0 700 0] >>",
        "<< /Subtype /Widget /FT /Tx /T (Name) /V (Weir) /Rect [300 600 400 612] >>",
        stream("\x00\xff\xff\x00", "/Subtype /Image /Width 2 /Height 2 /ColorSpace /DeviceGray /BitsPerComponent 8"),
      ],
      xObjects: "/Im 13 0 R",
      catalog: "/Outlines 10 0 R /AcroForm << /Fields [12 0 R] >>",
      info: "/Title (Waters) /CreationDate (D:2024)",
    });
    const byte = fc.oneof(fc.nat(255), fc.constantFrom(...latin1("0123456789-[]()<>/ ")));
    const edits = fc.array(fc.tuple(fc.integer({ min: 9, max: original.length - 1 }), byte), {
      minLength: 4,
      maxLength: 40,
    });
    const files = (await fc.sample(edits, { seed: 4, numRuns: 60 })).map((changes, run) => [
      `${run}.pdf`,
      changes.reduce((bytes, [at, value]) => bytes.with(at, value), original),
    ]);
    const documents = await carrel.uploadAll(Object.fromEntries(files));
    expect(documents).toHaveLength(files.length);
    for (const { status, errorCode } of documents) {
      expect(errorCode ?? status).toMatch(/^(ready|damaged_file|no_text|scan_unread)$/);
    }
  });
});
