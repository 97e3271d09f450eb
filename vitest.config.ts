import { availableParallelism } from "node:os";
import { cloudflareTest } from "@cloudflare/vitest-plugin";
import { defineConfig } from "vitest/config";

// Tests contact no host, and a developer's own settings don't reach them.
Object.assign(process.env, {
  CLOUDFLARE_CF_FETCH_ENABLED: "false",
  CLOUDFLARE_LOAD_DEV_VARS_FROM_DOT_ENV: "false",
  WRANGLER_SEND_METRICS: "false",
});

export default defineConfig({
  test: {
    silent: "passed-only",
    // Vitest would leave one core free, which on two cores doubles the time.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    projects: [
      {
        plugins: [cloudflareTest({ wrangler: { configPath: "wrangler.toml" }, remoteBindings: false, verbose: false })],
        // Files share a runtime, since starting one takes longer than most files' tests. Each test erases its storage.
        test: {
          name: "worker",
          isolate: false,
          include: ["test/worker/**/*.test.ts"],
          testTimeout: 60_000,
          hookTimeout: 60_000,
        },
      },
      {
        test: {
          name: "node",
          include: ["test/node/**/*.test.ts"],
          setupFiles: ["test/support/clean-up.ts"],
          testTimeout: 120_000,
          hookTimeout: 120_000,
        },
      },
    ],
  },
});
