import { readFileSync } from "node:fs";
import { Miniflare } from "miniflare";
import { parse } from "smol-toml";
import { expect, onTestFinished, test, vi } from "vitest";
import { DiskWatch } from "../../src/cli/serve/disk-watch.ts";
import { Launcher } from "../../src/cli/serve/launcher.ts";
import { ENTRYPOINT, miniflareOptions, NAME_ON_DISK } from "../../src/cli/serve/miniflare-options.ts";
import { FakeOllama } from "../support/ollama.ts";
import { makePdf } from "../support/pdf.ts";
import { temporaryFolder } from "../support/process.ts";

vi.mock("../../src/cli/serve/package-root.ts", () => ({ PACKAGE_ROOT: process.cwd() }));

const REMOTE = "https://tracker.test";
const FILES = {
  "page.html": `<link rel=stylesheet href="${REMOTE}/a.css"><script src="${REMOTE}/a.js"></script><p>The harbour is deep.<img src="${REMOTE}/a.png">`,
  "notes.md": `---\nurl: ${REMOTE}/notes\n---\n![](${REMOTE}/b.png) The buoy is red.`,
  "link.txt": `${REMOTE}/c`,
};

/** Runs the built Worker with all that leaves it recorded, by either way out. */
async function start(viaBinding: boolean) {
  const [internet, tunnel] = [new FakeOllama(), new FakeOllama()];
  const leadingTo = (ollama: FakeOllama) => {
    ollama.reply = ["It leaves at nine [1]."];
    const handler = async (request) =>
      ollama.fetch(request.url, { method: request.method, body: (await request.text()) || undefined });
    return { type: "fetcher", handler };
  };
  const wrangler = parse(readFileSync("wrangler.toml", "utf8"));
  const launcher = new Launcher({ wrangler, memoryMegabytes: 1024 });
  onTestFinished(() => launcher.close());
  const data = temporaryFolder();
  const options = miniflareOptions(
    {
      wrangler,
      vars: { OLLAMA_HOST: "box.test", READER_SECRET: launcher.secret },
      data,
      reader: await launcher.listen(),
    },
    new DiskWatch(data, () => {}),
  );
  const [{ config, dev }] = options.workers;
  dev.outboundService = leadingTo(internet);
  if (viaBinding) config.env.OLLAMA = leadingTo(tunnel);
  const miniflare = new Miniflare({ ...options, handleStructuredLogs: () => {} });
  onTestFinished(() => miniflare.dispose());
  const { origin } = await miniflare.unsafeGetDirectURL(NAME_ON_DISK, ENTRYPOINT);
  const origins = ({ requests }: FakeOllama) => [...new Set(requests.map(({ url }) => new URL(url).origin))];
  return { origin, contacted: () => ({ internet: origins(internet), tunnel: origins(tunnel) }) };
}

async function wholeJob(origin: string) {
  const send = async (method: string, path: string, json?: object) => {
    const response = await fetch(origin + path, {
      method,
      body: JSON.stringify(json),
      headers: { "Content-Type": "application/json" },
    });
    expect(response.ok, path).toBe(true);
    return response.text();
  };
  const body = new FormData();
  body.append("file", new File([await makePdf(["Welcome aboard.", "The ferry leaves at nine."])], "log.pdf"));
  for (const [name, text] of Object.entries(FILES)) body.append("file", new File([text], name));
  const { documents } = await (await fetch(`${origin}/api/documents?wait=true`, { method: "POST", body })).json();
  expect(documents.map(({ status }) => status)).toEqual(Array(4).fill("ready"));

  const query = "When does the ferry leave?";
  expect(JSON.parse(await send("POST", "/api/search", { query })).mode).toBe("hybrid");
  const done = JSON.parse((await send("POST", "/api/chat_stream", { query, k: 1 })).trimEnd().split("\n").at(-1));
  expect(done).toMatchObject({
    type: "done",
    mode: "generated",
    sources: [{ path: "log.pdf", page: 2 }],
    citations: [{ source: 1, supported: true }],
  });
  await send("POST", "/v1/chat/completions", { model: "default", messages: [{ role: "user", content: query }] });
  await send("POST", "/api/models/pull", { model: "llama3.2" });
  for (const path of ["/", "/api/status", "/api/export", "/openapi.json", `/api/documents/${documents[1].id}/file`])
    await send("GET", path);
  await send("DELETE", "/api/collections/default");
}

test("a full run contacts Ollama and nothing else", async () => {
  const { origin, contacted } = await start(false);
  await wholeJob(origin);
  expect(contacted()).toEqual({ internet: ["http://box.test:11434"], tunnel: [] });
});

test("with an OLLAMA service binding, it all goes through that, under a Host that Ollama accepts", async () => {
  const { origin, contacted } = await start(true);
  await wholeJob(origin);
  expect(contacted()).toEqual({ internet: [], tunnel: ["http://localhost:11434"] });
});
