import { expect, test } from "vitest";
import { startCarrel } from "../../support/carrel.ts";

const json = (body: string) => ({ method: "POST", body, headers: { "Content-Type": "application/json" } });
const form = (...fields: [string, string | File][]) => {
  const body = new FormData();
  for (const [name, value] of fields) body.append(name, value);
  return { method: "POST", body };
};
const file = (name: string, text = "Text.") => new File([text], name);

test.each([
  ["broken JSON", "/api/documents", json("{"), 400, "malformed"],
  ["no documents", "/api/documents", json('{"documents":[]}'), 400, "documents"],
  [
    "a number for content",
    "/api/documents",
    json('{"documents":[{"path":"a","content":1}]}'),
    400,
    "documents.0.content",
  ],
  [
    "a line end in a path",
    "/api/documents",
    json('{"documents":[{"path":"a\\nb","content":"x"}]}'),
    400,
    "control characters",
  ],
  ["another content type", "/api/documents", { method: "POST", body: "text" }, 415, "multipart/form-data"],
  [
    "a broken form",
    "/api/documents",
    { method: "POST", body: "--x\r\nnonsense", headers: { "Content-Type": "multipart/form-data; boundary=x" } },
    400,
    "malformed",
  ],
  ["no file", "/embed", form(["collection", "a"]), 400, "file"],
  ["a name in place of a file", "/api/documents", form(["file", "report.pdf"]), 400, "file=@"],
  [
    "one path for two files",
    "/api/documents",
    form(["file", file("a")], ["file", file("b")], ["path", "c"]),
    400,
    "one path for each",
  ],
  [
    "two files of one name",
    "/api/documents",
    form(["file", file("a", "1")], ["file", file("a", "2")]),
    400,
    "its own path",
  ],
  ["metadata that isn't JSON", "/api/documents", form(["file", file("a")], ["metadata", "year=1"]), 400, "metadata"],
  ["a made-up cursor", "/api/documents?cursor=%25", {}, 400, "cursor"],
  ["a limit of nought", "/api/documents?limit=0", {}, 400, "limit"],
  ["an unknown document", "/api/documents/nope", {}, 404, "no document"],
  ["an unknown route", "/api/nope", {}, 404, "/openapi.json"],
])("%s gets an error that names the cause", async (_, path, init, status, cause) => {
  const carrel = startCarrel();
  const response = await carrel.fetch(path, init);
  expect([response.status, await response.json()]).toEqual([
    status,
    { error: expect.stringContaining(cause), code: expect.stringMatching(/^[a-z_]+$/) },
  ]);
  expect((await carrel.get("/api/status")).documents).toBe(0);
});

test("one bad file doesn't hold up the others", async () => {
  const carrel = startCarrel();
  const files = [file("a.pdf", "%PDF-1.4 and nothing more"), file("b.txt", " \n"), file("c.txt")];
  const response = await carrel.fetch("/api/documents?wait=true", form(...files.map((value) => ["file", value])));
  const failed = { status: "failed", error: expect.stringMatching(/\w+ \w+/) };
  expect((await response.json()).documents).toMatchObject([failed, failed, { status: "ready" }]);
  expect(await carrel.get("/api/status")).toMatchObject({ documents: 3, pending: 0, failed: 2 });
});

test("/embed replies when the file is finished, waiting or unreadable", async () => {
  const carrel = startCarrel();
  const embed = async (name, text) => {
    const response = await carrel.sendFile(name, text, {}, "/embed");
    const { message, error } = await response.json();
    return [response.status, message ?? error];
  };
  expect(await embed("a.txt", "Text.")).toEqual([200, "File embedded successfully"]);
  expect(await embed("b.txt", "")).toEqual([422, expect.stringContaining("empty")]);
  carrel.ollama.down = true;
  expect(await embed("c.txt", "More.")).toEqual([
    200,
    expect.stringMatching(/waiting for Ollama\. Searchable by keyword.*can't be reached/),
  ]);
});

test("a listing pages through every document once, and can be narrowed", async () => {
  const carrel = startCarrel();
  const paths = ["100%.md", "a/b.md", "Straße.md", "zero.md", "日本語.md", "ОТЧЁТ.md"];
  await carrel.add(Object.fromEntries(paths.map((path) => [path, path === "zero.md" ? "" : "Text."])));
  const listed = async (query) => (await carrel.get(`/api/documents?${query}`)).documents.map(({ path }) => path);
  const seen = [];
  for (let cursor = ""; cursor !== null; ) {
    const page = await carrel.get(`/api/documents?limit=2&cursor=${cursor}`);
    seen.push(...page.documents.map(({ path }) => path));
    cursor = page.cursor;
  }
  expect(seen.sort()).toEqual(paths.sort());
  expect(await listed("find=%25")).toEqual(["100%.md"]);
  expect(await listed("find=STRA")).toEqual(["Straße.md"]);
  expect(await listed("find=отчёт")).toEqual(["ОТЧЁТ.md"]);
  expect(await listed("path=a/b.md")).toEqual(["a/b.md"]);
  expect(await listed("status=failed")).toEqual(["zero.md"]);
  expect(await listed("collection=unknown")).toEqual([]);
});

test("an original can't run in a browser, and its name stays text in the header", async () => {
  const carrel = startCarrel();
  const { id } = await carrel.upload("x.html", "<p>Hello<script>alert(1)</script>", { path: 'web/"Grüße"; x.html' });
  const { headers } = await carrel.fetch(`/api/documents/${id}/file`);
  expect(Object.fromEntries(headers)).toMatchObject({
    "content-type": "application/octet-stream",
    "content-security-policy": expect.stringContaining("sandbox"),
    "content-disposition": `attachment; filename="_Gr__e__ x.html"; filename*=UTF-8''%22Gr%C3%BC%C3%9Fe%22%3B%20x.html`,
  });
});

test("/openapi.json describes the contract's routes", async () => {
  const { openapi, paths } = await startCarrel().get("/openapi.json");
  expect(openapi).toBe("3.1.0");
  const contract = [
    "/api/health",
    "/api/status",
    "/api/documents",
    "/api/documents/{id}",
    "/api/documents/{id}/text",
    "/api/documents/{id}/file",
    "/api/search",
    "/api/chat",
    "/api/chat_stream",
    "/embed",
    "/query",
  ];
  expect(Object.keys(paths)).toEqual(expect.arrayContaining(contract));
  expect(Object.keys(paths["/api/documents"].post.requestBody.content)).toEqual([
    "multipart/form-data",
    "application/json",
  ]);
});

test("a wrong setting is named", async () => {
  const response = await startCarrel({ NUM_CTX: "lots" }).fetch("/api/status");
  expect(await response.json()).toEqual({ code: "bad_setting", error: expect.stringContaining("NUM_CTX") });
});
