import { Option } from "commander";
import { type ClientOptions, clientCommand, connect, keyValuePairs } from "../command.ts";
import { Failure } from "../failure.ts";
import { gather } from "../files/gather.ts";
import { untilIndexed } from "../files/indexing.ts";
import {
  failureOf,
  noteWaiting,
  printDocument,
  printFailure,
  printSkipped,
  requireEmbedded,
  tally,
} from "../files/report.ts";
import { type Fields, upload } from "../files/upload.ts";
import type { WalkOptions } from "../files/walk.ts";
import { print, printJson } from "../output/terminal.ts";

type Options = ClientOptions & WalkOptions & Fields & { requireEmbedded?: boolean };

export const addCommand = clientCommand("add")
  .summary("Add files, folders and web pages")
  .description(
    "Add files, folders and web pages, and wait until they are indexed. A document's path is the file's name, the " +
      "folder's name and the path within it, or the address; adding the same path again replaces the document. Within " +
      "folders, files are left out as `sync` leaves them out. Web addresses are fetched by this command, never by the " +
      "server. The exit code is 1 if any file failed.",
  )
  .argument("<path...>", "files, folders and http(s) addresses")
  .option("--prefix <folder>", "put the documents under this folder of the collection")
  .option("--title <title>", "the title, in place of the document's own")
  .option("--metadata <key=value>", "metadata to filter by; may be repeated", keyValuePairs)
  .addOption(new Option("--password <password>", "for encrypted PDFs").env("CARREL_PASSWORD"))
  .option("--encoding <name>", "of text files, such as windows-1251, if the guess is wrong")
  .option("--follow-links", "follow symbolic links within folders")
  .option("--archives", "take zip files within folders too")
  .option("--require-embedded", "exit with 1 unless every passage has been embedded")
  .examples({
    "carrel add report.pdf ~/Documents/notes": "A file and a folder",
    "carrel add https://example.com/guide -c manuals": "A web page, into another collection",
    "carrel add *.docx --prefix minutes --metadata year=2025": "Filed and labelled",
  })
  .action(async (targets: string[], options: Options) => {
    const client = connect(options);
    const { title, metadata, password, encoding } = options;
    const { sources, skipped, failures: unread } = gather(targets, options);
    if (sources.length + skipped.length + unread.length === 0)
      throw new Failure("There is nothing to add: the folder is empty, or all in it is hidden or ignored.");
    const sent = await upload(client, sources, { title, metadata, password, encoding });
    const documents = await untilIndexed(client, sent.documents);
    const { ready = [], waiting = [], failed = [] } = Object.groupBy(documents, ({ status }) => status);
    const failures = [...unread, ...sent.failures, ...failed.map(failureOf)];
    if (failures.length > 0 || documents.length === 0) process.exitCode = 1;
    if (options.requireEmbedded) requireEmbedded(documents);
    if (options.json) return printJson({ documents, failed: failures, skipped });

    for (const document of documents) if (document.status !== "failed") printDocument(document);
    printSkipped(skipped);
    for (const failure of failures) printFailure(failure);
    print(tally({ ready: ready.length, waiting: waiting.length, failed: failures.length, skipped: skipped.length }));
    noteWaiting(documents);
  });
