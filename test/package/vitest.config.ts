import { defineConfig } from "vitest/config";

const INSTALL_MS = 15 * 60_000;

export default defineConfig({
  test: {
    include: ["test/package/*.test.ts"],
    setupFiles: ["test/support/clean-up.ts"],
    testTimeout: INSTALL_MS,
    hookTimeout: INSTALL_MS,
    reporters: "verbose",
  },
});
