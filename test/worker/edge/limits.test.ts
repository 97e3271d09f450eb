import { env } from "cloudflare:workers";
import { expect, test } from "vitest";
import { startCarrel } from "../../support/carrel.ts";
import { EDGE_LIMITS, EdgeMeter } from "../../support/edge-meter.ts";
import { CHAT_MODEL, EMBEDDER } from "../../support/ollama.ts";
import { makePdf } from "../../support/pdf.ts";

const LARGEST_ROW_BYTES = 2_000_000;
const numbered = (count: number, text: (n: number) => string) => Array.from({ length: count }, (_, n) => text(n));

// Each input is large enough to pass a limit if it were handled a row at a time, or in one value.
test("a large library stays within the edge's limits, from upload to deletion", { timeout: 300_000 }, async () => {
  const meter = new EdgeMeter();
  const database = env.DB;
  const carrel = startCarrel(meter.bindings);
  const send = carrel.fetch.bind(carrel);
  carrel.fetch = (...args) => meter.invocation(() => send(...args));
  carrel.ollama.models = [
    { ...EMBEDDER, dimensions: 8 },
    { ...EMBEDDER, name: "other:latest", dimensions: 8 },
    CHAT_MODEL,
  ];
  carrel.ollama.intercept = ({ path, body }) => {
    meter.count("subrequests");
    return path === "/api/embed"
      ? Response.json({ embeddings: body.input.map(({ length }) => [length % 7, 1, 2, 3, 4, 5, 6, 7]) })
      : undefined;
  };

  const notes = numbered(1000, (n) => `Note ${n}. ${"Паром уходит в девять часов утра. ".repeat(40)}`);
  const form = new FormData();
  for (const [n, text] of numbered(200, (n) => `File ${n} is about ferries.`).entries())
    form.append("file", new File([text], `file-${n}.txt`));
  const documents = [
    ...(await carrel.add(Object.fromEntries(notes.map((text, n) => [`note-${n}`, text])))),
    ...(await (await carrel.fetch("/api/documents?wait=true", { method: "POST", body: form })).json()).documents,
    await carrel.upload(
      "long.txt",
      numbered(3000, (n) => `第${n}段。${"渡轮早上九点离开港口。".repeat(22)}`).join("\n\n"),
    ),
    await carrel.upload("long.pdf", await makePdf(numbered(1100, (n) => `Crate ${"abcdefg"[n % 7]}${n} was weighed.`))),
  ];
  expect(new Set(documents.map(({ status }) => status))).toEqual(new Set(["ready"]));

  const documentIds = documents.map(({ id }) => id);
  expect((await carrel.search("паром", { k: 100, filter: { documentIds } })).results.length).toBeGreaterThan(0);
  expect((await carrel.chat("When was crate 5 weighed?", { k: 100, refuse: false })).sources.length).toBeGreaterThan(0);
  expect((await carrel.text(documents.at(-2))).length).toBeGreaterThan(700_000);
  for (let cursor = ""; cursor !== null; ) {
    const text = new TextDecoder().decode(
      await (await carrel.fetch(`/api/export?cursor=${encodeURIComponent(cursor)}`)).bytes(),
    );
    ({ cursor } = JSON.parse(text.trimEnd().split("\n").at(-1)));
    expect(cursor).toBeDefined();
  }
  await carrel.patch("/api/collections/default", { embeddingModel: "other" });
  await carrel.settled();

  const tables = await database
    .prepare("SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT GLOB '_cf_*'")
    .all();
  for (const { name } of tables.results) {
    const columns = (await database.prepare(`PRAGMA table_info(${name})`).all()).results;
    const size = columns.map((column) => `coalesce(length(CAST("${column.name}" AS BLOB)), 0)`).join(" + ");
    expect(
      await database.prepare(`SELECT coalesce(max(${size}), 0) AS bytes FROM ${name}`).first("bytes"),
      name,
    ).toBeLessThan(LARGEST_ROW_BYTES);
  }

  await carrel.post("/api/documents/delete", { ids: documentIds.slice(0, 1000) });
  expect((await carrel.send("DELETE", "/api/collections/default")).status).toBe(204);
  for (const [name, limit] of Object.entries(EDGE_LIMITS)) {
    expect(meter.peak[name], name).toBeGreaterThan(0);
    expect(meter.peak[name], name).toBeLessThanOrEqual(limit);
  }
});
