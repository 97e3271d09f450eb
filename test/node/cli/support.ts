import { mkdirSync, writeFileSync } from "node:fs";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, beforeEach, onTestFinished, vi } from "vitest";
import { FakeOllama, type Json } from "../../support/ollama.ts";
import { Run, runCarrel, type Server, serveOllama, startServer, temporaryFolder } from "../../support/process.ts";

export const eventually = <T>(check: () => T | Promise<T>) => vi.waitFor(check, { timeout: 60_000, interval: 50 });

export function writeFiles(folder: string, files: Record<string, string | Uint8Array>) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

export const folderWith = (files: Record<string, string | Uint8Array>) => writeFiles(temporaryFolder(), files);

/** A web site on loopback, for one test. */
export async function serveSite(listener: RequestListener) {
  const site = createServer(listener);
  await new Promise<void>((resolve) => site.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void site.close().closeAllConnections());
  return `http://127.0.0.1:${(site.address() as AddressInfo).port}`;
}

/** One server, behind a token, for a file's tests. Each test gets a collection of its own and a well Ollama. */
export function sharedCarrel() {
  const API_TOKEN = "a-token-that-only-these-tests-know";
  const ollama = new FakeOllama();
  let double: Awaited<ReturnType<typeof serveOllama>>;
  let server: Server;
  let collection = "";
  beforeAll(async () => {
    double = await serveOllama(ollama);
    server = await startServer({ OLLAMA_HOST: double.url, API_TOKEN });
  });
  afterAll(async () => {
    await server?.stop();
    await double.close();
  });
  beforeEach(({ task }) => {
    collection = `test ${task.id}`;
    const { fetch: _, ...fresh } = new FakeOllama();
    Object.assign(ollama, fresh);
  });

  const env = () => ({ CARREL_URL: server.url, API_TOKEN });
  const run = (args: string[], options: Parameters<typeof runCarrel>[1] = {}) =>
    runCarrel([...args, "--collection", collection], { ...options, env: { ...env(), ...options.env } });
  const documents = async (): Promise<Json[]> =>
    ((await (await server.fetch(`/api/documents?limit=1000&collection=${collection}`)).json()) as Json).documents;
  return {
    API_TOKEN,
    ollama,
    run,
    documents,
    server: () => server,
    start: (args: string[]) => new Run([...args, "--collection", collection], { env: env() }),
    json: async (args: string[]): Promise<Json> => JSON.parse((await run([...args, "--json"])).stdout),
    paths: async () => (await documents()).map(({ path }) => path),
    async text(path: string) {
      const { id } = (await documents()).find((document) => document.path === path);
      return (await server.fetch(`/api/documents/${id}/text`)).text();
    },
  };
}
