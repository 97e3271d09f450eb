import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Document } from "../../src/api/documents.ts";
import { CHAT_MODEL, EMBEDDER, type FakeOllama, type Json } from "../support/ollama.ts";
import { makePdf } from "../support/pdf.ts";
import { type Server, type Settings, serveOllama, startServer } from "../support/process.ts";
import { ageLooseObjects, auditDisk } from "./disk.ts";

export const EMBEDDERS = [
  { ...EMBEDDER, dimensions: 96 },
  { ...EMBEDDER, name: "other:latest", dimensions: 128 },
];

/** One upload's content. `mark` is a word that every paragraph has, and no other version. */
export interface Version {
  mark: string;
  paragraphs: string[];
  content: string | Uint8Array;
  sha256: string;
}

/** How a scenario's server differs from the usual one. */
export interface Conditions {
  settings?: Partial<Settings>;
  env?: Record<string, string>;
  data?: string;
}

const PATIENCE_MS = 240_000;

/** A real server on empty data, an Ollama, seeded choices, and what must hold at the end of any scenario. */
export class Trial {
  readonly server: Server;
  readonly ollama: FakeOllama;
  /** Every version ever made, by its hash. */
  readonly versions = new Map<string, Version>();
  readonly #closeOllama: () => Promise<unknown>;
  #state: number;
  #made = 0;

  static async start(seed: number, { settings, ...options }: Conditions = {}) {
    const home = await serveOllama();
    home.ollama.models = [...EMBEDDERS, CHAT_MODEL];
    home.ollama.reply = ["The crate ", "was weighed [1]."];
    const usual = { OLLAMA_HOST: home.url, OLLAMA_TIMEOUT_SECONDS: "5", TEXT_EMBEDDING_MODEL: EMBEDDER.name };
    const server = await startServer({ ...usual, ...settings }, options);
    return new Trial(seed, server, home);
  }

  constructor(seed: number, server: Server, home: Awaited<ReturnType<typeof serveOllama>>) {
    this.#state = seed;
    this.server = server;
    this.ollama = home.ollama;
    this.#closeOllama = home.close;
  }

  /** A whole number below `limit`. */
  random(limit: number): number {
    this.#state = (Math.imul(this.#state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.#state / 2 ** 32) * limit);
  }

  async newVersion(count = [1, 3, 12, 80][this.random(4)], format?: "text" | "pdf"): Promise<Version> {
    const mark = `mark${++this.#made}x`;
    const asPdf = format ? format === "pdf" : this.random(4) === 0;
    const word = () => Array.from({ length: 6 }, () => "bcdfgklmnprstvz"[this.random(15)]).join("");
    const paragraphs = Array.from(
      { length: count },
      () => `The crate ${word()} of ${mark} was weighed. ${Array.from({ length: asPdf ? 3 : 50 }, word).join(" ")}.`,
    );
    const content = asPdf ? await makePdf(paragraphs) : paragraphs.join("\n\n");
    const version = { mark, paragraphs, content, sha256: createHash("sha256").update(content).digest("hex") };
    this.versions.set(version.sha256, version);
    return version;
  }

  async send(method: string, path: string, body?: unknown): Promise<Response> {
    if (body instanceof FormData) return this.server.fetch(path, { method, body });
    const json = JSON.stringify(body);
    // Making a large body takes so long that the server may have closed an idle connection unheard.
    if (json?.length > 1_000_000) await sleep(100);
    return this.server.fetch(path, { method, body: json, headers: { "Content-Type": "application/json" } });
  }

  /** The reply's JSON. Anything but a success is an assertion error; a lost connection is another kind. */
  async call(method: string, path: string, body?: unknown): Promise<Json> {
    const response = await this.send(method, path, body);
    const text = await response.text();
    assert(response.ok, `${method} ${path}: ${response.status} ${text}`);
    return text && JSON.parse(text);
  }

  async upload(path: string, version: Version): Promise<Document> {
    const { content } = version;
    if (typeof content !== "string" || !this.random(2)) return this.uploadFile(path, version);
    return (await this.call("POST", "/api/documents", { documents: [{ path, content }] })).documents[0];
  }

  async uploadFile(path: string, { content }: Version): Promise<Document> {
    const form = new FormData();
    form.append("file", new File([content], path));
    return (await this.call("POST", "/api/documents", form)).documents[0];
  }

  async documents(): Promise<Document[]> {
    return (await this.call("GET", "/api/documents?limit=1000")).documents;
  }

  async until(what: string, holds: () => Promise<boolean>) {
    for (const deadline = Date.now() + PATIENCE_MS; !(await holds()); await sleep(100))
      assert(Date.now() < deadline, `Never: ${what}`);
  }

  /** Every document is whole and there once, with the right vectors, and nothing of another version can be found. */
  async checkLibrary() {
    await this.until("everything is embedded once", async () => {
      const { pending, chunks, index } = await this.call("GET", "/api/status");
      return pending === 0 && index.vectors === chunks;
    });
    const { index } = await this.call("GET", "/api/collections/default");
    const model = EMBEDDERS.find(({ name }) => name === index?.model);
    const documents = await this.documents();
    const search = async (query: string, mode: string, filter?: object) =>
      (await this.call("POST", "/api/search", { query, mode, k: 100, filter })).results;
    for (const { id, path, sha256, status, warnings, chunks, embedded } of documents) {
      const { paragraphs, content, mark } =
        this.versions.get(sha256) ?? assert.fail(`${path} has bytes that nobody sent`);
      assert.deepEqual({ path, status, warnings, embedded }, { path, status: "ready", warnings: [], embedded: chunks });
      assert.deepEqual(
        (await (await this.send("GET", `/api/documents/${id}/text`)).text()).trim().split(/\s+/),
        paragraphs.join(" ").split(" "),
      );
      assert(
        Buffer.from(content).equals(await (await this.send("GET", `/api/documents/${id}/file`)).bytes()),
        `${path}: another original`,
      );
      const passages = await search(mark, "vector", { documentIds: [id] });
      assert.equal(passages.length, Math.min(chunks, 100), `${path}: vectors`);
      const query = this.ollama.vector(mark, model);
      for (const { text, score } of passages) {
        const cosine = this.ollama.vector(text, model).reduce((sum, value, at) => sum + value * query[at], 0);
        assert(Math.abs(cosine - score) < 0.02, `${path}: a chunk scores ${score}, and its own vector would ${cosine}`);
      }
    }
    for (const { mark, sha256 } of this.versions.values()) {
      const found = new Set(
        (await search(mark, "keyword")).filter(({ text }) => text.includes(mark)).map(({ path }) => path),
      );
      assert.deepEqual(
        [...found],
        documents.flatMap((document) => (document.sha256 === sha256 ? document.path : [])),
        mark,
      );
    }
  }

  /** Then deletes every document, after which the disk must hold nothing of them. */
  async audit() {
    await this.checkLibrary();
    const ids = (await this.documents()).map(({ id }) => id);
    if (ids.length > 0) await this.call("POST", "/api/documents/delete", { ids });
    let left = {};
    let tries = 0;
    await this.until("the disk is empty", async () => {
      await this.server.stop();
      left = auditDisk(this.server.data);
      if (Object.keys(left).length === 0) return true;
      ageLooseObjects(this.server.data);
      // A clean start finishes the purge, and clears the files that a kill stranded.
      await this.server.restart();
      return sleep(1000 * ++tries, false);
    }).catch(() => assert.deepEqual(left, {}));
  }

  async close() {
    await this.server.stop();
    await this.#closeOllama();
  }
}
