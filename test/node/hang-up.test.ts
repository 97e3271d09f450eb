import { expect, onTestFinished, test, vi } from "vitest";
import { serveOllama, startServer } from "../support/process.ts";

// Only a real socket shows this: workerd doesn't notice a closed one until it writes to it.
test("a client that hangs up on a silent model frees it, and the silence breaks no line", async () => {
  const { ollama, url, close } = await serveOllama();
  const server = await startServer({ OLLAMA_HOST: url });
  onTestFinished(() => Promise.all([server.stop(), close()]));
  const post = (path: string, json: object, signal?: AbortSignal) =>
    server.fetch(path, {
      method: "POST",
      body: JSON.stringify(json),
      headers: { "Content-Type": "application/json" },
      signal,
    });
  const query = "Do otters hold hands?";
  await (await post("/api/documents?wait=true", { documents: [{ path: "a", content: "Otters hold hands." }] })).text();

  ollama.reply = [{ hang: true }];
  const client = new AbortController();
  await post("/api/chat_stream", { query }, client.signal);
  await vi.waitFor(() => expect(ollama.sent("/api/chat")).toHaveLength(1), 30_000);
  client.abort();
  await vi.waitFor(
    () => expect(ollama.requests.findLast(({ path }) => path === "/api/chat").aborted).toBe(true),
    30_000,
  );

  ollama.reply = () => [{ waitFor: new Promise((resolve) => setTimeout(resolve, 1200)) }, "They do [1]."];
  const lines = (await (await post("/api/chat_stream", { query })).text()).trimEnd().split("\n");
  expect(lines.map((line) => JSON.parse(line)).at(-1)).toMatchObject({ type: "done", mode: "generated" });
});
