import type { ExportRecord } from "../../api/archive.ts";
import { readArchive } from "../archive/file.ts";
import { Restorer } from "../archive/restorer.ts";
import { Tally } from "../archive/tally.ts";
import type { Client } from "../client/client.ts";
import { type ClientOptions, clientCommand, connect } from "../command.ts";
import { Failure } from "../failure.ts";
import { type Progress, withProgress } from "../output/progress.ts";
import { note, print, printJson, safeLine, warn } from "../output/terminal.ts";

export const importCommand = clientCommand("import")
  .description("Restore an archive, without embedding again")
  .argument("<file>", "an archive that `carrel export` wrote")
  .examples({
    "carrel import library.carrel": "Restore everything; after an interruption, run it again",
    "carrel import papers.carrel -c drafts": "Restore an archive of one collection under another name",
    "carrel import library.carrel -c papers": "Restore one of an archive's several collections",
  })
  .action(async (file: string, options: ClientOptions) => {
    const client = connect(options);
    const whole = new Tally();
    for await (const record of readArchive(file)) whole.add(record);
    const records = selected(readArchive(file), whole.collections, options.collection);
    const { tally, reembedded } = await withProgress("Importing", whole.documents, (progress) =>
      restore(client, records, progress),
    );
    if (options.json) return printJson({ file, ...tally, reembedded });
    print(`Imported ${tally}.`);
    if (tally.hasPeople)
      note("An archive lets nobody sign in. `carrel people` shows who needs an invitation or a token.");
    for (const name of reembedded)
      warn(`${safeLine(name)} already has another embedding model, which now embeds the imported documents.`);
  });

/** `wanted` renames an archive's only collection, or picks one of several. */
async function* selected(
  records: AsyncIterable<ExportRecord>,
  names: string[],
  wanted?: string,
): AsyncGenerator<ExportRecord> {
  const picks = wanted !== undefined && names.length > 1;
  if (picks && !names.includes(wanted)) {
    throw new Failure(`The archive has no collection named ${wanted}. It has ${names.join(", ")}.`);
  }
  let isWanted = wanted === undefined;
  for await (const record of records) {
    if (record.type === "collection") isWanted = !picks || record.name === wanted;
    if (isWanted) yield record.type === "collection" ? { ...record, name: wanted ?? record.name } : record;
  }
}

async function restore(
  client: Client,
  records: AsyncIterable<ExportRecord>,
  progress: Progress,
): Promise<{ tally: Tally; reembedded: string[] }> {
  const tally = new Tally();
  const reembedded: string[] = [];
  let restorer: Restorer | undefined;
  for await (const record of records) {
    if (record.type === "people") await client.send("POST", "/api/import/people", { json: record });
    else if (record.type === "collection") {
      await restorer?.flush();
      restorer = new Restorer(client, record);
      if (!(await restorer.start()) && record.embedder) reembedded.push(record.name);
    } else await restorer?.add(record);
    tally.add(record);
    progress.update(tally.documents);
  }
  await restorer?.flush();
  return { tally, reembedded };
}
