import { Ollama as Client } from "ollama/browser";
import type { Config } from "../../config.ts";
import { basicLogin, shownAddress } from "../adapter/address.ts";
import { brokeOff, Deadline, STREAM_PAUSE_SECONDS } from "../adapter/deadline.ts";
import type { Call, Fetch } from "../adapter/server.ts";
import { ModelError } from "../errors.ts";
import { diagnoseConnection, diagnoseOwnError, diagnoseResponse, isOllamaContent } from "./diagnose.ts";

/** Ollama closed a stream in good order, but without its last line. */
export class Unfinished extends ModelError {
  constructor() {
    const { code, message } = brokeOff("Ollama");
    super(code, message);
  }
}

/** Gives the `ollama` package what it lacks: timeouts, cancelling, and errors that name their cause. */
export class Connection {
  /** Without credentials, so that it can be shown. */
  readonly host: string;
  readonly keepAlive: Config["KEEP_ALIVE"];
  readonly #fetch: Fetch;
  readonly #headers: Record<string, string>;
  readonly #longestWait: number;

  constructor(config: Config, fetch: Fetch) {
    this.host = shownAddress(config.OLLAMA_HOST);
    this.keepAlive = config.KEEP_ALIVE;
    this.#fetch = fetch;
    this.#headers = credentials(config);
    this.#longestWait = config.OLLAMA_TIMEOUT_SECONDS;
  }

  async request<T>(call: Call, send: (client: Client) => Promise<T>): Promise<T> {
    const deadline = new Deadline("Ollama", this.#wait(call.seconds), call.signal);
    try {
      return await send(this.#client(deadline, call));
    } catch (error) {
      throw deadline.explain(error);
    } finally {
      deadline.clear();
    }
  }

  async *stream<T extends object>(call: Call, send: (client: Client) => Promise<AsyncIterable<T>>): AsyncGenerator<T> {
    const deadline = new Deadline("Ollama", this.#wait(call.seconds), call.signal);
    try {
      for await (const part of await send(this.#client(deadline, call, true))) {
        deadline.extend(this.#wait(call.seconds ?? STREAM_PAUSE_SECONDS));
        if ("ending" in part)
          throw part.ending ? diagnoseOwnError(500, String(part.ending), call.model) : new Unfinished();
        yield part;
      }
    } catch (error) {
      throw deadline.explain(error);
    } finally {
      deadline.end();
    }
  }

  #wait(seconds = Number.POSITIVE_INFINITY): number {
    return Math.min(seconds, this.#longestWait);
  }

  #client({ signal }: Deadline, { model }: Call, streaming = false): Client {
    const guardedFetch = async (url: Request | URL | string, init?: RequestInit): Promise<Response> => {
      // A redirect is a login page, and following it would send the user's text to another host.
      const response = await this.#fetch(String(url), { ...init, signal, redirect: "manual" }).catch((error) => {
        throw diagnoseConnection(error, this.host);
      });
      if (!response.ok || !isOllamaContent(response)) throw await diagnoseResponse(response, this.host, model);
      return streaming ? new Response(response.body?.pipeThrough(checkedLines())) : response;
    };
    return new Client({ host: this.host, headers: this.#headers, fetch: guardedFetch });
  }
}

function credentials({
  OLLAMA_HOST: url,
  OLLAMA_ACCESS_CLIENT_ID,
  OLLAMA_ACCESS_CLIENT_SECRET,
}: Config): Record<string, string> {
  const login = basicLogin(url);
  return {
    ...(login && { Authorization: login }),
    ...(OLLAMA_ACCESS_CLIENT_ID && { "CF-Access-Client-Id": OLLAMA_ACCESS_CLIENT_ID }),
    ...(OLLAMA_ACCESS_CLIENT_SECRET && { "CF-Access-Client-Secret": OLLAMA_ACCESS_CLIENT_SECRET }),
  };
}

/**
 * The package would skip a broken line and log it, which both loses and leaks a piece of the answer. An error or an
 * early end is passed on as a line of its own, `ending`, since failing the stream would drop the lines before it.
 */
function checkedLines(): TransformStream<Uint8Array, Uint8Array> {
  const decoder = new TextDecoder();
  const encoder = new TextEncoder();
  let unfinished = "";
  const pass = (line: string, output: TransformStreamDefaultController<Uint8Array>): void => {
    if (!line.trim()) return;
    const { error }: { error?: unknown } = JSON.parse(line);
    output.enqueue(encoder.encode(`${error ? JSON.stringify({ ending: error }) : line}\n`));
  };
  return new TransformStream({
    transform(bytes, output) {
      const lines = (unfinished + decoder.decode(bytes, { stream: true })).split("\n");
      unfinished = lines.pop() ?? "";
      for (const line of lines) pass(line, output);
    },
    flush(output) {
      pass(unfinished, output);
      pass(JSON.stringify({ ending: null }), output);
    },
  });
}
