import * as fc from "fast-check";
import { Deflate, strToU8 } from "fflate";
import { expect, test } from "vitest";
import { startCarrel } from "../../support/carrel.ts";
import { docx, docxFiles, p, part, sheetData, xlsxFiles, zip } from "../../support/office.ts";
import { read, refusal } from "./read.ts";
import { ARCHIVES, MARKUP, OLD } from "./samples.ts";

const MB = 1024 * 1024;

/** A Word file whose one part unpacks to a gigabyte, and whose headers state `declared` bytes. */
function bomb(declared: number) {
  const deflated = (text: string) => {
    const pieces: Uint8Array[] = [];
    const stream = new Deflate((piece) => pieces.push(piece));
    stream.push(strToU8(text));
    stream.flush(true);
    return Uint8Array.from(pieces.flatMap((piece) => [...piece]));
  };
  const [start, megabyte] = [
    deflated("<w:document><w:body>"),
    deflated(
      p("Again")
        .padEnd(128)
        .repeat(MB / 128),
    ),
  ];
  const data = new Uint8Array(start.length + 1024 * megabyte.length + 2);
  data.set(start);
  for (let count = 0; count < 1024; count++) data.set(megabyte, start.length + count * megabyte.length);
  data.set([3, 0], data.length - 2);

  const archive = zip({ "word/document.xml": data }, 0);
  const view = new DataView(archive.buffer);
  const directory = view.getUint32(archive.length - 6, true);
  for (const header of [0, directory + 2]) {
    view.setUint16(header + 8, 8, true);
    view.setUint32(header + 22, declared, true);
  }
  return archive;
}

test("an archive that unpacks to a gigabyte is refused by its headers", async () => {
  expect(await refusal(bomb(1024 * MB))).toMatch(/^too_large: .*unpacks to 1,024 MB/);
});

test.each([1000, 60 * MB])("and is stopped when its headers claim %i bytes", async (declared) => {
  expect(await refusal(bomb(declared))).toMatch(/^too_large: .*more than it declares/);
});

test("one string cannot be multiplied into more text than the limit", async () => {
  const strings = { "sharedStrings.xml": part("sst", `<si><t>${"word ".repeat(6000)}</t></si>`) };
  const row = new Array(16_000).fill('<c t="s"><v>0</v></c>');
  expect(await refusal(zip(xlsxFiles({ S: sheetData([row]) }, strings)))).toMatch(/^too_large/);
});

const nested = (depth: number) =>
  docx("<w:tbl><w:tr><w:tc>".repeat(depth) + p("Core") + "</w:tc></w:tr></w:tbl>".repeat(depth));

test("tables nested 300 deep are read", async () => {
  expect((await read(nested(300))).text).toBe("Core");
});

test("nesting past the limit is refused before it can overflow the stack", async () => {
  expect(await refusal(nested(50_000))).toMatch(/nested more than 1000 levels/);
});

test("an intricate drawing, a broken chart and broken properties don't cost the document its text", async () => {
  const drawings = `<w:r><a:custGeom>${"<a:pt/>".repeat(250_000)}</a:custGeom><c:chart r:id="chart.xml"/></w:r>`;
  const files = docxFiles(p(drawings) + p("Map"), { "chart.xml": "<c:chartSpace>", "styles.xml": "" });
  const { text, document } = await read(zip({ ...files, "docProps/core.xml": "<core" }));
  expect([text, document.warnings]).toEqual(["Map", [expect.stringMatching(/chart.*not read/)]]);
});

test("entities are never expanded", async () => {
  const laughs = '<!DOCTYPE d [<!ENTITY a "ha ha"><!ENTITY b "&a;&a;&a;">]>';
  const file = zip({ "word/document.xml": `${laughs}<w:document><w:body>${p("Said &b;")}</w:body></w:document>` });
  expect((await read(file)).text).toBe("Said &b;");
});

const ODD_NUMBERS = ["-1", "0", "999999999", "1e99", "x", ""];
const edit = fc.record({ kind: fc.nat(3), at: fc.nat(), length: fc.nat(40), odd: fc.constantFrom(...ODD_NUMBERS) });
type Edit = typeof edit extends fc.Arbitrary<infer T> ? T : never;

/** Drops a stretch, doubles it, cuts the rest off, or makes one attribute's number absurd. */
function editText(text: string, { kind, at, length, odd }: Edit) {
  const [start, end] = [at % text.length, (at % text.length) + length];
  if (kind === 0) return text.slice(0, start) + text.slice(end);
  if (kind === 1) return text.slice(0, end) + text.slice(start);
  if (kind === 2) return text.slice(0, start);
  let skipped = at % (text.match(/"\d+"/g)?.length ?? 1);
  return text.replace(/"\d+"/g, (number) => (skipped-- === 0 ? `"${odd}"` : number));
}

/** Changes to the packed bytes test the zip reader. Changes inside a part get past its checksum. */
function mutants(format: string, change: Edit) {
  const [files, old] = [ARCHIVES[format], OLD[format]];
  if (old) {
    // Most of such a file is padding, so the change goes to a byte that is in use.
    const used = [...old.keys()].filter((at) => old[at] % 0xff > 0).slice(0, -1);
    return [old.with(used[change.at % used.length], change.length), old.with(used[change.at % used.length] + 1, 0x7f)];
  }
  if (!files) return [editText(MARKUP[format], change)];
  const packed = zip(files);
  packed[packed.length - 1 - (change.at % packed.length)] ^= change.length + 1;
  const names = Object.keys(files);
  const name = names[change.length % names.length];
  return [packed, zip({ ...files, [name]: editText(String(files[name]), change) })];
}

test.each(Object.keys({ ...ARCHIVES, ...MARKUP, ...OLD }))("mutated %s files are read or explained", async (format) => {
  const files = (await fc.sample(edit, { seed: 4, numRuns: 20 })).flatMap((change) => mutants(format, change));
  const named = files.map((file, index) => [`${index}.${format}`, file]);
  const documents = await startCarrel().uploadAll(Object.fromEntries(named));
  expect(documents).toHaveLength(files.length);
  for (const { status, error } of documents) {
    expect(status).toMatch(/ready|failed/);
    // The explanation of last resort, which means that a reader threw something unforeseen.
    expect(error ?? "").not.toMatch(/built in a way/);
  }
});
