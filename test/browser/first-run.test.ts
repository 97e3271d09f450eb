import { gzipSync } from "node:zlib";
import { expect } from "vitest";
import { EMBEDDER, ollamaError } from "../support/ollama.ts";
import { browserTest } from "./fixtures.ts";
import { countOf, file, hasFocus, textOf } from "./visitor.ts";

const test = browserTest();

test("the page is under 100 KB gzipped, has a strict policy, and is ready for a question", async ({ user, server }) => {
  const bodies: Promise<Buffer>[] = [];
  user.page.on("response", (response) => response.url().includes("/api/") || bodies.push(response.body()));
  const response = await user.page.goto(server.url);
  await hasFocus(user.box);
  await user.sees("Ollama was found");
  await textOf(user.page.getByRole("list", { name: "Setup" })).toMatch(/smollm2:135m[\s\S]*all-minilm/);

  const sizes = (await Promise.all(bodies)).map((body) => gzipSync(body).length);
  expect(sizes.length).toBeGreaterThanOrEqual(3);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(100_000);
  const policy = response?.headers()["content-security-policy"];
  expect(policy).toContain("default-src 'none'");
  expect(policy).not.toMatch(/unsafe|\*|https?:|data:/);
  await user.inspect("first-run");
});

test("without Ollama, a file is still added, and a question gets excerpts", async ({ user, server, ollama }) => {
  ollama.down = true;
  await user.page.goto(server.url);
  await user.sees("Ollama wasn't found");
  await user.inspect("no-ollama");

  await user.page
    .locator("input[type=file]")
    .setInputFiles(file("ferry.txt", "The last ferry leaves at nine. Dogs travel free."));
  await user.sees("Waiting to be embedded");
  const turn = await user.ask("When does the last ferry leave?");
  await textOf(turn).toMatch(/Excerpts: quoted from the documents[\s\S]*The last ferry leaves at nine/);
  await user.inspect("excerpts");
  await user.button("Source 1").first().click();
  await textOf(user.panel.locator("mark")).toBe("The last ferry leaves at nine.");

  ollama.down = false;
  await user.sees("Ollama is ready");
  await user.page.getByRole("link", { name: "Library" }).click();
  await textOf(user.page.getByRole("list", { name: "Documents" })).toContain("Ready");
});

test("a missing model is named, and pulled with a progress bar", async ({ user, ollama }) => {
  ollama.models = [EMBEDDER];
  await user.open();
  await user.sees("No model to write answers");
  await user.inspect("model-missing");

  ollama.intercept = ({ path }) => (path === "/api/pull" ? ollamaError(500, "no space left on device") : undefined);
  await user.press("Download llama3.2");
  await textOf(user.page.getByRole("alert")).toContain("no space left on device");

  const download = new TransformStream<string, Uint8Array>({
    transform: (line, output) => output.enqueue(Buffer.from(`${line}\n`)),
  });
  const lines = download.writable.getWriter();
  ollama.intercept = ({ path }) => (path === "/api/pull" ? new Response(download.readable) : undefined);
  await user.press("Download llama3.2");
  await lines.write(JSON.stringify({ status: "pulling 1", digest: "sha256:1", total: 2e9, completed: 5e8 }));
  await user.sees("500 MB of 2 GB");
  expect(await user.page.getByRole("progressbar").evaluate((bar: HTMLProgressElement) => bar.position)).toBe(0.25);
  await user.inspect("model-pull");

  ollama.models.push({ name: "llama3.2:latest", capabilities: ["completion"] });
  await lines.write(JSON.stringify({ status: "success" }));
  await lines.close();
  await user.press("Ollama is ready");
  await textOf(user.dialog).toMatch(/llama3.2:latest[\s\S]*No model to read handwriting/);
  await user.inspect("models");
});

test("one click loads Carrel's own manual and asks it something", async ({ user, ollama, library }) => {
  ollama.reply = ["Carrel reads PDF files [1]."];
  await user.open();
  await user.press("Try it on Carrel's manual");
  await user.button("Source 1").waitFor();
  expect(await user.field("Collection").inputValue()).toBe("Carrel's manual");
  const { documents } = await library.call("GET", "/api/documents?collection=Carrel's manual");
  expect(documents.map(({ path }) => path)).toEqual(expect.arrayContaining(["docs/page.md", "docs/widget.md"]));
  await countOf(user.turns).toBe(1);
});

test("the chosen theme overrides the system's, and outlives a reload", async ({ user }) => {
  const paper = () => user.page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  await user.open();
  const light = await paper();
  await user.press("Theme: system");
  await user.press("Theme: light");
  await user.page.reload();
  await user.button("Theme: dark").waitFor();
  expect(await paper()).not.toBe(light);
});
