import type { ErrorReply } from "../../api/common.ts";
import type { Document, DocumentList, DocumentQuery } from "../../api/documents.ts";
import { causeOf, Failure } from "../failure.ts";
import { exchange, type Outgoing } from "./transport.ts";

const DOCUMENTS_A_REQUEST = 1000;

export type Query = Record<string, string | number | boolean | null | undefined>;

export interface Call extends Outgoing {
  query?: Query;
  /** Sent as the body. */
  json?: unknown;
  /** Picks the failures that are the caller's to read. */
  isReply?(response: Response): boolean;
}

/** A running Carrel. Whatever goes wrong in talking to it is thrown as a `Failure`. */
export class Client {
  readonly url: string;
  /** Undefined leaves the choice to the server. */
  readonly collection: string | undefined;
  readonly #credentials: Record<string, string>;

  constructor(url: string, credentials: Record<string, string>, collection?: string) {
    this.url = url.replace(/\/+$/, "");
    this.#credentials = credentials;
    this.collection = collection;
  }

  /** A successful reply, with its body unread. */
  async send(method: string, path: string, { query = {}, json, isReply, ...call }: Call = {}): Promise<Response> {
    const url = new URL(this.url + path);
    for (const [name, value] of Object.entries(query)) if (value != null) url.searchParams.set(name, String(value));
    const headers = {
      ...this.#credentials,
      ...(json !== undefined && { "Content-Type": "application/json" }),
      ...call.headers,
    };
    const body = json === undefined ? call.body : JSON.stringify(json);
    const response = await exchange(url, { ...call, method, headers, body }).catch((cause: unknown) => {
      throw this.#unreachable(cause, call.signal);
    });
    if (!response.ok && !isReply?.(response)) throw await this.#refusal(response);
    return response;
  }

  async json<Reply>(method: string, path: string, call: Call = {}): Promise<Reply> {
    const response = await this.send(method, path, call);
    return (await response.json().catch((cause: unknown) => {
      throw cause instanceof SyntaxError ? this.#stranger(response) : this.#unreachable(cause, call.signal);
    })) as Reply;
  }

  get<Reply>(path: string, query?: Query): Promise<Reply> {
    return this.json("GET", path, { query });
  }

  post<Reply>(path: string, json: unknown): Promise<Reply> {
    return this.json("POST", path, { json });
  }

  /** The values of an NDJSON reply, as they arrive. */
  async *lines<Line>(method: string, path: string, call: Call = {}): AsyncGenerator<Line> {
    const response = await this.send(method, path, call);
    let rest = "";
    try {
      for await (const text of response.body?.pipeThrough(new TextDecoderStream()) ?? []) {
        const lines = text.split("\n");
        lines[0] = rest + lines[0];
        rest = lines.pop() ?? "";
        for (const line of lines) if (line.trim()) yield JSON.parse(line);
      }
      if (rest.trim()) yield JSON.parse(rest);
    } catch (cause) {
      throw cause instanceof SyntaxError ? this.#stranger(response) : this.#unreachable(cause, call.signal);
    }
  }

  /** Every document of the collection that fits, by path. */
  async documents(query: Pick<DocumentQuery, "path" | "find" | "status"> = {}): Promise<Document[]> {
    const documents: Document[] = [];
    let cursor: string | null = null;
    do {
      const page: DocumentList = await this.get("/api/documents", {
        ...query,
        collection: this.collection,
        limit: DOCUMENTS_A_REQUEST,
        cursor,
      });
      documents.push(...page.documents);
      cursor = page.cursor;
    } while (cursor);
    return documents;
  }

  async document(id: string): Promise<Document | null> {
    try {
      return await this.get(`/api/documents/${id}`);
    } catch (error) {
      if (error instanceof Failure && error.code === "document_not_found") return null;
      throw error;
    }
  }

  async deleteDocuments(documents: Document[]): Promise<void> {
    for (let from = 0; from < documents.length; from += DOCUMENTS_A_REQUEST) {
      const ids = documents.slice(from, from + DOCUMENTS_A_REQUEST).map(({ id }) => id);
      await this.post("/api/documents/delete", { ids });
    }
  }

  #unreachable(cause: unknown, signal?: AbortSignal): unknown {
    if (signal?.aborted || cause instanceof Failure) return cause;
    return new Failure(
      `Can't reach Carrel at ${this.url}: ${causeOf(cause)}. Start it with \`carrel serve\`, or give its address with --url or CARREL_URL.`,
      { code: "unreachable", cause },
    );
  }

  async #refusal(response: Response): Promise<Failure> {
    const { status } = response;
    const reply = (await response.json().catch(() => null)) as Partial<ErrorReply> | null;
    if (typeof reply?.error !== "string" || typeof reply.code !== "string") return this.#stranger(response);
    const hint = status === 401 ? " This command takes the token from API_TOKEN in its environment." : "";
    return new Failure(reply.error + hint, { code: reply.code, status });
  }

  #stranger({ status, headers }: Response): Failure {
    const target = URL.parse(headers.get("Location") ?? "")?.origin;
    const remedy = target?.endsWith(".cloudflareaccess.com")
      ? "Set CLOUDFLARE_ACCESS_CLIENT_ID and CLOUDFLARE_ACCESS_CLIENT_SECRET to a service token."
      : "Check --url or CARREL_URL, and any proxy in between.";
    return new Failure(
      `${this.url} didn't answer as Carrel does (HTTP ${status}${target ? `, to ${target}` : ""}). ${remedy}`,
      { code: "not_carrel", status },
    );
  }
}
