import { env } from "cloudflare:workers";
import * as fc from "fast-check";
import { expect, test, vi } from "vitest";
import { sha256 } from "../../../src/hash.ts";
import { END_OF_PART, splitParts } from "../../../src/http/body/parts.ts";
import { startCarrel } from "../../support/carrel.ts";

const objects = async () => (await env.FILES.list()).objects.map(({ key }) => key.split("/")[0]);

/** Not text, so that reading it ends at once. It is full of what nearly is a boundary. */
function noise(size: number, seed: number) {
  const pattern = new TextEncoder().encode(`\0\x01\x02\x03${seed}\r\n--\0\r\n--edg\n\x04\x05\r`);
  const bytes = new Uint8Array(size);
  bytes.set(pattern);
  for (let filled = pattern.length; filled < size; filled *= 2) bytes.copyWithin(filled, 0, filled);
  return bytes;
}

const field = (name: string, content: string | Uint8Array, fileName?: string) => [
  `--edge\r\nContent-Disposition: form-data; name="${name}"${fileName ? `; filename="${fileName}"` : ""}\r\n\r\n`,
  content,
  "\r\n",
];

const form = (parts: (string | Uint8Array)[]) => ({
  method: "POST",
  headers: { "Content-Type": "multipart/form-data; boundary=edge" },
  body: new Blob(parts).stream(),
});

test.each([{}, { "Content-Length": "99999999" }])(
  "a large form waits in R2, and each file arrives whole: %j",
  async (headers) => {
    const carrel = startCarrel();
    carrel.headers = headers;
    const files = { "Übersicht.bin": noise(9_000_001, 1), "b.bin": noise(6_200_000, 2), "c.bin": noise(2000, 3) };
    const parsed = vi.spyOn(Response.prototype, "formData");
    const parts = Object.entries(files).flatMap(([name, bytes]) => field("file", bytes, name));
    const response = await carrel.fetch(
      "/api/documents",
      form([...parts, ...field("collection", "big"), "--edge--\r\n"]),
    );
    const { documents } = await response.json();
    const held = (await parsed.mock.results[0].value).getAll("file").map(({ size }) => size);
    parsed.mockRestore();

    expect(held).toEqual([36, 36, 2000]);
    expect(documents.map(({ path, collection }) => [path, collection])).toEqual(
      Object.keys(files).map((name) => [name, "big"]),
    );
    for (const { id, path, bytes, sha256: stated } of documents) {
      const stored = await sha256(await (await carrel.fetch(`/api/documents/${id}/file`)).bytes());
      expect([bytes, stated, stored]).toEqual([files[path].length, await sha256(files[path]), stated]);
    }
    expect(await objects()).not.toContain("pieces");
  },
);

test.each([
  ["that is cut off", () => field("file", noise(7_000_000, 1), "a.bin"), 400],
  ["with a field too long to hold", () => [...field("title", noise(26_000_000, 1)), "--edge--"], 413],
])("a large form %s is refused, and leaves nothing", async (_, parts, status) => {
  const carrel = startCarrel();
  expect((await carrel.fetch("/api/documents", form(parts()))).status).toBe(status);
  expect(await objects()).toEqual([]);
});

test("a form's parts don't depend on how its bytes arrive", async () => {
  const content = fc.array(fc.constantFrom("a", "\r", "\n", "-", "\r\n--", "--b")).map((bits) => bits.join(""));
  const contents = fc.array(content.filter((text) => !text.includes("\n--bb")));
  const property = fc.asyncProperty(contents, fc.integer({ min: 1, max: 20 }), async (texts, size) => {
    const parts = [...texts.map((text, n) => `${n > 0 ? "\r\n" : ""}--bb\r\nH\r\n\r\n.${text}`), "\r\n--bb--"];
    const bytes = new TextEncoder().encode(parts.join(""));
    async function* chunks() {
      for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
    }
    const found = [""];
    for await (const piece of splitParts(chunks(), "bb")) {
      if (piece === END_OF_PART) found.push("");
      else found[found.length - 1] += new TextDecoder().decode(piece);
    }
    expect(found.filter(Boolean)).toEqual(parts);
  });
  await fc.assert(property, { seed: 1 });
});

test("small UTF-8 files cost no object in R2, and download as they were sent", async () => {
  const carrel = startCarrel();
  const sent = { "a.md": "\ufeff# Fähre\r\n\r\nSie fährt um neun.\0", "b.csv": "crate,kg\r\n7,12\r\n" };
  for (const [name, text] of Object.entries(sent)) {
    const { id, status } = await carrel.upload(name, text);
    expect(status).toBe("ready");
    expect(await (await carrel.fetch(`/api/documents/${id}/file`)).bytes()).toEqual(new TextEncoder().encode(text));
  }
  expect(await objects()).toEqual([]);
  await carrel.upload(
    "c.txt",
    Uint8Array.from("Die Fähre fährt um neun.", (letter) => letter.charCodeAt(0)),
  );
  expect(await objects()).toEqual(["originals"]);
});
