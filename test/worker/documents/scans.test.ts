import { describe, expect, test } from "vitest";
import { encodePng } from "../../../src/extract/pixels/png.ts";
import { eventually, startCarrel } from "../../support/carrel.ts";
import { zip } from "../../support/office.ts";
import { ollamaError, VISION_MODEL } from "../../support/ollama.ts";
import { BOILER, BOILER_TEXT, GERMAN, painted, scannedPdf, turned } from "../../support/scans.ts";

const SCRAWL = await encodePng(painted(300, 200, (x, y) => 128 + 127 * Math.sin(x / 9 + Math.sin(y / 7) * 2)));
const relit = (shade: (ink: number, x: number) => number) =>
  painted(BOILER.width, BOILER.height, (x, y) => shade(BOILER.data[y * BOILER.width + x], x));
const inOneLine = (text: string) => text.trim().replace(/\s+/g, " ");

describe("with no Ollama, OCR reads", () => {
  test.each([
    ["upright print", BOILER, 0],
    ["print that is upside down", turned(BOILER, 180), 180],
    ["print that is sideways and crooked", turned(BOILER, 96), 270],
    ["print in a shadow", relit((ink, x) => (40 + 0.84 * ink) * (1 - x / 1000)), 0],
    ["faint print beside a black edge", relit((ink, x) => (x < 6 ? 0 : 170 + ink / 3)), 0],
    ["light print on a dark ground", relit((ink) => 230 - 0.6 * ink), 0],
  ])("%s", async (_, bitmap, turn) => {
    const carrel = startCarrel();
    carrel.ollama.down = true;
    const document = await carrel.upload("note.png", await encodePng(bitmap));
    expect(inOneLine(await carrel.text(document))).toBe(BOILER_TEXT);
    expect(document.warnings).toContain("Page 1: read by OCR, which can make mistakes.");
    expect(await carrel.get(`/api/documents/${document.id}/pages/1/words`)).toMatchObject({ turn });
  });
});

test("a scanned PDF's words have their places on the page, and a sure reading needs no vision model", async () => {
  const carrel = startCarrel();
  carrel.ollama.models.push(VISION_MODEL);
  const { id } = await carrel.upload("scan.pdf", scannedPdf(BOILER, "306 0 0 79.2 306 0", 2));
  expect((await carrel.search("valve")).results[0]).toMatchObject({ ocr: true });
  expect(carrel.ollama.sent("/api/chat")).toEqual([]);
  const { boxes } = await carrel.get(`/api/documents/${id}/pages/2/words`);
  // The picture fills the right half of the page's lowest tenth.
  expect(boxes[0]).toEqual(["The", ...[0.511, 0.912, 0.549, 0.925].map((share) => expect.closeTo(share, 2))]);
  expect(await carrel.get(`/api/documents/${id}/pages/3/words`)).toEqual({ turn: 0, boxes: [] });
});

test("a language that OCR has no data for is doubted, and goes to a vision model once there is one", async () => {
  const carrel = startCarrel();
  const document = await carrel.upload("miete.png", await encodePng(GERMAN));
  expect(document).toMatchObject({
    status: "ready",
    warnings: [expect.stringMatching(/doubtful.*OCR_LANGUAGES.*deu/)],
  });
  carrel.ollama.reply = ["Die Miete ist fällig."];
  await carrel.stream("/api/models/pull", { model: VISION_MODEL.name });
  await eventually(async () => expect(await carrel.text(document)).toContain("Die Miete ist fällig."));
});

test("a language whose data is missing is named", async () => {
  const document = await startCarrel({ OCR_LANGUAGES: "eng+xyz" }).upload("note.png", await encodePng(BOILER));
  expect(document).toMatchObject({ status: "failed", error: expect.stringContaining("OCR_LANGUAGES names xyz") });
});

test("VISION_MODEL gets even a clean scan, and OCR stands in while it is away", async () => {
  const carrel = startCarrel({ VISION_MODEL: VISION_MODEL.name });
  carrel.ollama.reply = ["Seen by the model."];
  expect(await carrel.text(await carrel.upload("a.png", await encodePng(BOILER)))).toContain("boiler");
  carrel.ollama.models.push(VISION_MODEL);
  await carrel.restart();
  expect(await carrel.text(await carrel.upload("b.png", await encodePng(BOILER)))).toContain("Seen by the model.");
});

test("a picture with no print adds nothing, fails with the model to pull, and is read by itself once that is there", async () => {
  const carrel = startCarrel();
  const document = await carrel.upload("receipt.png", SCRAWL);
  expect(document).toMatchObject({
    status: "failed",
    errorCode: "needs_vision_model",
    error: expect.stringContaining("ollama pull qwen2.5vl"),
  });
  carrel.ollama.reply = ["Total: ", "12.50 EUR"];
  expect((await carrel.stream("/api/models/pull", { model: VISION_MODEL.name })).at(-1)).toEqual({ type: "done" });
  await eventually(async () =>
    expect(await carrel.get(`/api/documents/${document.id}`)).toMatchObject({
      status: "ready",
      warnings: [expect.stringContaining("OCR")],
    }),
  );
  expect((await carrel.search("total")).results).toMatchObject([{ text: "Total: 12.50 EUR", ocr: true, page: 1 }]);
  expect(carrel.ollama.sent("/api/chat")).toMatchObject([
    { model: VISION_MODEL.name, options: { num_predict: 3000, temperature: 0 } },
  ]);
});

test("OCR that fails can be retried without a new upload, and OCR that is cut off says so", async () => {
  const carrel = startCarrel();
  carrel.ollama.models.push(VISION_MODEL);
  carrel.ollama.intercept = ({ path }) => (path === "/api/chat" ? ollamaError(500, "out of memory") : undefined);
  const { id, error } = await carrel.upload("receipt.png", SCRAWL);
  expect(error).toContain("out of memory");
  carrel.ollama.intercept = () => undefined;
  carrel.ollama.reply = ["Total total total", { doneReason: "length" }];
  const retried = await carrel.post(`/api/documents/${id}/retry?wait=true`);
  expect(retried).toMatchObject({
    status: "ready",
    warnings: expect.arrayContaining([expect.stringContaining("cut off")]),
  });
});

test("a vision model that loops on a page loses neither its start nor the pages after it", async () => {
  const carrel = startCarrel({ VISION_MODEL: VISION_MODEL.name });
  carrel.ollama.models.push(VISION_MODEL);
  const pages = [["Contents", ...Array(31).fill("."), { drop: true }], ["Chapter one"]];
  carrel.ollama.reply = () => pages.shift();
  const document = await carrel.upload("scan.pdf", scannedPdf(BOILER, "612 0 0 792 0 0", 2));
  expect(await carrel.text(document)).toMatch(/Contents.*Chapter one/s);
  expect(document.warnings).toContain("Page 1: OCR began to repeat itself, so the rest may be missing.");
});

test("a photo in an archive is no failure, unless it is damaged, and a vision model still gets it later", async () => {
  const carrel = startCarrel();
  const blank = await encodePng(painted(40, 40, () => 255));
  const damaged = SCRAWL.slice().fill(0, 50, 500);
  const files = { "beach.png": SCRAWL, "blank.png": blank, "damaged.png": damaged, "logo.gif": "GIF89a\x10\0\x08\0" };
  const box = await carrel.upload("holiday.zip", zip(files));
  expect(box.warnings).toEqual([
    expect.stringMatching(/^Not read .*picture.*: logo\.gif/),
    expect.stringMatching(/could not be read.*: damaged\.png\.$/),
  ]);
  const members = async () => (await carrel.get("/api/documents")).documents.slice(1);
  const textless = {
    status: "ready",
    chunks: 0,
    warnings: ["No text was found in this picture."],
  };
  const expected = [textless, textless, { status: "failed", errorCode: "scan_unread" }];
  expect(await members()).toMatchObject(expected);

  await carrel.patch(`/api/documents/${box.id}?wait=true`, { path: "old/holiday.zip" });
  expect(await members()).toMatchObject(expected);
  const [beach] = await members();
  const question = { query: "Summarise this picture", filter: { documentIds: [beach.id] } };
  expect(await carrel.post("/api/chat", question)).toMatchObject({ mode: "no_answer" });

  carrel.ollama.reply = ["Greetings from Crete"];
  await carrel.stream("/api/models/pull", { model: VISION_MODEL.name });
  await eventually(async () => expect(await carrel.text(beach)).toContain("Crete"));
});
