import { zlibSync } from "fflate";
import { describe, expect, test } from "vitest";
import { binary, buildPdf, latin1, makePdf, stream, textAt } from "../../support/pdf.ts";
import { COLOUR_JPEG, FAX, fromHex, pictureSent, TURNED_CLOCKWISE, UPRIGHT, upload } from "./pictures.ts";

const GREY_JPEG = atob(
  "/9j/4AAQSkZJRgABAQAAAQABAAD/2wBDAAIBAQEBAQIBAQECAgICAgQDAgICAgUEBAMEBgUGBgYFBgYGBwkIBgcJBwYGCAsICQoKCgoKBggLDAsKDAkKCgr/wAALCAAIABABAREA/8QAFAABAAAAAAAAAAAAAAAAAAAACv/EABQQAQAAAAAAAAAAAAAAAAAAAAD/2gAIAQEAAD8AP+f4/9k=",
);
const JPEG_2000 = atob(
  "/0//UQApAAAAAAAQAAAACAAAAAAAAAAAAAAAEAAAAAgAAAAAAAAAAAABBwEB/1IADAAAAAEAAAQEAAH/XAAEQED/ZAAFAAF4/5AACgAAAAAAZAAB/5PfgpgRUFMZCqxczXPC5gAAYSEoGgAAAAAwjWH2P0U4R9ymiPuU0R9ymiPuU0R9ymiPuU0R9ymiPuU0R9ymiPuU0R9ymiPuU0R9ymiPuU0R9ymiPuU0R//Z",
);
/** A page's description, and then a region coded as a fax is. In JBIG2, 1 is black. */
const JBIG2 =
  fromHex("00000000 30 00 01 00000013 00000010 00000008 00000000 00000000 00 0000") +
  fromHex("00000001 26 00 01 00000019 00000010 00000008 00000000 00000000 00 01") +
  FAX;
const halves = (left: string, right: string) => (left + right).repeat(8);
const GREYS = halves("\0".repeat(8), "\xff".repeat(8));

const GREY = "/ColorSpace /DeviceGray /BitsPerComponent 8";
const RGB = "/ColorSpace /DeviceRGB /BitsPerComponent 8";
const ONE_BIT = "/ColorSpace /DeviceGray /BitsPerComponent 1";
const FULL_PAGE = "q 612 0 0 792 0 0 cm /Im Do Q\n";

function scanned(data: string, entries: string, page: Parameters<typeof buildPdf>[0]["pages"][0] = FULL_PAGE) {
  const image = (data: string, entries: string) => stream(data, `/Subtype /Image /Width 16 /Height 8 ${entries}`);
  const leftOpaque = image(halves("\xff".repeat(8), "\0".repeat(8)), GREY);
  return buildPdf({ pages: [page], xObjects: "/Im 10 0 R", objects: [image(data, entries), leftOpaque] });
}

describe("a scanned page", () => {
  test.each([
    ["one bit", halves("\0", "\xff"), ONE_BIT],
    ["one bit, inverted", halves("\xff", "\0"), `${ONE_BIT} /Decode [1 0]`],
    ["a stencil mask", halves("\0", "\xff"), "/ImageMask true"],
    ["grey", GREYS, GREY],
    ["RGB", halves("\0\0\x80".repeat(8), "\xff".repeat(24)), RGB],
    ["a palette", halves("\xff", "\0"), "/ColorSpace [/Indexed /DeviceRGB 1 <ffffff000000>] /BitsPerComponent 1"],
    ["CCITT", FAX, `${ONE_BIT} /Filter /CCITTFaxDecode /DecodeParms << /K -1 /Columns 16 /Rows 8 /BlackIs1 true >>`],
    ["JBIG2", JBIG2, `${ONE_BIT} /Filter /JBIG2Decode /Decode [1 0]`],
    ["grey JPEG", GREY_JPEG, `${GREY} /Filter /DCTDecode`],
    ["JPEG 2000", JPEG_2000, `${GREY} /Filter /JPXDecode`],
  ])("in %s reaches the model with its pixels", async (_, data, entries) => {
    expect(await pictureSent(scanned(data, entries))).toEqual([UPRIGHT]);
  });

  test("in colour JPEG reaches the model as it is", async () => {
    const { images } = await upload("scan.pdf", scanned(COLOUR_JPEG, `${RGB} /Filter /DCTDecode`));
    expect(images.map(binary)).toEqual([COLOUR_JPEG]);
  });

  const TWO_BY_ONE = "q 600 0 0 300 0 0 cm /Im Do Q\n";

  test("is white where it is transparent", async () => {
    expect(await pictureSent(scanned("\0".repeat(128), `${GREY} /SMask 11 0 R`, TWO_BY_ONE))).toEqual([UPRIGHT]);
  });

  test.each([
    [GREYS, GREY],
    [COLOUR_JPEG, `${RGB} /Filter /DCTDecode`],
  ])("is turned as the page is shown (%#)", async (data, entries) => {
    const page = { content: TWO_BY_ONE, entries: "/Rotate 90" };
    expect(await pictureSent(scanned(data, entries, page))).toEqual([TURNED_CLOCKWISE]);
  });

  test("in strips is put together", async () => {
    const mirroredOnTop = "q -600 0 0 300 600 300 cm /Im Do Q";
    expect(await pictureSent(scanned(GREYS, GREY, TWO_BY_ONE + mirroredOnTop))).toEqual([
      [...Array(8).fill("........########"), ...UPRIGHT],
    ]);
  });

  test("is scaled down if it is huge", async () => {
    const rows = new Uint8Array(3200 * 3200).map((_, at) => (at % 3200 < 1600 ? 0 : 255));
    const image = stream(
      binary(zlibSync(rows)),
      `/Subtype /Image /Width 3200 /Height 3200 ${GREY} /Filter /FlateDecode`,
    );
    const pages = ["q 600 0 0 600 0 0 cm /Im Do Q"];
    const [sent] = await pictureSent(buildPdf({ pages, xObjects: "/Im 10 0 R", objects: [image] }));
    expect([sent.length, ...new Set(sent)]).toEqual([2000, "#".repeat(1000) + ".".repeat(1000)]);
  });

  test("is refused, undecoded, if it claims more pixels than the limit", async () => {
    const bytes = latin1(binary(scanned(GREYS, GREY)).replace("/Width 16 /Height 8", "/Width 90000 /Height 90000"));
    const { document, images } = await upload("scan.pdf", bytes);
    expect(document).toMatchObject({ status: "failed", error: expect.stringContaining("megapixels") });
    expect(images).toEqual([]);
  });

  test("keeps the text that was stamped on it", async () => {
    const { carrel, document } = await upload(
      "scan.pdf",
      scanned(GREYS, GREY, FULL_PAGE + textAt(72, 300, "Received")),
    );
    expect(await carrel.text(document)).toBe("Received\n\nWords in the picture.\n\n");
  });

  test.each([
    ["a blank page", makePdf(["", "Text."])],
    ["a white image", scanned("\xff".repeat(128), GREY)],
    ["an illustration", scanned(GREYS, GREY, `q 200 0 0 100 72 300 cm /Im Do Q ${textAt(72, 510, "A buoy.")}`)],
    [
      "a scan with a text layer",
      scanned(GREYS, GREY, FULL_PAGE + textAt(9, 99, "Found by the scanner. ".repeat(9), 5)),
    ],
  ])("is not %s", async (_, bytes) => expect((await upload("page.pdf", bytes)).images).toEqual([]));
});
