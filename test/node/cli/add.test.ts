import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { MAX_FILE_BYTES } from "../../../src/api/documents.ts";
import { makePdf } from "../../support/pdf.ts";
import { runCarrel } from "../../support/process.ts";
import { folderWith, serveSite, sharedCarrel } from "./support.ts";

const carrel = sharedCarrel();

test("adds files and folders under telling paths, and waits for them", async () => {
  const cwd = folderWith({
    "lease.pdf": makePdf(["The rent is due monthly.", "The lease ends in June."]),
    "2023/summary.md": "Last year's summary.",
    "2024/summary.md": "This year's summary.",
    "notes/trips/oslo.txt": "We took the night train.",
    "notes/.secret.txt": "Hidden.",
    "notes/song.mp3": "ID3",
  });
  const { code, stdout } = await carrel.run(["add", "lease.pdf", "2023/summary.md", "2024/summary.md", "notes/"], {
    cwd,
  });
  expect(code).toBe(0);
  expect(stdout).toMatch(/ready +lease\.pdf +\(2 pages/);
  expect(stdout).toMatch(/skipped +notes\/song\.mp3.*\n4 ready, 1 skipped\n$/);
  expect((await carrel.documents()).map(({ path, status }) => `${path} ${status}`)).toEqual([
    "2023/summary.md ready",
    "2024/summary.md ready",
    "lease.pdf ready",
    "notes/trips/oslo.txt ready",
  ]);
});

test("a file that fails says why, holds up no other, and makes the exit code 1", async () => {
  const cwd = folderWith({ "good.txt": "A good file.", "broken.pdf": "%PDF-1.7 and no more", "huge.txt": "x" });
  truncateSync(join(cwd, "huge.txt"), MAX_FILE_BYTES + 1);
  const { code, stdout } = await carrel.run(["add", "broken.pdf", "huge.txt", "absent.txt", "good.txt", "--json"], {
    cwd,
  });
  const { documents, failed } = JSON.parse(stdout);
  expect(code).toBe(1);
  expect(documents).toMatchObject([{ status: "failed" }, { path: "good.txt", status: "ready" }]);
  expect(failed).toEqual([
    { path: "absent.txt", reason: expect.stringContaining("no such file") },
    { path: "huge.txt", reason: expect.stringContaining("64 MB") },
    { path: "broken.pdf", reason: documents[0].error },
  ]);
});

test("a path that the server refuses fails alone", async () => {
  const deep = Array(6).fill("d".repeat(200)).join("/");
  const cwd = folderWith({ "a.txt": "The first.", [`${"n".repeat(200)}.txt`]: "The second." });
  const { code, stdout } = await carrel.run(
    ["add", "a.txt", `${"n".repeat(200)}.txt`, "--prefix", deep.slice(0, 900)],
    { cwd },
  );
  expect([code, stdout]).toEqual([1, expect.stringContaining("1 ready, 1 failed")]);
});

test("fetches web addresses itself, without Carrel's token", async () => {
  const tokens: unknown[] = [];
  const site = await serveSite(({ url, headers }, response) => {
    tokens.push(headers.authorization);
    if (url === "/old") response.writeHead(302, { Location: "/guide" }).end();
    else if (url === "/guide")
      response.setHeader("Content-Type", "text/html").end("<h1>Guide</h1><p>Prune in <b>winter</b>.</p>");
    else if (url === "/ru.txt")
      response.setHeader("Content-Type", "text/plain; charset=koi8-r").end(Buffer.from([0xe4, 0xc1]));
    else response.writeHead(404).end();
  });
  const { host } = new URL(site);
  const { code, stdout } = await carrel.run(["add", `${site}/old#top`, `${site}/ru.txt`, `${site}/gone`]);
  expect([code, stdout]).toEqual([1, expect.stringMatching(/gone: .*404 Not Found/)]);
  expect(await carrel.text(`${host}/old.html`)).toContain("Prune in winter.");
  expect(await carrel.text(`${host}/ru.txt`)).toBe("Да");
  expect((await carrel.documents())[0].metadata).toEqual({ url: `${site}/old` });
  expect(new Set(tokens)).toEqual(new Set([undefined]));
});

test("names and text can't drive the terminal", async () => {
  const folder = folderWith({ "a\u001b[2Jb\nc.txt": "Walrus \u001b]0;title\u0007 \u009b31m tusks." });
  const outputs = [
    await carrel.run(["add", folder, "\u001b[1mabsent", "--title", "T\u202eitle"]),
    await carrel.run(["ls"]),
    await carrel.run(["ls", "--json"]),
    await carrel.run(["search", "walrus"]),
  ].map(({ output }) => output);
  expect(outputs.at(-1)).toMatch(/a\ufffd\[2Jb\ufffdc\.txt.*tusks/s);
  for (const output of outputs) expect(output).not.toMatch(/(?!\n)[\p{Cc}\u202e]/u);
});

test.runIf(process.platform === "linux")("reads a file whose name isn't UTF-8", async () => {
  const folder = folderWith({});
  writeFileSync(Buffer.from(`${folder}/caf\xe9.txt`, "latin1"), "An old disk's file.");
  await carrel.run(["sync", folder]);
  expect(await carrel.paths()).toEqual(["café.txt"]);
});

test("ls and rm find documents by path, folder and id", async () => {
  await carrel.run(["sync", folderWith({ "a.txt": "A.", "b.txt": "B.", "old/c.txt": "C.", "older/d.txt": "D." })]);
  expect((await carrel.run(["ls", "old"])).stdout).toMatch(/^ready .* old\/c\.txt\nready .* older\/d\.txt\n$/);
  const refused = await carrel.run(["rm", "old", "a.txt", "absent.txt"]);
  expect([refused.code, refused.stdout]).toEqual([
    1,
    expect.stringMatching(/deleted +a\.txt.*Add -r.*no such document/s),
  ]);
  const { documents } = await carrel.json(["ls"]);
  expect((await carrel.run(["rm", "-r", "old/", documents[0].id])).code).toBe(0);
  expect(await carrel.paths()).toEqual(["older/d.txt"]);
  expect((await carrel.run(["rm", "--all"])).code).toBe(0);
  expect(await carrel.paths()).toEqual([]);
});

test("a wrong token, a missing server and a stranger each get their remedy", async () => {
  const ls = async (env: Record<string, string>) => {
    const { code, stdout, stderr } = await carrel.run(["ls", "--json"], { env });
    expect([code, stderr.trim()]).toEqual([1, JSON.parse(stdout).error]);
    return stderr;
  };
  expect(await ls({ API_TOKEN: "wrong" })).toContain("API_TOKEN");
  expect(await ls({ CARREL_URL: await serveSite(({ socket }) => socket.destroy()) })).toContain("carrel serve");
  expect(await ls({ CARREL_URL: await serveSite((_, response) => response.end("<html>")) })).toContain(
    "as Carrel does",
  );
});

test("returns when documents are waiting for Ollama, and says so", async () => {
  carrel.ollama.down = true;
  const { code, stdout, stderr } = await carrel.run(["add", folderWith({ "a.txt": "Written while it sleeps." })]);
  expect([code, stdout]).toEqual([0, expect.stringMatching(/^waiting .*a\.txt/)]);
  expect(stderr).toMatch(/searched by keyword now, and will be embedded unaided\. Ollama/);
});

test("--require-embedded fails while Ollama is away, for add and for sync", async () => {
  const cwd = folderWith({ "a/one.txt": "One note.", "b/two.txt": "Another note." });
  expect((await carrel.run(["add", "a", "--require-embedded"], { cwd })).code).toBe(0);
  carrel.ollama.down = true;
  expect((await carrel.run(["sync", "b"], { cwd })).code).toBe(0);
  const { code, stderr } = await carrel.run(["sync", "b", "--require-embedded"], { cwd });
  expect([code, stderr]).toEqual([1, expect.stringContaining("Not wholly embedded: 1 document, such as two.txt")]);
});

test("a collection that doesn't exist is said to, with those that do, and the exit code stays", async () => {
  const { code, stdout, stderr } = await carrel.run(["ls", "--json"]);
  expect([code, JSON.parse(stdout).documents]).toEqual([0, []]);
  expect(stderr).toMatch(/There is no collection named test \S+ There are: test /);
  const [{ name }] = (await carrel.json(["ls", "--collections"])).collections;
  const env = { CARREL_URL: carrel.server().url, API_TOKEN: carrel.API_TOKEN };
  expect((await runCarrel(["ls", "-c", `${name} `], { env })).stderr).toContain("There is no collection named");
});
