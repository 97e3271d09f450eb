import { Option } from "commander";
import type { Collection } from "../../api/collections.ts";
import type { DocumentQuery } from "../../api/documents.ts";
import { DATE_SOURCES } from "../../text/date-source.ts";
import type { Client } from "../client/client.ts";
import { type ClientOptions, clientCommand, connect } from "../command.ts";
import { STATUS_STYLES } from "../files/report.ts";
import { count, note, print, printJson, safeLine, size } from "../output/terminal.ts";

interface Options extends ClientOptions, Pick<DocumentQuery, "status"> {
  collections?: boolean;
}

export const lsCommand = clientCommand("ls")
  .description("List a collection's documents with their own dates, or the collections")
  .argument("[text]", "only those with this in their path or title")
  .addOption(
    new Option("--status <status>", "only those in this state").choices([...Object.keys(STATUS_STYLES), "pending"]),
  )
  .option("--collections", "list the collections")
  .examples({
    "carrel ls -c papers 2024/": "The papers with 2024/ in their path",
    "carrel ls --status failed": "What couldn't be read, and why",
  })
  .action(async (find: string | undefined, options: Options) => {
    const client = connect(options);
    if (options.collections) return listCollections(client, options);
    const documents = await client.documents({ find, status: options.status });
    if (options.json) return printJson({ documents, cursor: null });
    for (const { status, bytes, pages, path, ownDate, dateFrom, error, warnings } of documents) {
      const extent = `${size(bytes).padStart(9)}  ${(pages ? count(pages, "page") : "").padStart(11)}`;
      // A server of the first release gives neither field.
      const dating = `${(ownDate ?? "").slice(0, 10).padEnd(10)} ${(DATE_SOURCES[dateFrom] ?? "").padEnd(19)}`;
      print([STATUS_STYLES[status], status.padEnd(8)], ["dim", `${extent}  ${dating}  `], safeLine(path));
      for (const remark of error ? [error] : warnings) print(["dim", `${" ".repeat(34)}${safeLine(remark)}`]);
    }
    note(["dim", count(documents.length, "document")]);
  });

async function listCollections(client: Client, { json }: Options): Promise<void> {
  const reply = await client.get<{ collections: Collection[] }>("/api/collections");
  if (json) return printJson(reply);
  for (const { name, documents } of reply.collections)
    print(["dim", `${count(documents, "document").padStart(17)}  `], safeLine(name));
  note(["dim", count(reply.collections.length, "collection")]);
}
