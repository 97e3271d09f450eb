import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { ChunkingOptions } from "../../src/ingest/chunking/types.ts";
import { author, chunkAll, chunkFile, DEFAULT_CHUNKING } from "../../test/support/texts.ts";

const EDITS = 5000;
/** Each edit is made in the middle of an excerpt of this many paragraphs. */
const EXCERPT = 40;

const folder = process.argv[2];
if (!folder || folder.startsWith("-")) {
  console.error("npm run bench:chunking -- FOLDER, where FOLDER holds prose files with a paragraph on each line.");
  process.exit(folder === "--help" ? 0 : 2);
}
const paragraphs = readdirSync(folder)
  .flatMap((name) => readFileSync(join(folder, name), "utf8").split("\n"))
  .filter((line) => line.trim());

/** How many new chunks each of a series of random edits makes. Paragraphs longer than a chunk aren't edited. */
async function chunksChanged(options: Partial<ChunkingOptions>): Promise<number[]> {
  const { between, sentence } = author(1);
  const textsOf = async (excerpt: string[]): Promise<string[]> =>
    (await chunkFile("book.txt", excerpt.join("\n\n"), options)).chunks.map(({ text }) => text);
  const counts: number[] = [];
  while (counts.length < EDITS) {
    const start = between(0, paragraphs.length - EXCERPT);
    const excerpt = paragraphs.slice(start, start + EXCERPT);
    const old = excerpt[EXCERPT / 2] ?? "";
    const other = paragraphs[between(0, paragraphs.length - 1)] ?? "";
    if (Math.max(old.length, other.length) > DEFAULT_CHUNKING.size) continue;
    const edits = [[`${old} ${sentence()}`], [`${old.slice(0, old.length / 2)}.`], [other], [other, old], []];
    const edited = excerpt.toSpliced(EXCERPT / 2, 1, ...(edits[counts.length % edits.length] ?? []));
    const known = new Set(await textsOf(excerpt));
    counts.push((await textsOf(edited)).filter((text) => !known.has(text)).length);
  }
  return counts;
}

const { sections } = await chunkFile("book.txt", `${paragraphs.join("\n\n")}\n\n`.repeat(10));
const results: Record<string, object> = {};
for (const strategy of ["recursive", "fixed"] as const) {
  const before = process.cpuUsage();
  const { chunks } = await chunkAll(sections, { strategy });
  const seconds = process.cpuUsage(before).user / 1e6;
  const lengths = chunks.map(({ text }) => text.length).sort((a, b) => a - b);
  const changed = await chunksChanged({ strategy });
  results[strategy] = {
    "median length": lengths[lengths.length >> 1],
    "CPU s per 100,000": Number(((seconds / chunks.length) * 100_000).toFixed(1)),
    "mean new chunks": Number((changed.reduce((sum, count) => sum + count) / EDITS).toFixed(2)),
    "edits over 4": changed.filter((count) => count > 4).length,
    most: Math.max(...changed),
  };
}
console.table(results);
