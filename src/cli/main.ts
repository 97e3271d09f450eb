import { readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { convertV4MiniflareOptions, Miniflare } from "miniflare";
import { SETTING_NAMES } from "../config.ts";

const { values } = parseArgs({
  allowPositionals: true,
  options: { port: { type: "string", default: "8787" }, data: { type: "string", default: ".data" } },
});
const root = resolve(import.meta.dirname, "..");
const worker = join(root, "dist/worker");
const files = ["worker.js", ...readdirSync(worker).filter((name) => name !== "worker.js")];
const sqlite = (className: string) => ({ className, useSQLite: true });

const miniflare = new Miniflare(
  convertV4MiniflareOptions({
    name: "carrel",
    host: "127.0.0.1",
    port: Number(values.port),
    cf: false,
    resourcePersistencePath: resolve(values.data),
    compatibilityDate: "2026-12-01",
    modulesRoot: worker,
    modules: files.map((name) => ({
      type: name.endsWith(".wasm") ? "CompiledWasm" : "ESModule",
      path: join(worker, name),
    })),
    bindings: Object.fromEntries(SETTING_NAMES.map((name) => [name, process.env[name] ?? ""])),
    d1Databases: { DB: "carrel" },
    r2Buckets: { FILES: "carrel" },
    durableObjects: {
      INGESTOR: sqlite("Ingestor"),
      KEYWORDS: sqlite("KeywordIndex"),
      VECTORS: sqlite("EmbeddedVectors"),
    },
    assets: { directory: join(root, "public"), binding: "ASSETS", routerConfig: { has_user_worker: true } },
  }),
);
const url = await miniflare.ready;
await fetch(new URL("/api/health", url));
console.log(`Carrel is at ${url.origin}`);
