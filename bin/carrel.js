#!/usr/bin/env node
// An installed command starts on the system's Node. If that is too old, it hands over to the one in this package.
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const NODE_NEEDED = 24;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"];
const cli = new URL("../dist/cli.js", import.meta.url);

if (!existsSync(cli)) fail("Carrel hasn't been built. Run `npm ci` in its folder, or install it with scripts allowed.");
else if (Number.parseInt(process.versions.node, 10) >= NODE_NEEDED) await import(cli.href);
else handOver(packagedNode());

function packagedNode() {
  const require = createRequire(import.meta.url);
  const node = join(dirname(require.resolve("node/package.json")), require("node/package.json").bin.node);
  if (existsSync(node)) return node;
  fail(
    `Carrel's own Node is missing, since npm didn't run its install script, and ${process.version} is too old. ` +
      `Allow the scripts of the package "node" and install Carrel again, or use Node ${NODE_NEEDED} or later.`,
  );
}

function handOver(node) {
  // The child ends itself when the channel closes, which covers the signal that can't be passed on: SIGKILL.
  const child = spawn(node, [fileURLToPath(cli), ...process.argv.slice(2)], {
    stdio: ["inherit", "inherit", "inherit", "ipc"],
  });
  for (const signal of SIGNALS) process.on(signal, () => child.kill(signal));
  child.on("error", (error) => fail(`Can't start ${node}: ${error.message}`));
  child.on("exit", (code, signal) => {
    if (!signal) process.exit(code);
    process.removeAllListeners(signal).kill(process.pid, signal);
  });
}

function fail(message) {
  console.error(message);
  process.exit(1);
}
