// A small library with one of everything that a release stores. `node test/support/release-library.ts` writes it, and the
// interface, as this version's fixtures. They are never written again once the version has been released.
import assert from "node:assert/strict";
import { existsSync, globSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { fileURLToPath } from "node:url";
import { INTERFACES, interfaceOf } from "./interface.ts";
import { makePdf } from "./pdf.ts";
import { call, runCarrel, type Server, serveOllama, startServer } from "./process.ts";
import { BOILER, scannedPdf } from "./scans.ts";

export const RELEASES = fileURLToPath(new URL("../fixtures/releases", import.meta.url));

export const PAGES = ["The ferry leaves at nine.", "The lighthouse keeper lights the lamp at dusk."];
export const NOTE = "# Kessel\n\nDie Heizungen wurden im März gewartet. 锅炉每年检修一次。";
export const UNEMBEDDED = "The greenhouse key hangs behind the water butt.";
export const QUESTION = "When does the lighthouse keeper light the lamp?";
export const API_TOKEN = "the-owner-of-the-fixtures";

// Since 0.2.0.
export const ATTACHED = "The allotment fee is due in April.";
export const SUM_QUESTION = "What is the total amount in costs.csv?";
export const CORRECTIONS = { title: "Boiler service", date: "2025-10-07", metadata: { status: "paid" } };
const MAIL = `From: clerk@example.org\nSubject: Allotment\nDate: Tue, 4 Mar 2025 09:00:00 +0000\nMIME-Version: 1.0
Content-Type: multipart/mixed; boundary=b\n\n--b\n\nSee the terms.
--b\nContent-Disposition: attachment; filename=terms.txt\n\n${ATTACHED}\n--b--\n`;

/** An attachment, a corrected scan, and a person with a role and a computed answer. Gives the person's token. */
async function addHousehold(server: Server): Promise<string> {
  const form = new FormData();
  form.append("collection", "household");
  form.append("file", new File([scannedPdf(BOILER)], "boiler.pdf"));
  form.append("file", new File(["Item,Amount\nSeeds,4.50\nSpade,20\nTwine,1.25\n"], "costs.csv"));
  form.append("file", new File([MAIL], "letter.eml"));
  const [scan] = (await call(server, "/api/documents?wait=true", form)).documents;
  await call(server, `/api/documents/${scan.id}?wait=true`, CORRECTIONS, "PATCH");
  const { id, token } = await call(server, "/api/people", { name: "Lodger" });
  await call(server, `/api/collections/household/members/${id}`, { role: "editor" }, "PUT");
  const asked = await server.fetch("/api/chat", {
    method: "POST",
    headers: { Authorization: `Bearer ${token}`, "Content-Type": "application/json" },
    body: JSON.stringify({ collection: "household", query: SUM_QUESTION }),
  });
  assert((await asked.json()).sources[0].computed);
  return token;
}

async function write(folder: string, version: string) {
  const home = await serveOllama();
  home.ollama.reply = ["The keeper lights the lamp at dusk [1]."];
  const server = await startServer({ OLLAMA_HOST: home.url, API_TOKEN }, { data: join(folder, "data") });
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
  writeFileSync(join(folder, "person-token.txt"), await addHousehold(server));
  await home.close();
  await call(server, "/api/documents?wait=true", { documents: [{ path: "key.txt", content: UNEMBEDDED }] });
  const exporting = ["export", join(folder, "library.carrel"), "--url", server.url];
  assert.equal((await runCarrel(exporting, { env: { API_TOKEN } })).code, 0);
  writeFileSync(join(INTERFACES, `${version}.json`), `${JSON.stringify(await interfaceOf(server))}\n`);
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
  await write(folder, version);
}
