import { expect, test } from "vitest";
import { startCarrel } from "../../support/carrel.ts";

test.each([
  ["localhost", "http://localhost:8787", {}],
  ["127.0.0.1", "http://127.0.0.1:8787", {}],
  ["::1", "http://[::1]:8787", {}],
  ["Carrel's own page", "http://localhost:8787", { Origin: "http://localhost:8787" }],
  ["wrangler dev", "http://localhost:8787", { "CF-Connecting-IP": "127.0.0.1" }],
  ["a client that sends some key of its own", "http://localhost:8787", { Authorization: "Bearer sk-anything" }],
])("with no token, %s is served", async (_, origin, headers) => {
  expect((await startCarrel().fetch(`${origin}/api/documents`, { headers })).status).toBe(200);
});

test.each([
  [
    "a deployment",
    "https://carrel.example.workers.dev",
    { "CF-Ray": "1", "CF-Connecting-IP": "203.0.113.9" },
    "foreign_host",
  ],
  ["a rebound name", "http://localhost.evil.test:8787", {}, "foreign_host"],
  ["a name that starts like loopback", "http://127.0.0.1.evil.test", {}, "foreign_host"],
  ["a foreign Host", "http://localhost", { Host: "evil.test" }, "foreign_host"],
  ["cloudflared with Host rewritten", "http://localhost", { "CF-Connecting-IP": "203.0.113.9" }, "forwarded_request"],
  ...["X-Forwarded-For", "X-Forwarded-Host", "Forwarded", "X-Real-IP", "Via", "CF-Ray"].map((name) => [
    `a proxy's ${name}`,
    "http://localhost",
    { [name]: "127.0.0.1" },
    "forwarded_request",
  ]),
  ["another site's page", "http://localhost:8787", { Origin: "https://evil.test" }, "foreign_origin"],
  ["another local port's page", "http://localhost:8787", { Origin: "http://localhost:3000" }, "foreign_origin"],
  ["a sandboxed page", "http://localhost:8787", { Origin: "null" }, "foreign_origin"],
  [
    "another site's image tag",
    "http://localhost:8787",
    { "Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "image" },
    "foreign_origin",
  ],
])("with no token, %s is refused, with the remedy", async (_, origin, headers, code) => {
  const carrel = startCarrel();
  carrel.headers = headers;
  for (const response of [
    await carrel.fetch(`${origin}/api/documents`),
    await carrel.sendFile("a.txt", "Text.", {}, `${origin}/embed`),
  ]) {
    expect([response.status, await response.json()]).toEqual([
      403,
      { code, error: expect.stringContaining("API_TOKEN") },
    ]);
  }
  carrel.headers = {};
  expect((await carrel.get("/api/status")).documents).toBe(0);
});
