import { expect, test } from "vitest";
import { startCarrel } from "../../support/carrel.ts";
import { FakeOllama } from "../../support/ollama.ts";
import { makePdf } from "../../support/pdf.ts";

const GATED = {
  OLLAMA_HOST: "https://ollama.example.test",
  OLLAMA_ACCESS_CLIENT_ID: "id.access",
  OLLAMA_ACCESS_CLIENT_SECRET: "secret",
};
const page = (status: number, title: string) =>
  new Response(`<!DOCTYPE html><title>${title}</title>`, { status, headers: { "Content-Type": "text/html" } });

/** Cloudflare Access with a Service Auth policy. */
const gate = ({ headers }) =>
  headers.get("CF-Access-Client-Id") === "id.access" && headers.get("CF-Access-Client-Secret") === "secret"
    ? undefined
    : Response.redirect("https://team.cloudflareaccess.test/login");

test("the whole job runs through an Access gate", async () => {
  const carrel = startCarrel(GATED);
  carrel.ollama.intercept = gate;
  carrel.ollama.reply = ["It leaves at nine [1]."];
  expect(await carrel.upload("log.pdf", await makePdf(["The ferry leaves at nine."]))).toMatchObject({
    status: "ready",
  });
  const events = await carrel.stream("/api/chat_stream", { query: "When does the ferry leave?" });
  expect(events.at(-1)).toMatchObject({ type: "done", mode: "generated", sources: [{ page: 1 }] });
});

test.each([
  ["a login redirect", gate, "OLLAMA_ACCESS_CLIENT_ID"],
  ["a refused service token", () => page(403, "Forbidden"), "Service Auth"],
  ["Ollama's Host check", () => new Response(null, { status: 403 }), "--http-host-header"],
  ["a login page that says 200", () => page(200, "Sign in"), "web page"],
  ["a tunnel that is down", () => page(530, "Cloudflare Tunnel error"), "cloudflared"],
  ["a tunnel with no Ollama behind it", () => page(502, "Bad gateway"), "ollama serve"],
  ["the 125 s limit", () => page(524, "A timeout occurred"), "125 s"],
])("%s is named, and the documents still answer", async (_, intercept, cause) => {
  const carrel = startCarrel({ ...GATED, OLLAMA_ACCESS_CLIENT_SECRET: "stale" });
  carrel.ollama.intercept = intercept;
  await expectNamed(carrel, cause);
  expect(new Set(carrel.ollama.requests.map(({ url }) => new URL(url).host))).toEqual(new Set(["ollama.example.test"]));
});

test.each([
  ["connection_refused", "ollama serve"],
  ["connection_timeout", "host and port"],
  ["connection_read_timeout", "loading a model"],
  ["destination_unavailable", "cloudflared"],
  ["http_response_incomplete", "partway"],
  ["dns_error", "host name"],
])("a VPC service that throws %s is explained", async (code, cause) => {
  await expectNamed(startCarrel({ OLLAMA: { fetch: () => Promise.reject(new Error(`ProxyError: ${code}`)) } }), cause);
});

test("a model that loads for longer than Cloudflare waits gives excerpts, with the cause", async () => {
  const ollama = new FakeOllama();
  ollama.intercept = ({ path }) => (path === "/api/chat" ? page(524, "A timeout occurred") : undefined);
  const carrel = startCarrel(GATED, ollama);
  await carrel.add({ a: "The ferry leaves at nine." });
  expect(await carrel.chat("When does the ferry leave?")).toMatchObject({
    mode: "excerpts",
    warnings: [expect.stringContaining("125 s")],
  });
});

async function expectNamed(carrel, cause: string) {
  const naming = expect.stringContaining(cause);
  expect(await carrel.upload("a.txt", "The ferry leaves at nine.")).toMatchObject({
    status: "waiting",
    warnings: [naming],
  });
  expect((await carrel.get("/api/status")).ollama).toMatchObject({ reachable: false, problem: naming });
  expect(await carrel.chat("When does the ferry leave?")).toMatchObject({
    mode: "excerpts",
    warnings: expect.arrayContaining([naming]),
  });
}
