import type { Document } from "../../api/documents.ts";
import type { Client } from "../client/client.ts";
import { type ClientOptions, clientCommand, connect } from "../command.ts";
import { Failure } from "../failure.ts";
import { documentPath, isWithin } from "../files/names.ts";
import { printEntry, printFailure } from "../files/report.ts";
import type { Omission } from "../files/walk.ts";
import { print, printJson } from "../output/terminal.ts";

interface Options extends ClientOptions {
  recursive?: boolean;
  all?: boolean;
}

export const rmCommand = clientCommand("rm")
  .summary("Delete documents")
  .description(
    "Delete documents, with their originals, text and vectors. Your own files are never touched, so `sync` adds " +
      "a document again while its file is there. The exit code is 1 if any wasn't found.",
  )
  .argument("[document...]", "paths as `ls` shows them, or ids")
  .option("-r, --recursive", "take paths as folders too")
  .option("--all", "delete the whole collection that --collection names, with its conversations")
  .examples({
    "carrel rm report.pdf": "One document",
    "carrel rm -r notes/2019": "All under a folder",
    "carrel rm --all -c scratch": "A collection",
  })
  .action(async (names: string[], options: Options) => {
    const client = connect(options);
    if (options.all) return removeCollection(client, names, options);
    if (names.length === 0) throw new Failure("Name the documents to delete, by path or id. `carrel ls` lists them.");
    const { found, failed } = match(names, await client.documents(), options);
    await client.deleteDocuments(found);
    if (failed.length > 0) process.exitCode = 1;
    if (options.json) return printJson({ deleted: found.map(({ id }) => id), failed });
    for (const { path } of found) printEntry("magenta", "deleted", path);
    for (const failure of failed) printFailure(failure);
  });

function match(
  names: string[],
  documents: Document[],
  { recursive }: Options,
): { found: Document[]; failed: Omission[] } {
  const found = new Set<Document>();
  const failed: Omission[] = [];
  for (const name of names) {
    const exact = documents.filter(({ id, path }) => id === name || path === name.normalize("NFC"));
    const folder = documentPath(name);
    const under = folder ? documents.filter(({ path }) => isWithin(path, folder) && path !== folder) : [];
    const matches = recursive ? [...exact, ...under] : exact;
    for (const document of matches) found.add(document);
    if (matches.length > 0) continue;
    const reason =
      under.length > 0
        ? "It is a folder. Add -r to delete all under it."
        : "The collection has no such document. `carrel ls` lists their paths.";
    failed.push({ path: name, reason });
  }
  return { found: [...found], failed };
}

async function removeCollection(client: Client, names: string[], { collection, json }: Options): Promise<void> {
  if (!collection || names.length > 0)
    throw new Failure("--all deletes a whole collection. Name it with --collection, and name no documents.");
  await client.send("DELETE", `/api/collections/${encodeURIComponent(collection)}`);
  if (json) printJson({ deleted: collection });
  else print(`Deleted the collection ${collection}.`);
}
