import { createInterface } from "node:readline";
import {
  INTERNAL_ERROR,
  isJSONRPCNotification,
  isJSONRPCRequest,
  type JSONRPCMessage,
  PARSE_ERROR,
  parseJSONRPCMessage,
  StreamableHTTPClientTransport,
} from "@modelcontextprotocol/client";
import type { Client } from "./client/client.ts";
import { causeOf } from "./failure.ts";

const write = (message: object): void => void process.stdout.write(`${JSON.stringify(message)}\n`);
const writeError = (id: unknown, code: number, message: string): void =>
  write({ jsonrpc: "2.0", id, error: { code, message } });

/**
 * Carries messages between stdio and the server's /mcp, which keeps no session, so either may be restarted. Every
 * request gets a reply: a server that is away is that request's error, and the next may find it back.
 */
export async function relay(client: Client): Promise<void> {
  const transport = new StreamableHTTPClientTransport(new URL(`${client.url}/mcp`), { fetch: through(client) });
  const waiting = new Map<unknown, AbortController>();
  transport.onmessage = (message) => {
    if ("id" in message && !("method" in message)) waiting.delete(message.id);
    const version = "result" in message && message.result.protocolVersion;
    if (typeof version === "string") transport.setProtocolVersion(version);
    write(message);
  };
  await transport.start();

  async function forward(message: JSONRPCMessage): Promise<void> {
    // With no session, hanging up is the only way to cancel, and no other notification means anything.
    if (isJSONRPCNotification(message) && message.method === "notifications/cancelled") {
      waiting.get(message.params?.requestId)?.abort();
      waiting.delete(message.params?.requestId);
    }
    if (!isJSONRPCRequest(message)) return;
    const hangUp = new AbortController();
    const fail = (why: string): unknown => waiting.delete(message.id) && writeError(message.id, INTERNAL_ERROR, why);
    waiting.set(message.id, hangUp);
    const onRequestStreamEnd = (): unknown => fail(`The reply from ${client.url} broke off. Try again.`);
    await transport
      .send(message, { requestSignal: hangUp.signal, onRequestStreamEnd })
      .catch((error: unknown) => fail(error instanceof Error ? error.message : causeOf(error)));
  }

  for await (const line of createInterface({ input: process.stdin })) {
    const message = line.trim() && parse(line);
    if (message) void forward(message);
    else if (message === null) writeError(null, PARSE_ERROR, "A line of input isn't a JSON-RPC message.");
  }
}

function parse(line: string): JSONRPCMessage | null {
  try {
    return parseJSONRPCMessage(JSON.parse(line));
  } catch {
    return null;
  }
}

/** The commands' own client has the credentials, waits as long as a model takes, and explains its failures. */
const through =
  (client: Client) =>
  (_: unknown, { method = "GET", headers, body, signal }: RequestInit = {}): Promise<Response> =>
    client.send(method, "/mcp", {
      headers: Object.fromEntries(new Headers(headers)),
      body: typeof body === "string" ? body : undefined,
      signal: signal ?? undefined,
      isReply: ({ status }) => status === 400,
    });
