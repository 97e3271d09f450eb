import { exports } from "cloudflare:workers";
import { expect, test } from "vitest";

test("health needs nothing", async () => {
  const response = await exports.default.fetch("http://localhost/api/health");
  expect(await response.json()).toEqual({ ok: true });
});
