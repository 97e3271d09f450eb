import {
  abortAllDurableObjects,
  createExecutionContext,
  listDurableObjectIds,
  reset,
  runInDurableObject,
} from "cloudflare:test";
import { env } from "cloudflare:workers";
import { expect, onTestFinished, vi } from "vitest";
import type { Document } from "../../src/api/documents.ts";
import worker from "../../src/worker.ts";
import { FakeOllama, type Json } from "./ollama.ts";

type Vars = Record<string, unknown>;

const BINDINGS: Vars = { ...env };

/**
 * A Carrel with empty storage, for one test. Every outbound request goes to `carrel.ollama`.
 * `vars` are settings or further bindings.
 */
export function startCarrel(vars: Vars = {}, ollama = new FakeOllama()) {
  return new Carrel(vars, ollama);
}

export const eventually = <T>(check: () => T | Promise<T>) => vi.waitFor(check, { timeout: 30_000, interval: 20 });

export class Carrel {
  readonly ollama: FakeOllama;
  /** Sent with every request. */
  headers: Record<string, string> = {};
  #vars: Vars = {};
  #env: Json;
  #wasRestarted = false;

  constructor(vars: Vars, ollama: FakeOllama) {
    this.ollama = ollama;
    vi.stubGlobal("fetch", ollama.fetch);
    this.#configure(vars);
    onTestFinished(async () => {
      if (this.#wasRestarted) await wakeAllStorage();
      await reset();
      this.#configure({});
    });
  }

  /** As a new process on the same data would be, with other settings if they are given. */
  async restart(vars: Vars = this.#vars) {
    await abortAllDurableObjects();
    this.#wasRestarted = true;
    this.#configure(vars);
  }

  async fetch(path: string, init: RequestInit = {}): Promise<Response> {
    const request = new Request(new URL(path, "http://localhost:8787"), init);
    for (const [name, value] of Object.entries(this.headers))
      if (!request.headers.has(name)) request.headers.set(name, value);
    return worker.fetch(request, this.#env, createExecutionContext());
  }

  send(method: string, path: string, body?: unknown, init: RequestInit = {}) {
    if (body === undefined) return this.fetch(path, { method, ...init });
    return this.fetch(path, {
      method,
      body: JSON.stringify(body),
      ...init,
      headers: { "Content-Type": "application/json", ...init.headers },
    });
  }

  /** The JSON of a reply that must be a success. */
  get = (path: string) => success(this.fetch(path));
  post = (path: string, body?: unknown) => success(this.send("POST", path, body));
  patch = (path: string, body: unknown) => success(this.send("PATCH", path, body));

  sendFile(name: string, content: string | Uint8Array, fields: Record<string, string> = {}, path = "/api/documents") {
    const body = new FormData();
    body.append("file", new File([content], name));
    for (const [field, value] of Object.entries(fields)) body.append(field, value);
    return this.fetch(path, { method: "POST", body });
  }

  /** Uploads a file and waits until it is ready, failed or waiting. */
  async upload(name: string, content: string | Uint8Array, fields: Record<string, string> = {}): Promise<Document> {
    return (await success(this.sendFile(name, content, fields, "/api/documents?wait=true"))).documents[0];
  }

  /** As `upload`, for files by their names, in one request. */
  async uploadAll(files: Record<string, string | Uint8Array>): Promise<Document[]> {
    const body = new FormData();
    for (const [name, content] of Object.entries(files)) body.append("file", new File([content], name));
    return (await success(this.fetch("/api/documents?wait=true", { method: "POST", body }))).documents;
  }

  /** Adds texts by their paths, and waits for them. */
  async add(texts: Record<string, string>, collection?: string): Promise<Document[]> {
    const documents = Object.entries(texts).map(([path, content]) => ({ path, content }));
    return (await this.post("/api/documents?wait=true", { collection, documents })).documents;
  }

  async text({ id }: { id: string }): Promise<string> {
    const response = await this.fetch(`/api/documents/${id}/text`);
    const text = await response.text();
    expect(response.status, text).toBe(200);
    return text;
  }

  search = (query: string, options: object = {}) => this.post("/api/search", { query, ...options });
  chat = (query: string, options: object = {}) => this.post("/api/chat", { query, ...options });

  /** The lines of an NDJSON reply. */
  async stream(path: string, body: unknown): Promise<Json[]> {
    const text = new TextDecoder().decode(await (await this.send("POST", path, body)).bytes());
    return text
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));
  }

  /** Waits until nothing is pending. */
  settled = () => eventually(async () => expect((await this.get("/api/status")).pending).toBe(0));

  /** Durable Objects read the shared `env`. The Worker gets a copy, since it keeps its state by that object. */
  #configure(vars: Vars) {
    for (const name of Object.keys(this.#vars)) Object.assign(env, { [name]: BINDINGS[name] });
    this.#vars = vars;
    this.#env = { ...Object.assign(env, vars) };
  }
}

/** `reset` erases only the objects that are running, and D1 and R2 are objects too. */
async function wakeAllStorage() {
  const { DB, FILES, INGESTOR, KEYWORDS, VECTORS }: Json = BINDINGS;
  await Promise.all([DB.exec("SELECT 1"), FILES.head("any")]);
  for (const namespace of [INGESTOR, KEYWORDS, VECTORS]) {
    for (const id of await listDurableObjectIds(namespace)) await runInDurableObject(namespace.get(id), () => {});
  }
}

async function success(reply: Promise<Response>): Promise<Json> {
  const response = await reply;
  const text = await response.text();
  expect(response.ok, `${response.status} ${text}`).toBe(true);
  return JSON.parse(text);
}
