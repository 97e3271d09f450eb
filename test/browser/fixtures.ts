import { chromium } from "playwright-core";
import { test as base, expect } from "vitest";
import { FakeOllama } from "../support/ollama.ts";
import { type Server, serveOllama, startServer } from "../support/process.ts";
import { Library } from "./library.ts";
import { Visitor } from "./visitor.ts";

const QUIET = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--no-first-run",
];

let collections = 0;

/** A file's tests share Chromium and a real Carrel. Each has its own collection, tab and fresh Ollama double. */
export function browserTest(settings: Record<string, string> = {}) {
  return (
    base
      // biome-ignore lint/correctness/noEmptyPattern: Vitest reads what a fixture needs from this pattern
      .extend("double", { scope: "file" }, async ({}, { onCleanup }) => {
        const double = await serveOllama();
        onCleanup(async () => void (await double.close()));
        return double;
      })
      .extend("server", { scope: "file" }, async ({ double }, { onCleanup }): Promise<Server> => {
        const server = await startServer({ OLLAMA_HOST: double.url, ...settings });
        onCleanup(async () => void (await server.stop()));
        return server;
      })
      .extend("browser", { scope: "file" }, async ({ server: _ }, { onCleanup }) => {
        const browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args: QUIET });
        onCleanup(() => browser.close());
        return browser;
      })
      .extend("ollama", { auto: true }, ({ double: { ollama } }) => {
        const { fetch: _, ...fresh } = new FakeOllama();
        return Object.assign(ollama, fresh);
      })
      .extend("library", ({ server }) => new Library(server, `collection-${++collections}`))
      .extend("user", async ({ browser, server, library }, { onCleanup }) => {
        const context = await browser.newContext({
          viewport: { width: 1440, height: 900 },
          locale: "en-GB",
          permissions: ["clipboard-read", "clipboard-write"],
        });
        context.setDefaultTimeout(Number(process.env.WAIT_MS ?? 60_000));
        const user = new Visitor(await context.newPage(), server.url, library.name);
        onCleanup(async () => {
          await context.close();
          expect(user.faults, "script errors, policy violations and requests to other hosts").toEqual([]);
        });
        return user;
      })
  );
}
