import type { Config } from "../../config.ts";
import { basicLogin, shownAddress } from "../adapter/address.ts";
import { Deadline, STREAM_PAUSE_SECONDS } from "../adapter/deadline.ts";
import type { Call, Fetch } from "../adapter/server.ts";
import { isTooLong, ModelError, type ModelErrorCode, unreachable } from "../errors.ts";

const NAMES = { CHAT: "The chat server", EMBEDDING: "The embedding server", RERANK: "The rerank server" };
const QUOTED_LENGTH = 300;

/** A server's own error. */
export class Refusal extends ModelError {
  readonly httpStatus: number;

  constructor(code: ModelErrorCode, message: string, httpStatus: number) {
    super(code, message);
    this.httpStatus = httpStatus;
  }
}

/** One configured address and its key, which goes nowhere else: not after a redirect, and not into an error. */
export class Endpoint {
  readonly name: string;
  readonly host: string;
  readonly #setting: keyof typeof NAMES;
  readonly #url: URL;
  readonly #fetch: Fetch;
  readonly #authorization: string | undefined;
  readonly #secrets: string[];
  readonly #longestWait: number;

  constructor(setting: keyof typeof NAMES, url: URL, config: Config, fetch: Fetch) {
    const key = config[`${setting}_API_KEY`];
    const login = basicLogin(url);
    this.name = NAMES[setting];
    this.host = shownAddress(url);
    this.#setting = setting;
    this.#url = url;
    this.#fetch = fetch;
    this.#authorization = key ? `Bearer ${key}` : login;
    const secrets = [
      key,
      login?.slice("Basic ".length),
      decodeURIComponent(url.password),
      ...url.searchParams.values(),
    ];
    this.#secrets = secrets.flatMap((secret) => secret || []);
    this.#longestWait = config.OLLAMA_TIMEOUT_SECONDS;
  }

  /** Posts the body if there is one. `path` is added to the configured address. */
  async json(path: string, body: object | undefined, call: Call): Promise<unknown> {
    const deadline = this.#deadline(call);
    try {
      return this.#parse(await (await this.#send(path, body, deadline)).text());
    } catch (error) {
      throw deadline.explain(error);
    } finally {
      deadline.clear();
    }
  }

  /** The JSON of each server-sent event, or of the whole reply if that is what comes. */
  async *events(path: string, body: object, call: Call): AsyncGenerator<unknown> {
    const deadline = this.#deadline(call);
    try {
      const response = await this.#send(path, body, deadline);
      if (response.headers.get("Content-Type")?.includes("json")) return yield this.#parse(await response.text());
      for await (const line of linesOf(response)) {
        // Older versions of llama.cpp give an error a field of its own.
        const [, field, data] = /^(data|error): ?(.+)/s.exec(line.trimEnd()) ?? [];
        if (data === "[DONE]") return;
        if (!data) continue;
        if (field === "error") throw this.#refusal(500, data);
        deadline.extend(Math.min(STREAM_PAUSE_SECONDS, this.#longestWait));
        yield this.#parse(data);
      }
    } catch (error) {
      throw deadline.explain(error);
    } finally {
      deadline.end();
    }
  }

  /** For a reply that has another shape than it should. */
  stranger(): ModelError {
    const message = `${this.name} at ${this.host} gave a reply that Carrel can't read. Check ${this.#setting}_URL.`;
    return new ModelError("ollama_failed", message);
  }

  #deadline({ seconds = Number.POSITIVE_INFINITY, signal }: Call): Deadline {
    return new Deadline(this.name, Math.min(seconds, this.#longestWait), signal);
  }

  async #send(path: string, body: object | undefined, { signal }: Deadline): Promise<Response> {
    const { host, name } = this;
    const url = new URL(host + path + this.#url.search).href;
    const init: RequestInit = {
      method: body ? "POST" : "GET",
      headers: {
        ...(body && { "Content-Type": "application/json" }),
        ...(this.#authorization && { Authorization: this.#authorization }),
      },
      body: body && JSON.stringify(body),
      redirect: "manual",
      signal,
    };
    const away = (advice: string): ModelError => unreachable(name, host, advice);
    // A connection that is kept for reuse may just have been closed, as uvicorn does after an error or 5 idle seconds.
    const response = await this.#fetch(url, init)
      .catch(() => this.#fetch(url, init))
      .catch(() => {
        throw away(`Start it, or correct ${this.#setting}_URL.`);
      });
    const { status, ok, headers } = response;
    const isPage = headers.get("Content-Type")?.includes("html");
    if (ok && !isPage) return response;
    const text = await response.text();
    if (status === 401 || status === 403) throw away(`It denied access (${status}). Check ${this.#setting}_API_KEY.`);
    if (status >= 300 && status < 400)
      throw away(`That address redirects, which Carrel doesn't follow. Set ${this.#setting}_URL to the server itself.`);
    if (status === 502 || status === 504 || status >= 520)
      throw away(`A proxy or tunnel got no reply from it (${status}).`);
    if (isPage && status !== 404)
      throw away(`Something else answered, with a web page (${status}). Check ${this.#setting}_URL, and any login.`);
    throw this.#refusal(status, isPage ? "Not found" : text);
  }

  #parse(text: string): unknown {
    const value = parseJson(text);
    if (value === undefined) throw this.stranger();
    if (Object(value).error) throw this.#refusal(500, text);
    return value;
  }

  #refusal(status: number, body: string): Refusal {
    const told = this.#secrets.reduce((text, secret) => text.replaceAll(secret, "…"), messageIn(body));
    const said = `${this.name} said: ${told.slice(0, QUOTED_LENGTH)} (${status})`;
    if (status === 413 || isTooLong(told)) return new Refusal("too_long", said, status);
    if (status === 404)
      return new Refusal("model_missing", `${said}. Check ${this.#setting}_URL and the model.`, status);
    if (status === 501 || /does not support|must be created with/.test(told))
      return new Refusal("model_unsuitable", said, status);
    if (status === 503 || status === 429) return new Refusal("ollama_busy", `${said}. Try again shortly.`, status);
    return new Refusal(status === 400 || status === 422 ? "input_refused" : "ollama_failed", said, status);
  }
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Servers put it in `error.message`, `error`, `message` or `detail`. */
function messageIn(body: string): string {
  const { error, message, detail } = Object(parseJson(body));
  const found: unknown = error?.message ?? error ?? message ?? detail ?? body;
  return typeof found === "string" ? found : JSON.stringify(found);
}

async function* linesOf({ body }: Response): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  let unfinished = "";
  for await (const bytes of body ?? []) {
    const lines = (unfinished + decoder.decode(bytes, { stream: true })).split("\n");
    unfinished = lines.pop() ?? "";
    yield* lines;
  }
  yield unfinished;
}
