// Installs the dependencies, unless those of the lock file are there.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { installDependencies } from "./npm.mjs";

const STAMP = "node_modules/.carrel-lock";
/** npm writes this last, so an interrupted install has none. */
const NPM_RECORD = "node_modules/.package-lock.json";
const wanted = createHash("sha256").update(readFileSync("package-lock.json")).digest("hex");

const installedByHand = existsSync(NPM_RECORD) && statSync(NPM_RECORD).mtimeMs >= statSync("package-lock.json").mtimeMs;
const installedHere = existsSync(STAMP) && readFileSync(STAMP, "utf8") === wanted;
const hasTools = existsSync("node_modules/vitest");

if (!hasTools || !(installedByHand || installedHere)) installDependencies();
writeFileSync(STAMP, wanted);
