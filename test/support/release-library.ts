// A small library with one of everything that a release stores. `node test/support/release-library.ts` writes it as this
// version's fixtures, which are never written again once the version has been released.
import assert from "node:assert/strict";
import { existsSync, globSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { fileURLToPath } from "node:url";
import { makePdf } from "./pdf.ts";
import { call, runCarrel, serveOllama, startServer } from "./process.ts";

export const RELEASES = fileURLToPath(new URL("../fixtures/releases", import.meta.url));

export const PAGES = ["The ferry leaves at nine.", "The lighthouse keeper lights the lamp at dusk."];
export const NOTE = "# Kessel\n\nDie Heizungen wurden im März gewartet. 锅炉每年检修一次。";
export const UNEMBEDDED = "The greenhouse key hangs behind the water butt.";
export const QUESTION = "When does the lighthouse keeper light the lamp?";

async function write(folder: string) {
  const home = await serveOllama();
  home.ollama.reply = ["The keeper lights the lamp at dusk [1]."];
  const server = await startServer({ OLLAMA_HOST: home.url }, { data: join(folder, "data") });
  const settings = { chunking: { size: 800 }, public: true, origins: ["https://example.org"] };
  await call(server, "/api/collections/papers", settings, "PATCH");
  const form = new FormData();
  form.append("collection", "papers");
  form.append("file", new File([await makePdf(PAGES)], "log.pdf"));
  form.append("file", new File([], "empty.txt"));
  await call(server, "/api/documents?wait=true", form);
  const note = { path: "haus/kessel.md", content: NOTE, metadata: { year: 2024 } };
  await call(server, "/api/documents?wait=true", { documents: [note] });
  await call(server, "/api/chat", { collection: "papers", query: QUESTION });
  await home.close();
  await call(server, "/api/documents?wait=true", { documents: [{ path: "key.txt", content: UNEMBEDDED }] });
  assert.equal((await runCarrel(["export", join(folder, "library.carrel"), "--url", server.url])).code, 0);
  await server.stop();

  // Closing a database moves its write-ahead log into it, which makes the fixture far smaller.
  for (const file of globSync(join(folder, "**/*.sqlite"))) {
    using database = new DatabaseSync(file);
    database.exec("PRAGMA wal_checkpoint(TRUNCATE)");
  }
  rmSync(join(folder, "data/serve.lock"));
}

if (import.meta.main) {
  const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  const folder = join(RELEASES, version);
  assert(!existsSync(folder), `${folder} exists. Raise the version in package.json.`);
  mkdirSync(folder, { recursive: true });
  await write(folder);
}
