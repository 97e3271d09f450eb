import { expect, test } from "vitest";
import { epubFiles, zip } from "../../support/office.ts";
import { blocks, FILLER, read, refusal } from "./read.ts";

const encrypted = (file: string) => ({
  "META-INF/encryption.xml": `<encryption><CipherData><CipherReference URI="${file}"/></CipherData></encryption>`,
});

test("chapters are read in spine order, with the book's properties", async () => {
  const metadata = "<dc:title>Voyage</dc:title><dc:creator>The crew</dc:creator><dc:date>1911</dc:date>";
  const chapters = { "z one.xhtml": "<script/><h1>Out</h1><p>We&nbsp;left.</p>", "a.xhtml": "<h1>Home</h1>" };
  const { document, text } = await read(zip(epubFiles(chapters, { metadata })));
  expect(text).toBe(blocks("Out", "We left.", "Home"));
  expect(document).toMatchObject({
    format: "epub",
    title: "Voyage",
    author: "The crew",
    date: "1911-01-01T00:00:00.000Z",
  });
});

const point = (target: string, title: string, inner = "") =>
  `<navPoint><navLabel><text>${title}</text></navLabel><content src="text/${target}"/>${inner}</navPoint>`;
const link = (target: string, title: string, inner = "") =>
  `<li><a href="text/${target}">${title}</a><ol>${inner}</ol></li>`;

test.each([
  ["navigation", link],
  ["ncx", point],
])("chapters without headings take them from the %s", async (kind, entry) => {
  const contents = entry("a.html", "Part One", entry("a.html#calm", "The Calm") + entry("b.html", "2. The Storm"));
  const chapters = {
    "a.html": `<p>${FILLER}</p><p id="calm">THE CALM</p><p>${FILLER} Becalmed.</p>`,
    "b.html": `<h1>2</h1><p>${FILLER}</p><h1>Night</h1><p>${FILLER} Lightning.</p>`,
  };
  const { find } = await read(zip(epubFiles(chapters, { [kind]: contents })));
  expect((await find("becalmed")).heading).toBe("Part One > THE CALM");
  expect((await find("lightning")).heading).toBe("Part One > 2. The Storm > Night");
});

test("a book with DRM says so", async () => {
  const book = zip({ ...epubFiles({ "a.html": "scrambled" }), ...encrypted("book/text/a.html") });
  expect(await refusal(book)).toMatch(/protected by DRM/);
});

test("scrambled fonts are not DRM, and a missing chapter is named", async () => {
  const { "book/text/b.html": _, ...files } = epubFiles({ "a.html": "<p>Here</p>", "b.html": "<p>Lost</p>" });
  const { document, text } = await read(zip({ ...files, ...encrypted("book/font.otf") }));
  expect(text).toBe("Here");
  expect(document.warnings).toEqual([expect.stringMatching(/missing.*b\.html/)]);
});
