import { execFileSync, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

const run = (program: string, ...args: string[]): void => {
  execFileSync(program, args, { stdio: "inherit", env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } });
};

function findChromium(): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  // Ubuntu's is a stub for a snap, which may not run.
  const runs = (path: string): boolean => existsSync(path) && spawnSync(path, ["--version"]).status === 0;
  return process.env.CHROMIUM || onPath.find(runs) || [chromium.executablePath()].find(existsSync);
}

function installChromium(): string | undefined {
  if (process.getuid?.() === 0 && existsSync("/etc/debian_version")) {
    run("apt-get", "update");
    run("apt-get", "install", "--yes", "--no-install-recommends", "chromium", "fonts-noto-core");
  }
  if (!findChromium()) run(process.execPath, "node_modules/playwright-core/cli.js", "install", "chromium");
  return findChromium();
}

const CHROMIUM = findChromium() ?? installChromium();
if (!CHROMIUM) throw new Error("Chromium couldn't be installed. Install it, or set CHROMIUM to its path.");

run(process.execPath, "scripts/build.ts");
const vitest = ["node_modules/vitest/vitest.mjs", "run", "--config", "test/browser/vitest.config.ts"];
const { status } = spawnSync(process.execPath, [...vitest, ...process.argv.slice(2)], {
  stdio: "inherit",
  env: { ...process.env, CHROMIUM },
});
process.exitCode = status ?? 1;
