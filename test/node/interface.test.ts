import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { breaksOf, INTERFACES, interfaceOf } from "../support/interface.ts";
import { serveOllama, startServer } from "../support/process.ts";

let now: Awaited<ReturnType<typeof interfaceOf>>;

beforeAll(async () => {
  const home = await serveOllama();
  const server = await startServer({ OLLAMA_HOST: home.url });
  now = await interfaceOf(server).finally(() => Promise.all([server.stop(), home.close()]));
});

test.for(readdirSync(INTERFACES))("every route, field, setting and flag of %s is still there", (file) => {
  expect(breaksOf(JSON.parse(readFileSync(join(INTERFACES, file), "utf8")), now)).toEqual([]);
});

test.for([
  ["sync --watch is gone", ({ commands }) => commands.splice(commands.indexOf("sync --watch"), 1)],
  ["POST /embed is gone", ({ api }) => delete api.paths["/embed"]],
  [".sha256 is gone", (_, { Document }) => delete Document.properties.sha256],
  [".status may be paused", (_, { Document }) => Document.properties.status.enum.push("paused")],
  ["needs model", (_, { ChatRequest }) => ChatRequest.required.push("model")],
  [".k has a tighter maximum", (_, { ChatRequest }) => ChatRequest.properties.k.maximum--],
])("a break is noticed: %s", ([named, change]) => {
  const next = structuredClone(now);
  change(next, next.api.components.schemas);
  expect(breaksOf(now, next)).toContainEqual(expect.stringContaining(named));
});
