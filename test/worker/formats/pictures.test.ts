import { expect, test } from "vitest";
import { encodePng } from "../../../src/extract/pixels/png.ts";
import { startCarrel } from "../../support/carrel.ts";
import { docx, epubFiles, p, pptxFiles, shape, zip } from "../../support/office.ts";
import { VISION_MODEL } from "../../support/ollama.ts";
import { refusal } from "./read.ts";

const PNG = await encodePng({ width: 2, height: 1, format: "grey", data: Uint8Array.of(0, 255) });
const picture = (file: string) => `<w:r><w:drawing><a:blip r:embed="${file}"/></w:drawing></w:r>`;
const scanned = docx(p(picture("image.png")), { "image.png": PNG });

function withVision() {
  const carrel = startCarrel();
  carrel.ollama.models.push(VISION_MODEL);
  carrel.ollama.reply = ["Received with thanks."];
  return carrel;
}

test("a document of pictures says so, and names the model to pull", async () => {
  expect(await startCarrel().upload("scan.docx", scanned)).toMatchObject({
    status: "failed",
    error: expect.stringMatching(/ollama pull/),
    warnings: expect.arrayContaining(["This document holds only pictures."]),
  });
});

test("a vision model gets its pictures", async () => {
  const carrel = withVision();
  expect(await carrel.text(await carrel.upload("scan.docx", scanned))).toContain("Received with thanks.");
  expect(carrel.ollama.sent("/api/chat")[0].messages[0].images).toEqual([PNG.toBase64()]);
});

test("a slide that is one picture is read as its page", async () => {
  const carrel = withVision();
  const slide = '<p:pic><a:blip r:embed="image.png"/></p:pic>';
  await carrel.upload("deck.pptx", zip(pptxFiles([shape("title", "One"), [slide, { "image.png": PNG }]])));
  expect((await carrel.search("thanks", { mode: "keyword" })).results[0].page).toBe(2);
});

test("a logo beside text is left alone", async () => {
  const carrel = withVision();
  const document = await carrel.upload("letter.docx", docx(p(picture("image.png")) + p("Hello"), { "image.png": PNG }));
  expect([document.warnings, carrel.ollama.sent("/api/chat")]).toEqual([[], []]);
});

test.each([
  ["drawings in Word", docx(p(picture("image.emf")), { "image.emf": "drawing" })],
  ["a comic book", zip(epubFiles({ "a.html": '<img src="1.jpg"/>' }))],
])("pictures that no model gets are explained: %s", async (_, file) => {
  expect(await refusal(file)).toMatch(/only pictures.*Save it as PDF/);
});
