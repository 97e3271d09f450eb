// Runs on the system's Node, before any dependency exists.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";

const STAMP = "node_modules/.carrel-lock";
const NPM_RECORD = "node_modules/.package-lock.json";
const wanted = createHash("sha256").update(readFileSync("package-lock.json")).digest("hex");

const installedByHand = existsSync(NPM_RECORD) && statSync(NPM_RECORD).mtimeMs >= statSync("package-lock.json").mtimeMs;
const installedHere = existsSync(STAMP) && readFileSync(STAMP, "utf8") === wanted;

if (!installedByHand && !installedHere) {
  console.error("Installing Carrel's dependencies…");
  const { status } = spawnSync("npm ci --include=dev --no-audit --no-fund", { shell: true, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}
writeFileSync(STAMP, wanted);
