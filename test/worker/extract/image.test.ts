import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { startCarrel } from "../../support/carrel.ts";
import { VISION_MODEL } from "../../support/ollama.ts";
import { binary, latin1 } from "../../support/pdf.ts";
import { COLOUR_JPEG, FAX, fromHex, pictureSent, TURNED_CLOCKWISE, UPRIGHT, upload } from "./pictures.ts";

describe("an image file", () => {
  test("reaches the model as it is", async () => {
    expect((await upload("photo.jpg", latin1(COLOUR_JPEG))).images.map(binary)).toEqual([COLOUR_JPEG]);
  });

  test("is turned upright if the camera was held sideways", async () => {
    const exif = fromHex("ffe1 0022 457869660000 4d4d002a00000008 0001 0112 0003 00000001 00060000 00000000");
    const photo = latin1(COLOUR_JPEG.slice(0, 2) + exif + COLOUR_JPEG.slice(2));
    expect(await pictureSent(photo, "photo.jpg")).toEqual([TURNED_CLOCKWISE]);
  });

  test("in WebP reaches the model as it is", async () => {
    const webp = `RIFF${fromHex("16000000")}WEBPVP8L${fromHex("09000000 2f0fc001 00 888888 08 00")}`;
    expect((await upload("shot.webp", latin1(webp))).images.map(binary)).toEqual([webp]);
  });

  const png = (size: string) => fromHex(`89504e470d0a1a0a 0000000d 49484452 ${size} 0800000000 00000000`);
  test.each([
    ["cut.jpg", COLOUR_JPEG.slice(0, 60), "damaged_file"],
    ["cut.png", png("00000010 00000008"), "damaged_file"],
    ["vast.png", png("00010000 00010000") + fromHex("00000000 49454e44 ae426082"), "too_large"],
    ["big.tif", `II+\0\x08\0\0\0${"\xfe".repeat(900)}`, "unsupported_format"],
    ["moving.gif", "GIF89a\x10\0\x08\0\0\0\0;", "unsupported_format"],
  ])("%s is refused with its cause", async (name, content, errorCode) => {
    expect(await upload(name, latin1(content))).toMatchObject({
      document: { status: "failed", errorCode },
      images: [],
    });
  });
});

describe("a TIFF file", () => {
  /** Each page is one strip, with its tags other than the size and place of that. */
  function tiff(...pages: [strip: string, tags: Record<number, number>][]) {
    const hex = (value: number, digits: number) => value.toString(16).padStart(digits, "0");
    let file = "MM\0*";
    for (const [strip, own] of pages) {
      const tags = Object.entries({ 256: 16, 257: 8, 273: file.length + 4, 279: strip.length, ...own });
      const entries = tags.map(([tag, value]) => `${hex(Number(tag), 4)} 0004 00000001 ${hex(value, 8)}`);
      file += fromHex(hex(file.length + 4 + strip.length, 8)) + strip + fromHex(hex(tags.length, 4) + entries.join(""));
    }
    return latin1(`${file}\0\0\0\0`);
  }
  const TWO_PAGES = tiff([FAX, { 259: 4, 262: 1 }], ["\xff\0".repeat(8), { 262: 0, 274: 6 }]);

  test("has a page for each image", async () => {
    expect(await pictureSent(TWO_PAGES, "fax.tif")).toEqual([UPRIGHT, TURNED_CLOCKWISE]);
  });

  test("may have transparency, or 16 bits to a sample", async () => {
    const rows = (left: string, right: string) => fromHex((left.repeat(8) + right.repeat(8)).repeat(8));
    const file = tiff(
      [rows("000000ff", "00000000"), { 258: 8, 262: 2, 277: 4, 338: 2 }],
      [rows("ffff", "0000"), { 258: 16, 262: 1 }],
    );
    expect(await pictureSent(file, "saved.tif")).toEqual([UPRIGHT, Array(8).fill("........########")]);
  });

  test("of a kind that can't be read says what to do", async () => {
    const { document } = await upload("planes.tif", tiff(["\0".repeat(384), { 258: 8, 262: 2, 277: 3, 284: 2 }]));
    expect(document).toMatchObject({ status: "failed", error: expect.stringContaining("Save it as PNG") });
  });

  test("that is mutated is read or refused with a reason", async () => {
    const carrel = startCarrel({ VISION_MODEL: VISION_MODEL.name });
    carrel.ollama.models.push(VISION_MODEL);
    const edits = fc.array(fc.tuple(fc.integer({ min: 4, max: TWO_PAGES.length - 1 }), fc.nat(255)), {
      minLength: 1,
      maxLength: 4,
    });
    const files = (await fc.sample(edits, { seed: 4, numRuns: 25 })).map((changes, run) => [
      `${run}.tif`,
      changes.reduce((bytes, [at, value]) => bytes.with(at, value), TWO_PAGES),
    ]);
    const documents = await carrel.uploadAll(Object.fromEntries(files));
    expect(documents).toHaveLength(files.length);
    for (const { status, errorCode } of documents) {
      expect(errorCode ?? status).toMatch(/^(ready|damaged_file|no_text|scan_unread)$/);
    }
  });
});
