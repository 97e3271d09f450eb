import { defineConfig } from "vitest/config";

// Run by `npm run test:browser`. The limits are generous because tests wait for states, on machines that may be busy.
export default defineConfig({
  test: {
    include: ["test/browser/*.test.ts"],
    setupFiles: ["test/support/clean-up.ts"],
    // Each has a Chromium and a Carrel of its own.
    maxWorkers: 2,
    testTimeout: 300_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 60_000, interval: 100 } },
  },
});
