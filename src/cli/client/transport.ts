import { once } from "node:events";
import http, { type IncomingMessage } from "node:http";
import https from "node:https";
import { Readable } from "node:stream";

export interface Outgoing {
  method?: string;
  headers?: Record<string, string>;
  body?: string | Uint8Array | FormData;
  signal?: AbortSignal;
}

/** An idle connection is dropped well before workerd drops it, so that a request never meets one that is closing. */
const REUSE = { keepAlive: true, timeout: 2000 };
const PLAIN = { request: http.request, agent: new http.Agent(REUSE) };
const SECURE = { request: https.request, agent: new https.Agent(REUSE) };

/** Unlike `fetch`, which gives up after five silent minutes, this waits as long as indexing or a model takes. */
export async function exchange(url: URL, { method, headers, body, signal }: Outgoing): Promise<Response> {
  const { request, agent } = url.protocol === "https:" ? SECURE : PLAIN;
  const outgoing = request(url, { method, headers, agent, signal });
  if (body instanceof FormData) {
    const encoded = new Response(body);
    outgoing.setHeader("Content-Type", encoded.headers.get("Content-Type") ?? "");
    body = await encoded.bytes();
  }
  outgoing.end(body);
  // A refusal may come while the body is still being sent. The reply then says more than the broken pipe does.
  outgoing.on("error", () => {});
  const [incoming] = (await once(outgoing, "response")) as [IncomingMessage];
  const status = incoming.statusCode ?? 500;
  const isEmpty = [204, 205, 304].includes(status);
  if (isEmpty) incoming.resume();
  return new Response(isEmpty ? null : Readable.toWeb(incoming), {
    status,
    headers: Object.entries(incoming.headers).map(([name, value]) => [name, String(value)]),
  });
}
