import { env } from "cloudflare:workers";
import { expect, test } from "vitest";
import { revisionOf } from "../../../src/chunk-id.ts";
import { locate } from "../../../src/ingest/rereading/locate.ts";
import { type Carrel, eventually, startCarrel } from "../../support/carrel.ts";
import { pptxFiles, shape, zip } from "../../support/office.ts";
import { makePdf } from "../../support/pdf.ts";

const filler = (topic: string) => `${`The ${topic} is kept in the cellar and checked each spring. `.repeat(15)}`.trim();
const lease = (opening: string, term: string) =>
  [
    opening,
    filler("pump"),
    `${filler("meter")}\n\nThe notice for the garage is ${term} months, in writing.`,
    filler("fuse"),
  ].join("\n\n");
const OLD = lease("Lease", "112");
const NEW = lease(`Lease\n\n${filler("bicycle")}`, "1-12");

/** Makes the library one that an older reader left, which misread each of `originals` as what is stored now. */
async function age(carrel: Carrel, originals: Record<string, string | Uint8Array> = {}) {
  for (const [path, content] of Object.entries(originals)) {
    const key = `originals/${path}`;
    const { size } = await env.FILES.put(key, content);
    const sql =
      "UPDATE revisions SET original = ?, bytes = ? WHERE document_id = (SELECT id FROM documents WHERE path = ?)";
    await env.DB.prepare(sql).bind(key, size, path).run();
  }
  await env.DB.exec("UPDATE revisions SET reader = 1");
  await carrel.restart();
  await carrel.get("/api/health");
}

const count = (condition: string) =>
  env.DB.prepare(`SELECT count(*) AS n FROM revisions WHERE ${condition}`).first<number>("n");
const caughtUp = () =>
  eventually(async () => {
    expect(await count("reader = 1 OR replaces IS NOT NULL OR state = 'retired'")).toBe(0);
    expect(await env.DB.prepare("SELECT 1 FROM turn_passages WHERE is_adrift").first()).toBeNull();
  });

test("the old text answers until the new is embedded, only changed chunks are, and citations follow", async () => {
  const carrel = startCarrel();
  const document = await carrel.upload("lease.txt", OLD);
  carrel.ollama.reply = ["The notice for the garage is 112 months [1]."];
  const { conversationId, ...asked } = await carrel.chat("What is the notice for the garage?");
  expect(asked.citations[0].quote).toContain("112 months");

  carrel.ollama.down = true;
  await age(carrel, { "lease.txt": NEW });
  await eventually(async () =>
    expect(await count("replaces IS NOT NULL AND published = chunks AND chunks > 0")).toBe(1),
  );
  expect(await carrel.get(`/api/documents/${document.id}`)).toMatchObject({ status: "ready", warnings: [] });
  expect(await carrel.get("/api/status")).toMatchObject({ pending: 0, chunks: document.chunks });
  expect(await carrel.text(document)).toBe(OLD);
  expect((await carrel.search("bicycle", { mode: "keyword" })).results).toEqual([]);

  const before = carrel.ollama.embedded.length;
  carrel.ollama.down = false;
  await carrel.get("/api/status");
  const statuses = new Set();
  await eventually(async () => {
    statuses.add((await carrel.get(`/api/documents/${document.id}`)).status);
    expect(await carrel.text(document)).toBe(NEW);
  });
  await caughtUp();
  expect([...statuses]).toEqual(["ready"]);
  expect(carrel.ollama.embedded.slice(before).join()).toMatch(/1-12/);
  expect(carrel.ollama.embedded.slice(before).join()).not.toMatch(/meter/);

  const [{ citations, sources }] = (await carrel.get(`/api/conversations/${conversationId}`)).turns;
  const [{ quote, quoteStart, quoteEnd, source }] = citations;
  expect(quote).toBe(asked.citations[0].quote.replace("112", "1-12"));
  expect(NEW.slice(quoteStart, quoteEnd)).toBe(quote);
  for (const { start, end, text } of sources) expect(NEW.slice(start, end)).toBe(text);
  const [found] = (await carrel.search("garage", { mode: "keyword" })).results;
  expect(revisionOf(Number(sources[source - 1].id))).toBe(revisionOf(Number(found.id)));
});

test("with no embedder, a refused file is read, a failed reading changes nothing, and neither does an equal one", async () => {
  const carrel = startCarrel();
  carrel.ollama.down = true;
  const refused = await carrel.upload("refused.txt", "");
  const changed = await carrel.upload("changed.txt", "The rent is 112 euros.");
  const kept = [
    await carrel.upload("broken.pdf", makePdf(["The boiler is in the attic."])),
    await carrel.upload("same.md", "# Keys\n\nThe spare key is with Ada."),
  ];
  const passages = async () =>
    (await carrel.search("boiler key", { mode: "keyword" })).results.map(({ id }) => id).sort();
  const before = await passages();
  await age(carrel, {
    "refused.txt": "The gate opens at six.",
    "changed.txt": "The rent is 1-12 euros.",
    "broken.pdf": "%PDF-1.7",
  });
  await caughtUp();

  expect(await carrel.text(refused)).toBe("The gate opens at six.");
  expect(await carrel.text(changed)).toBe("The rent is 1-12 euros.");
  expect(await carrel.get(`/api/documents/${changed.id}`)).toMatchObject({
    status: "waiting",
    uploadedAt: changed.uploadedAt,
  });
  for (const { id, status, chunks } of kept)
    expect(await carrel.get(`/api/documents/${id}`)).toMatchObject({ status, chunks, error: null });
  expect([before.length, await passages()]).toEqual([2, before]);
});

test("a mail and a zip that was refused gain their members, and one that is deleted stays so", async () => {
  const carrel = startCarrel();
  const mail = (more: string) =>
    `From: a@example.org\nContent-Type: multipart/mixed; boundary=b\n\n--b\n\nEnclosed.\n${more}--b--\n`;
  await carrel.upload("m.eml", mail(""));
  await carrel.upload("box.zip", "");
  await age(carrel, {
    "m.eml": mail("--b\nContent-Disposition: attachment; filename=a.txt\n\nOtters.\n"),
    "box.zip": zip({ "b.txt": "Herons." }),
  });
  await caughtUp();
  await carrel.settled();
  const { documents } = await carrel.get("/api/documents?status=ready");
  expect(documents.map(({ path }) => path)).toEqual(["box.zip", "box.zip/b.txt", "m.eml", "m.eml/a.txt"]);
  await carrel.send("DELETE", `/api/documents/${documents[3].id}`);
  await age(carrel);
  await caughtUp();
  expect((await carrel.get("/api/documents?find=m.eml")).documents).toMatchObject([{ members: 0 }]);
});

test("a page that a vision model read is kept, and the others are read again", async () => {
  const carrel = startCarrel();
  const document = await carrel.upload("deed.pdf", makePdf(["Old first page.", "As the model saw it."]));
  await env.DB.exec("UPDATE sections SET ocr = 1 WHERE page = 2");
  await env.DB.exec(`UPDATE revisions SET warnings = '["Page 2: read by OCR with llava, which can make mistakes."]'`);
  await age(carrel, { "deed.pdf": makePdf(["New first page.", "As the reader sees it."]) });
  await caughtUp();
  expect(await carrel.text(document)).toBe("New first page.\n\nAs the model saw it.\n\n");
  expect((await carrel.get(`/api/documents/${document.id}`)).warnings).toEqual([
    "Page 2: read by OCR with llava, which can make mistakes.",
  ]);
});

test("an upload wins over a new reading that is under way, and a citation of an earlier upload stays as it was", async () => {
  const carrel = startCarrel();
  await carrel.upload("rent.txt", "The rent for the flat is 900 euros a month.");
  carrel.ollama.reply = ["The rent for the flat is 900 euros a month [1]."];
  const { conversationId, citations } = await carrel.chat("What is the rent for the flat?");
  await carrel.upload("rent.txt", "The rent for the flat is 950 euros a month.");
  const other = await carrel.upload("other.txt", "The first version.");
  carrel.ollama.down = true;
  await age(carrel, { "rent.txt": "Rent\n\nThe rent for the flat is 950 euros a month.", "other.txt": "Read again." });
  await eventually(async () => expect(await count("replaces IS NOT NULL AND published > 0")).toBe(2));
  carrel.ollama.down = false;
  await carrel.upload("other.txt", "The second version.");
  await caughtUp();
  expect(await carrel.text(other)).toBe("The second version.");
  expect((await carrel.get(`/api/conversations/${conversationId}`)).turns[0].citations).toEqual(citations);
});

test.each([
  ["the nearer of two", "Yes. No. Yes. No.", "Yes.", 8, "Yes.", 9],
  [
    "a mended hyphen",
    "See: the water heater (new) works. Then",
    "the wa- ter heater (new) works.",
    0,
    "the water heater (new) works.",
    5,
  ],
  [
    "cells that gained their marks",
    "Item | 2023\nRevenue | 1,204 | 1,377\nCosts | 9",
    "Revenue 1,204 1,377",
    0,
    "Revenue | 1,204 | 1,377",
    12,
  ],
  [
    "a row that gained its label",
    "Head\nNorth region | Spring | Bicycles sold | 4,120 units\nEnd",
    "North region Bicycles sold 4,120 units",
    0,
    "North region | Spring | Bicycles sold | 4,120 units",
    5,
  ],
])("a quote is found as %s", (_, text, wanted, near, found, start) => {
  expect(locate(text, wanted, near)).toEqual({ start, end: start + found.length });
});

test("a quote that is gone is not found elsewhere", () => {
  expect(locate(filler("pump"), "The notice for the garage is checked in writing.", 0)).toBeUndefined();
});

test("slides are read again too, since their tables and pictures are read better", async () => {
  const carrel = startCarrel();
  const deck = (text: string) => zip(pptxFiles([shape("body", text)]));
  const document = await carrel.upload("talk.pptx", deck("As it was read."));
  await age(carrel, { "talk.pptx": deck("As it is read now.") });
  await caughtUp();
  expect(await carrel.text(document)).toContain("As it is read now.");
});
