import { env } from "cloudflare:workers";
import { expect, test } from "vitest";
import { eventually, startCarrel } from "../../support/carrel.ts";

const JSON_TYPE = { "Content-Type": "application/json" };
const nested = (depth: number) => `${'{"a":'.repeat(depth)}1${"}".repeat(depth)}`;
const outcome = async (response: Response) => [response.status, (await response.json()).code];

test("a body past its limit is refused without being read to its end", async () => {
  const carrel = startCarrel();
  const endless = () => new ReadableStream({ pull: (output) => output.enqueue(new Uint8Array(65_536).fill(32)) });
  const declared = { "Content-Type": "multipart/form-data; boundary=x", "Content-Length": "100000001" };
  expect(
    await outcome(await carrel.fetch("/api/documents", { method: "POST", body: endless(), headers: declared })),
  ).toEqual([413, "body_too_large"]);
  expect(
    await outcome(await carrel.fetch("/api/search", { method: "POST", body: endless(), headers: JSON_TYPE })),
  ).toEqual([413, "body_too_large"]);
});

test("deep nesting is refused, in a body and in a form's field, but brackets in a string are text", async () => {
  const carrel = startCarrel();
  const body = `{"documents":[{"path":"a","content":"x","metadata":${nested(50_000)}}]}`;
  expect(await outcome(await carrel.fetch("/api/documents", { method: "POST", body, headers: JSON_TYPE }))).toEqual([
    400,
    "too_deep",
  ]);
  expect(await outcome(await carrel.sendFile("a.txt", "Text.", { metadata: nested(50_000) }))).toEqual([
    400,
    "invalid_request",
  ]);
  expect((await carrel.search(`"\\${"[{".repeat(100)}`)).results).toEqual([]);
});

test("generations past the bound get 429, until one ends", async () => {
  const carrel = startCarrel({ MAX_GENERATIONS: "2" });
  await carrel.add({ a: "Otters hold hands." });
  carrel.ollama.reply = ["They", { hang: true }];
  const ask = (signal?) => carrel.send("POST", "/api/chat_stream", { query: "Do otters hold hands?" }, { signal });
  const clients = [new AbortController(), new AbortController()];
  for (const { signal } of clients) void (await ask(signal)).bytes().catch(() => {});
  const refused = await ask();
  expect([...(await outcome(refused)), refused.headers.get("Retry-After")]).toEqual([
    429,
    "too_many_generations",
    "10",
  ]);
  for (const client of clients) client.abort();
  carrel.ollama.reply = ["They do [1]."];
  await eventually(async () => expect((await carrel.chat("Do otters hold hands?")).mode).toBe("generated"));
});

test("an unforeseen error shows a request id, and no stack or detail", async () => {
  const carrel = startCarrel();
  await carrel.get("/api/health");
  await env.DB.prepare("DROP TABLE chunks").run();
  const response = await carrel.fetch("/api/documents");
  const { error, code } = await response.json();
  expect([response.status, code]).toEqual([500, "internal_error"]);
  expect(error).toContain(response.headers.get("X-Request-Id"));
  expect(error).not.toMatch(/chunks|SQLITE|\.ts/);
});
