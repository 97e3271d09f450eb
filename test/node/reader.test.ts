import { readdirSync, readFileSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { makePdf } from "../support/pdf.ts";
import { call, Run, type Server, serveOllama, startServer, temporaryFolder } from "../support/process.ts";
import { readerOf } from "../support/reader-process.ts";
import { BOILER, scannedPdf } from "../support/scans.ts";

const FILES = {
  "log.pdf": makePdf(Array.from({ length: 30 }, (_, n) => `Crate ${"abcdefg"[n % 7]}${n} was weighed.`)),
  "scan.pdf": scannedPdf(BOILER),
  "page.html": "<html><h1>Harbour</h1><p>It is deep.</p></html>",
  "crates.csv": "crate,kg\n7,12\n8,15\n",
  "letter.rtf": "{\\rtf1\\ansi The rent is due.\\par}",
  "long.txt": "The ferry leaves at nine.\n\n".repeat(12_000),
  "latin.md": Buffer.from("---\ntitle: Café\n---\nText", "latin1"),
  "broken.pdf": "%PDF-1.7",
};

/** What became of each file. */
async function read(server: Pick<Server, "fetch">, files: Record<string, string | Uint8Array>) {
  const body = new FormData();
  for (const [name, content] of Object.entries(files)) body.append("file", new File([content], name));
  const { documents } = await call(server as Server, "/api/documents?wait=true", body);
  return Promise.all(
    documents.map(async ({ id, path, title, status, error, warnings, format, pages, chunks }) => {
      const text = await (await server.fetch(`/api/documents/${id}/text`)).text();
      return { path, title, status, error, warnings, format, pages, chunks, text };
    }),
  );
}

test("the reader starts only for files, reads as `wrangler dev` does in process, and ends when idle", async () => {
  const home = await serveOllama();
  const server = await startServer({ OLLAMA_HOST: home.url });
  const flags = ["--port", "0", "--inspector-port", "0", "--persist-to", temporaryFolder()];
  const dev = new Run(["dev", ...flags, "--var", `OLLAMA_HOST:${home.url}`], {
    command: [process.execPath, "node_modules/wrangler/bin/wrangler.js"],
    cwd: process.cwd(),
    env: { WRANGLER_HIDE_BANNER: "true", WRANGLER_NO_SKILLS_UPDATE_PROMPTS: "true", NO_COLOR: "1" },
  });
  onTestFinished(async () => {
    dev.signalGroup("SIGKILL");
    await Promise.all([server.stop(), home.close()]);
  });

  // Only the built Workers show that the libraries for front matter and encodings load on demand.
  const notes = {
    "yaml.md": "---\ntitle: Keys\n---\nAda has one.",
    "toml.md": '+++\ntitle = "Tea"\n+++\nText',
    "note.txt": "The gate opens at six.",
  };
  expect((await read(server, notes)).map(({ title }) => title)).toEqual(["Keys", "Tea", "note.txt"]);
  expect(readerOf(server)).toBeUndefined();
  const apart = await read(server, FILES);
  expect(readerOf(server)).toBeDefined();
  expect(apart.map(({ status }) => status)).toEqual([...Array(7).fill("ready"), "failed"]);
  expect(apart[6].title).toBe("Café");

  const [, url] = await dev.printed(/Ready on (http:\S+)\s/);
  expect(await read({ fetch: (path, init) => fetch(url + path, init) }, FILES)).toEqual(apart);
  await vi.waitFor(() => expect(readerOf(server)).toBeUndefined(), { timeout: 40_000, interval: 500 });
});

test("the serving bundle has no heavy parser", () => {
  const packagesIn = (folder: string) =>
    readdirSync(folder).flatMap((name) =>
      name.endsWith(".js")
        ? (readFileSync(`${folder}/${name}`, "utf8").match(/^\/\/ node_modules\/[\w-]+/gm) ?? [])
        : name,
    );
  const isHeavy = (name: string) => /unpdf|pdfjs|postal-mime|xlsx|tesseract|^(?!kernel).*\.wasm$/.test(name);
  expect(packagesIn("dist/reader").some(isHeavy)).toBe(true);
  expect(packagesIn("dist/worker").filter(isHeavy)).toEqual([]);
});
