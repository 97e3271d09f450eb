import type { ExportEvent, ExportRecord } from "../../api/archive.ts";
import type { Collection } from "../../api/collections.ts";
import type { PeopleList } from "../../api/people.ts";
import { writeArchive } from "../archive/file.ts";
import { Tally } from "../archive/tally.ts";
import type { Client } from "../client/client.ts";
import { type ClientOptions, clientCommand, connect } from "../command.ts";
import { attempt, Failure } from "../failure.ts";
import { withProgress } from "../output/progress.ts";
import { print, printJson, safeLine } from "../output/terminal.ts";

export const exportCommand = clientCommand("export")
  .description("Write every collection, or the one named, to an archive")
  .argument("<file>", "the archive to write")
  .examples({
    "carrel export library.carrel": "Back everything up, vectors and conversations included",
    "carrel export papers.carrel -c papers": "One collection",
  })
  .action(async (file: string, options: ClientOptions) => {
    const client = connect(options);
    const { collections: all } = await client.get<{ collections: Collection[] }>("/api/collections");
    const names = options.collection ? [options.collection] : all.map(({ name }) => name);
    const total = all.reduce((sum, { name, documents }) => sum + (names.includes(name) ? documents : 0), 0);
    const tally = new Tally();
    await withProgress("Exporting", total, (progress) => {
      async function* records(): AsyncGenerator<ExportRecord> {
        if (!options.collection) yield* peopleOf(client);
        for (const name of names) {
          for await (const record of recordsOf(client, name)) {
            tally.add(record);
            progress.update(tally.documents);
            yield record;
          }
        }
      }
      return writeArchive(file, records());
    });
    if (options.json) printJson({ file, ...tally });
    else print(`Exported ${tally} to ${safeLine(file)}.`);
  });

/** Before any collection, where the first release's import passes over it. */
async function* peopleOf(client: Client): AsyncGenerator<ExportRecord> {
  const reply = await attempt(client.get<PeopleList>("/api/people"));
  if (reply instanceof Failure) {
    // A server of the first release has no such route.
    if (reply.code !== "not_found") throw reply;
  } else if (reply.people.length > 0)
    yield { type: "people", people: reply.people.map(({ id, name }) => ({ id, name })) };
}

async function* recordsOf(client: Client, collection: string): AsyncGenerator<ExportRecord> {
  let cursor: string | null = null;
  do {
    let next: string | null | undefined;
    for await (const event of client.lines<ExportEvent>("GET", "/api/export", { query: { collection, cursor } })) {
      if (event.type === "error") throw new Failure(event.error, { code: event.code });
      if (event.type === "next") next = event.cursor;
      else yield event;
    }
    if (next === undefined) throw new Failure("The server's reply was cut off. Export again.");
    cursor = next;
  } while (cursor !== null);
}
