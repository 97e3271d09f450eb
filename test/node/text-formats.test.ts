import { expect, onTestFinished, test } from "vitest";
import { serveOllama, startServer } from "../support/process.ts";

// The bundler treats on-demand imports differently from the test runner, so only the built Worker shows that they load.
test("the built Worker loads the libraries that text formats import on demand", async () => {
  const ollama = await serveOllama();
  const server = await startServer({ OLLAMA_HOST: ollama.url });
  onTestFinished(async () => {
    await server.stop();
    await ollama.close();
  });
  const body = new FormData();
  body.append("file", new File([Buffer.from("---\ntitle: Café\n---\nText", "latin1")], "yaml.md"));
  body.append("file", new File(['+++\ntitle = "Tea"\n+++\nText'], "toml.md"));
  body.append("file", new File(["Item;Price\nTea;4"], "prices.csv"));
  const { documents } = await (await server.fetch("/api/documents?wait=true", { method: "POST", body })).json();
  expect(documents).toMatchObject([
    { status: "ready", title: "Café" },
    { status: "ready", title: "Tea" },
    { status: "ready", format: "csv" },
  ]);
});
