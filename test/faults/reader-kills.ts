import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { processesOf, readerOf } from "../support/reader-process.ts";
import type { Trial } from "./trial.ts";

const PATHS = 6;
/** A fast machine may finish each file before its kill, so up to so many more follow, at once. */
const SPARE_KILLS = 20;

function signal(pid: number, name: NodeJS.Signals) {
  try {
    process.kill(pid, name);
  } catch {
    // It was the last one, and has ended since it was seen.
  }
}

/** SIGKILLs the reader at random moments of its work, and last the launcher alone, with the reader frozen. */
export async function readerKills(trial: Trial, count: number): Promise<string> {
  const lost = (): number => trial.server.run.output.match(/"reader_(lost|unavailable)"/g)?.length ?? 0;
  const uploadPdf = async (n: number): Promise<number> => {
    await trial.upload(`file-${n % PATHS}`, await trial.newVersion(80, "pdf"));
    let reader: number | undefined;
    await trial.until("the reader runs", async () => {
      reader = readerOf(trial.server);
      return reader !== undefined;
    });
    return reader as number;
  };
  let kill = 0;
  for (; kill < count || (lost() === 0 && kill < count + SPARE_KILLS); kill++) {
    const reader = await uploadPdf(kill);
    await sleep(trial.random(kill < count ? 600 : 60));
    signal(reader, "SIGKILL");
    // A file that meets nothing but kills would in the end be blamed, as the system's OOM killer may be at work.
    if (kill % 4 === 3) await trial.checkLibrary();
    else await trial.until("the reader is gone", async () => readerOf(trial.server) !== reader);
  }
  const interrupted = lost();
  assert(interrupted > 0, "No kill came during any work");
  assert(!trial.server.run.output.includes("runtime_restart"), "The server's own runtime crashed");

  signal(await uploadPdf(kill), "SIGSTOP");
  trial.server.run.child.kill("SIGKILL");
  await trial.until("no process is left", async () => processesOf(trial.server).length === 0);
  await trial.server.restart();
  return `${kill} kills of the reader, ${interrupted} during a call; no page lost, and no process left by a killed Carrel`;
}
