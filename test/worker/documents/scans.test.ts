import { expect, test } from "vitest";
import { eventually, startCarrel } from "../../support/carrel.ts";
import { ollamaError, VISION_MODEL } from "../../support/ollama.ts";

const PIXEL = Uint8Array.fromBase64(
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==",
);

test("an image fails with the model to pull, and is read by itself once that is there", async () => {
  const carrel = startCarrel();
  const document = await carrel.upload("receipt.png", PIXEL);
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
  const { id, error } = await carrel.upload("receipt.png", PIXEL);
  expect(error).toContain("out of memory");
  carrel.ollama.intercept = () => undefined;
  carrel.ollama.reply = ["Total total total", { doneReason: "length" }];
  const retried = await carrel.post(`/api/documents/${id}/retry?wait=true`);
  expect(retried).toMatchObject({
    status: "ready",
    warnings: expect.arrayContaining([expect.stringContaining("cut off")]),
  });
});
