import { existsSync } from "node:fs";
import { join } from "node:path";
import type { MiniflareOptions } from "miniflare";
import { bundleFolder, readModules } from "./bundles.ts";
import type { DiskWatch } from "./disk-watch.ts";
import { PACKAGE_ROOT } from "./package-root.ts";
import type { WranglerConfig } from "./wrangler-config.ts";

/**
 * The files in a data folder are named after the Worker, its database and its bucket. Never change this, and never take
 * it from wrangler.toml, where a deployment may rename them: users' data would no longer be found.
 */
export const NAME_ON_DISK = "carrel";

/** The export of src/local-worker.ts that serves users. */
export const ENTRYPOINT = "Direct";

const WORKER = bundleFolder("worker");

type WorkerConfig = MiniflareOptions["workers"][number]["config"];

export interface Launch {
  wrangler: WranglerConfig;
  vars: Record<string, string>;
  data: string;
  /** The launcher's host and port. */
  reader: string;
}

export function miniflareOptions(launch: Launch, disk: DiskWatch): MiniflareOptions {
  const { data } = launch;
  return {
    // Miniflare's own door, with its /cdn-cgi/ tools and error page, stays on a loopback port that nobody is given.
    host: "127.0.0.1",
    port: 0,
    cf: false,
    logRequests: false,
    enableDevRegistry: false,
    resourcePersistencePath: data,
    workers: [
      {
        config: workerConfig(launch, disk),
        // Users reach the Worker directly. So does the Worker reach Ollama, without Miniflare's header filter between.
        dev: {
          unsafeDirectSockets: [{ host: "127.0.0.1", port: 0, entrypoint: ENTRYPOINT }],
          stripCfConnectingIp: false,
          cacheAPI: false,
        },
      },
    ],
  };
}

function workerConfig({ wrangler, vars, reader, data }: Launch, disk: DiskWatch): WorkerConfig {
  const { assets, d1_databases, r2_buckets, durable_objects } = wrangler;
  const config = {
    name: NAME_ON_DISK,
    compatibilityDate: wrangler.compatibility_date,
    compatibilityFlags: wrangler.compatibility_flags,
    manifest: { mainModule: "local-worker.js", modulesRoot: WORKER, modules: readModules(WORKER) },
    assets: { directory: join(PACKAGE_ROOT, assets.directory), hasUserWorker: true },
  };
  const env: WorkerConfig["env"] = {
    DISK: {
      type: "node-handler",
      handler: async (_, response) => void response.end(JSON.stringify(await disk.read())),
    },
    [assets.binding]: { type: "assets" },
    [d1_databases[0].binding]: { type: "d1", id: NAME_ON_DISK },
    [r2_buckets[0].binding]: { type: "r2", name: NAME_ON_DISK },
    READER: { type: "external", address: reader, http: {} },
  };
  const exports: WorkerConfig["exports"] = {};
  const tessdata = join(data, "tessdata");
  if (existsSync(tessdata)) env.TESSDATA = { type: "disk", path: tessdata };
  for (const [name, value] of Object.entries(vars)) env[name] = { type: "text", value };
  for (const { name, class_name } of durable_objects.bindings) {
    env[name] = { type: "durable-object", worker: NAME_ON_DISK, exportName: class_name };
    // An idle object would otherwise lose its index from memory after ten seconds, and the next question would wait.
    exports[class_name] = { type: "durable-object", storage: "sqlite", unsafePreventEviction: true };
  }
  return { ...config, env, exports };
}
