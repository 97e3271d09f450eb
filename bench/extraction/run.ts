import { readdir, readFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import type { Document, DocumentList } from "../../src/api/documents.ts";
import { AWAITS_VECTORS } from "../../src/api/notices.ts";
import { Client } from "../../src/cli/client/client.ts";
import { mean } from "../../src/scoring/measures.ts";
import { makePages, WRITERS } from "./generated.ts";
import { wordRecall } from "./recall.ts";
import { scoreTables } from "./table-score.ts";

const USAGE = `Measures how well and how fast a running Carrel reads files. docs/quality.md has the method.

npm run bench:extraction -- --data DIR [options]

  --only PART   one of the following; without it, recall and growth
      recall    DIR has MANIFEST.tsv, whose columns are file, note and expected
      tables    DIR has NAME.pdf and its tables in NAME.xml, from ICDAR 2013
      misread   DIR has cases.jsonl: a file, and a text that a right reading "has" or "lacks"
      growth    needs no data
  --url URL     the server (http://127.0.0.1:8787); API_TOKEN is sent if set
  --pages N     the size of the smaller generated files (200); the larger have four times as many
  --missing     list the words that were not found

Start the server with no Ollama, or embedding will take most of the time.`;

const TARGET_RECALL = 0.95;
const GROWTH = 4;
const ROUNDS = 3;

const { values: options } = parseArgs({
  options: {
    data: { type: "string" },
    url: { type: "string", default: "http://127.0.0.1:8787" },
    only: { type: "string" },
    pages: { type: "string", default: "200" },
    missing: { type: "boolean" },
    help: { type: "boolean" },
  },
});
const { data, only } = options;
const pages = Number(options.pages);
const MEASURES: Record<string, (folder: string) => Promise<void>> = {
  recall: measureRecall,
  tables: measureTables,
  misread: measureMisread,
  growth: measureGrowth,
};
const measures = (only ? [only] : ["recall", "growth"]).flatMap((name) => MEASURES[name] ?? []);
const isValid = measures.length > 0 && (data || only === "growth") && Number.isInteger(pages) && pages > 0;
if (options.help || !isValid) {
  console.error(USAGE);
  process.exit(options.help ? 0 : 2);
}

const token = process.env.API_TOKEN;
const client = new Client(options.url, token ? { Authorization: `Bearer ${token}` } : {});
const collection = `extraction-${Date.now()}`;

for (const measure of measures) await measure(data ?? "");
await client.send("DELETE", `/api/collections/${collection}`);

async function measureRecall(folder: string): Promise<void> {
  const [, ...lines] = (await readFile(join(folder, "MANIFEST.tsv"), "utf8")).split(/\r?\n/).filter(Boolean);
  const short: string[] = [];
  printRow("file", "status", "seconds", "recall", "counted");
  for (const [file = "", note = "", expected] of lines.map((line) => line.split("\t"))) {
    const password = /password: (\S+)/.exec(note)?.[1];
    const { document, seconds } = await upload(basename(file), await readFile(join(folder, file)), password);
    const reference = expected && (await readFile(join(folder, expected), "utf8"));
    const recall = reference
      ? wordRecall(await textOf(document), reference, { isMarkup: !expected.endsWith(".txt") })
      : null;
    printRow(
      basename(file),
      document.status,
      seconds.toFixed(1),
      recall?.distinct.toFixed(3),
      recall?.counted.toFixed(3),
    );
    const remarks = document.error ? [document.error] : document.warnings;
    for (const remark of remarks.filter((text) => !text.startsWith(AWAITS_VECTORS))) console.log(`    ${remark}`);
    if (options.missing && recall?.missing.length) console.log(`    missing: ${recall.missing.join(" ")}`);
    if (recall && recall.distinct < TARGET_RECALL) short.push(basename(file));
  }
  console.log(`\nBelow ${TARGET_RECALL}: ${short.join(", ") || "none"}\n`);
}

async function measureTables(folder: string): Promise<void> {
  const shares: number[] = [];
  printRow("file", "right", "figures");
  for (const truth of (await readdir(folder)).filter((name) => name.endsWith(".xml")).sort()) {
    const name = truth.replace(/xml$/, "pdf");
    const { document } = await upload(name, await readFile(join(folder, name)));
    const { right, total } = scoreTables(await textOf(document), await readFile(join(folder, truth), "utf8"));
    if (total === 0) continue;
    shares.push(right / total);
    printRow(name, `${right}`, `${total}`);
  }
  console.log(
    `\n${mean(shares).toFixed(3)} of figures keep their label and their name, the mean of ${shares.length} files`,
  );
}

async function measureMisread(folder: string): Promise<void> {
  const lines = (await readFile(join(folder, "cases.jsonl"), "utf8")).split(/\r?\n/).filter(Boolean);
  let right = 0;
  for (const line of lines) {
    const { file, has, lacks } = JSON.parse(line) as Record<"file" | "has" | "lacks", string>;
    const { document } = await upload(file, await readFile(join(folder, file)));
    // The collection holds only this file, and the attachments or members that came out of it.
    const { documents } = await client.json<DocumentList>("GET", "/api/documents", { query: { collection } });
    const text = (await Promise.all(documents.map(textOf))).join("\n\n");
    await client.send("DELETE", `/api/documents/${document.id}`);
    const fault =
      document.error ||
      (!text.includes(has) && `lacks "${has}"`) ||
      (lacks && text.includes(lacks) && `has "${lacks}"`);
    if (fault) console.log(`${file}: ${fault}`);
    else right++;
  }
  console.log(`\n${right} of ${lines.length} files are read rightly`);
}

/** The two sizes take turns, and each counts its best round, so that other load on the machine favours neither. */
async function measureGrowth(): Promise<void> {
  printRow(`seconds to index (${GROWTH}.0 is linear)`, `${pages} pp`, `${pages * GROWTH} pp`, "ratio");
  for (const [format, write] of Object.entries(WRITERS)) {
    const time = async (count: number, round: number): Promise<number> => {
      const { document, seconds } = await upload(`generated.${format}`, write(makePages(count, count + round)));
      if (document.error) throw new Error(`The generated ${format} file failed: ${document.error}`);
      await client.send("DELETE", `/api/documents/${document.id}`);
      return seconds;
    };
    let [small, large] = [Infinity, Infinity];
    for (let round = 0; round < ROUNDS; round++) {
      small = Math.min(small, await time(pages, round));
      large = Math.min(large, await time(pages * GROWTH, round));
    }
    printRow(format, small.toFixed(2), large.toFixed(2), (large / small).toFixed(1));
  }
}

async function upload(
  name: string,
  content: string | Uint8Array,
  password?: string,
): Promise<{ document: Document; seconds: number }> {
  const body = new FormData();
  body.set("file", new File([content], name));
  body.set("collection", collection);
  if (password) body.set("password", password);
  const started = performance.now();
  const reply = await client.json<{ documents: [Document] }>("POST", "/api/documents", { query: { wait: true }, body });
  return { document: reply.documents[0], seconds: (performance.now() - started) / 1000 };
}

async function textOf({ id, status }: Document): Promise<string> {
  return status === "failed" ? "" : (await client.send("GET", `/api/documents/${id}/text`)).text();
}

function printRow(name: string, ...cells: (string | undefined)[]): void {
  console.log(name.padEnd(38) + cells.map((cell = "") => cell.padStart(9)).join(""));
}
