// For the scripts that run on the system's Node, before any dependency exists.
import { spawnSync } from "node:child_process";

/** Runs npm on this folder, even from within a global install, and ends the script if that fails. */
export function npm(command) {
  const { status } = spawnSync(`npm ${command} --global=false --location=project`, { shell: true, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

/** This builds too, through `prepare`. The warnings left out are about the system's Node, which Carrel doesn't run on. */
export function installDependencies() {
  console.error("Installing Carrel's dependencies…");
  npm("ci --include=dev --include=optional --no-audit --no-fund --loglevel=error");
}
