import { expect } from "vitest";
import type { Server } from "../support/process.ts";

export const LIGHTHOUSE = {
  "coast/lighthouse.md":
    "# The lighthouse\n\nThe lighthouse on Gull Rock was built in 1874. Its lamp can be seen from 21 miles away. " +
    "Three keepers lived there until the lamp was automated.",
  "garden/bees.md": "# Bees\n\nThe orchard has twelve hives. Honey is harvested in late August, after the clover.",
};

/** Sets up and examines a test's collection through the API. */
export class Library {
  readonly name: string;
  readonly #server: Server;

  constructor(server: Server, name: string) {
    this.#server = server;
    this.name = name;
  }

  async call(method: string, path: string, body?: object) {
    const json = body && { body: JSON.stringify(body), headers: { "Content-Type": "application/json" } };
    const response = await this.#server.fetch(path, { method, ...json });
    const text = await response.text();
    expect(response.ok, text).toBe(true);
    return text && JSON.parse(text);
  }

  async add(texts: Record<string, string>, fields: object = {}, wait = true) {
    const documents = Object.entries(texts).map(([path, content]) => ({ path, content, ...fields }));
    return (await this.call("POST", `/api/documents?wait=${wait}`, { collection: this.name, documents })).documents;
  }

  async upload(name: string, bytes: Uint8Array, fields: Record<string, string> = {}) {
    const body = new FormData();
    body.append("file", new File([bytes], name));
    for (const [field, value] of Object.entries({ collection: this.name, ...fields })) body.append(field, value);
    const { documents } = await (await this.#server.fetch("/api/documents?wait=true", { method: "POST", body })).json();
    expect(documents[0].error).toBeNull();
  }

  configure = (settings: object) => this.call("PATCH", `/api/collections/${this.name}`, settings);

  settings = async () => (await this.call("GET", `/api/collections/${this.name}`)).settings;

  async paths(): Promise<string[]> {
    const { documents } = await this.call("GET", `/api/documents?collection=${this.name}&limit=1000`);
    return documents.map(({ path }) => path);
  }

  /** The questions of each stored conversation. */
  async questions(): Promise<string[][]> {
    const { conversations } = await this.call("GET", `/api/conversations?collection=${this.name}`);
    const whole = await Promise.all(conversations.map(({ id }) => this.call("GET", `/api/conversations/${id}`)));
    return whole.map(({ turns }) => turns.map(({ question }) => question));
  }
}
