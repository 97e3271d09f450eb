import { hash } from "node:crypto";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { call, runCarrel, type Server, serveOllama, startServer, temporaryFolder } from "../support/process.ts";
import {
  API_TOKEN,
  ATTACHED,
  CORRECTIONS,
  NOTE,
  PAGES,
  QUESTION,
  RELEASES,
  SUM_QUESTION,
  UNEMBEDDED,
} from "../support/release-library.ts";

const FIRST = "0.1.0";

async function start(data: string) {
  const home = await serveOllama();
  const server = await startServer({ OLLAMA_HOST: home.url, API_TOKEN }, { data });
  onTestFinished(async () => void (await Promise.all([server.stop(), home.close()])));
  return { server, ollama: home.ollama };
}

async function expectWhole({ server, ollama }: Awaited<ReturnType<typeof start>>, version: string) {
  await vi.waitFor(async () => expect((await call(server, "/api/status")).pending).toBe(0), 30_000);
  expect(ollama.embedded).toEqual([expect.stringContaining(UNEMBEDDED)]);

  const [empty, log] = (await call(server, "/api/documents?collection=papers")).documents;
  expect(empty).toMatchObject({ path: "empty.txt", status: "failed", errorCode: "empty_file" });
  expect(log).toMatchObject({ path: "log.pdf", status: "ready", pages: 2 });
  expect(hash("sha256", await (await server.fetch(`/api/documents/${log.id}/file`)).bytes())).toBe(log.sha256);
  const [note] = (await call(server, "/api/documents")).documents;
  expect(note).toMatchObject({ ownDate: null, dateFrom: "upload", date: note.uploadedAt, corrections: {} });
  expect(await (await server.fetch(`/api/documents/${note.id}/text`)).text()).toBe(NOTE);

  for (const mode of ["keyword", "vector"]) {
    const passage = await best(server, { query: QUESTION, collection: "papers", mode });
    expect(passage).toMatchObject({ page: 2, text: PAGES[1] });
  }
  for (const query of ["heizung", "锅炉"])
    expect(await best(server, { query, mode: "keyword", filter: { metadata: { year: 2024 } } })).toMatchObject({
      path: "haus/kessel.md",
    });

  expect((await call(server, "/api/collections/papers")).settings).toMatchObject({ chunking: { size: 800 } });
  const [{ id }] = (await call(server, "/api/conversations?collection=papers")).conversations;
  // The first release compared only words.
  const verdict = version === FIRST ? "matched" : "confirmed";
  expect((await call(server, `/api/conversations/${id}`)).turns).toMatchObject([
    { question: QUESTION, citations: [{ quote: PAGES[1], supported: true, verdict }] },
  ]);
}

async function expectHousehold(server: Server, token: string) {
  const theirs = async (path: string) =>
    (await server.fetch(path, { headers: { Authorization: `Bearer ${token}` } })).json();
  expect((await theirs("/api/session")).person).toMatchObject({
    name: "Lodger",
    roles: [{ collection: "household", role: "editor" }],
  });
  const [scan, , mail, attachment] = (await theirs("/api/documents?collection=household")).documents;
  expect(scan).toMatchObject({
    ...CORRECTIONS,
    date: expect.stringContaining(CORRECTIONS.date),
    corrections: CORRECTIONS,
  });
  expect((await theirs(`/api/documents/${scan.id}/pages/1/words`)).boxes.map(([word]) => word)).toContain("plumber");
  expect(mail).toMatchObject({ members: 1, dateFrom: "metadata" });
  expect(attachment).toMatchObject({ path: "letter.eml/terms.txt", parentId: mail.id });
  expect((await best(server, { query: "fee", collection: "household", mode: "keyword" })).text).toBe(ATTACHED);

  expect((await call(server, "/api/conversations?collection=household")).conversations).toEqual([]);
  const [{ id }] = (await theirs("/api/conversations?collection=household")).conversations;
  expect((await theirs(`/api/conversations/${id}`)).turns).toMatchObject([
    { question: SUM_QUESTION, sources: [{ path: "costs.csv", computed: { result: "25.75", rows: 3 } }] },
  ]);
}

async function best(server: Server, request: { query: string; mode: string; [option: string]: unknown }) {
  const { mode, results } = await call(server, "/api/search", request);
  expect(mode).toBe(request.mode);
  return results[0];
}

describe.each(readdirSync(RELEASES))("what version %s stored", (version) => {
  test("opens whole from its data folder, and only what was waiting is embedded", async () => {
    const data = temporaryFolder();
    cpSync(join(RELEASES, version, "data"), data, { recursive: true });
    const started = await start(data);
    await expectWhole(started, version);
    if (version === FIRST) return;
    await expectHousehold(started.server, readFileSync(join(RELEASES, version, "person-token.txt"), "utf8"));
  });

  test("and from its archive", async () => {
    const started = await start(temporaryFolder());
    const archive = join(RELEASES, version, "library.carrel");
    expect((await runCarrel(["import", archive, "--url", started.server.url], { env: { API_TOKEN } })).code).toBe(0);
    await expectWhole(started, version);
    if (version === FIRST) return;
    // An archive lets nobody in.
    const [{ id }] = (await call(started.server, "/api/people")).people;
    await expectHousehold(started.server, (await call(started.server, `/api/people/${id}/token`, {})).token);
  });
});
