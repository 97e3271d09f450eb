import { Option } from "commander";
import type { Client } from "../client/client.ts";
import { type ClientOptions, clientCommand, connect } from "../command.ts";
import { Failure } from "../failure.ts";
import { requireEmbedded } from "../files/report.ts";
import { note, printJson, warn } from "../output/terminal.ts";
import { changesIn, newsSince, printOutcome } from "../sync/report.ts";
import { type Outcome, type SyncOptions, sync } from "../sync/sync.ts";
import { FolderWatch } from "../sync/watch.ts";

const RESCAN_MS = 60_000;
const RETRY_MS = 3000;

interface Options extends ClientOptions, SyncOptions {
  watch?: boolean;
  requireEmbedded?: boolean;
}

export const syncCommand = clientCommand("sync")
  .summary("Make a collection mirror a folder")
  .description(
    "Make a collection mirror a folder: add new files, replace changed ones, follow renames without embedding again, " +
      "and delete the documents whose files are gone. A document's path is the file's path within the folder. " +
      "The exit code is 1 if any file failed or any deletion was held back.\n\n" +
      "Left out are hidden files, Office's lock files, whatever a .gitignore or .carrelignore in the folder or its " +
      "subfolders names, symbolic links, empty files, and audio, video, programs and, unless asked for, archives.\n\n" +
      "It replaces and deletes only documents that it put there from this folder on this machine. It deletes nothing " +
      "under a folder that it can't read, and holds back deletions that look like a drive that isn't mounted: when the " +
      "folder has no files, or when ten or more are gone and leave none of the old ones or an empty subfolder behind.",
  )
  .argument("<folder>", "the folder to mirror")
  .option("-n, --dry-run", "show what would change, and change nothing")
  .addOption(new Option("-w, --watch", "keep going, and take up changes as they happen").conflicts(["dryRun", "force"]))
  .option("--prefix <folder>", "put the documents under this folder of the collection")
  .option("--follow-links", "follow symbolic links")
  .option("--archives", "take zip files too, and read the files in them")
  .option("--retry-failed", "send again the unchanged files that failed before")
  .option("--adopt", "take over others' documents at the same paths, as after moving the folder")
  .option("--force", "delete even what looks like a missing drive")
  .addOption(
    new Option("--require-embedded", "exit with 1 unless every passage has been embedded").conflicts([
      "dryRun",
      "watch",
    ]),
  )
  .examples({
    "carrel sync ~/Documents --dry-run": "See what would happen",
    "carrel sync ~/notes -c notes --watch": "Keep a collection up to date",
    "carrel sync /mnt/share --prefix share": "A second folder in the same collection",
  })
  .action(async (folder: string, options: Options) => {
    const client = connect(options);
    if (options.watch) return keepInSync(client, folder, options);
    const outcome = await sync(client, folder, options);
    if (outcome.failed.length > 0 || outcome.kept) process.exitCode = 1;
    if (options.requireEmbedded) requireEmbedded(outcome.documents);
    if (options.json) printJson(outcome);
    else printOutcome(outcome);
  });

/** Once the first pass has worked, it outlasts a server that restarts and a drive that goes away. */
async function keepInSync(client: Client, folder: string, options: Options): Promise<never> {
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(0));
  const show = (outcome: Outcome): void => (options.json ? printJson(outcome, 0) : printOutcome(outcome));
  const watch = new FolderWatch();
  let previous = await sync(client, folder, { ...options, onFolder: watch.add });
  let trouble: string | null = null;
  show(previous);
  note(["dim", `Watching ${folder}. Press Ctrl-C to stop.`]);
  for (;;) {
    await watch.next(trouble ? RETRY_MS : RESCAN_MS);
    watch.reset();
    try {
      const outcome = await sync(client, folder, { ...options, retryFailed: false, adopt: false, onFolder: watch.add });
      const news = newsSince(previous, outcome);
      if (trouble || changesIn(news) > 0 || news.failed.length > 0 || news.kept) show(news);
      previous = outcome;
      trouble = null;
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      if (error.message !== trouble) warn(`${error.message} Still watching.`);
      trouble = error.message;
    }
  }
}
