import { setTimeout } from "node:timers/promises";
import { median, printRow, timed } from "./report.ts";
import type { Library } from "./searches.ts";
import { diskBytes } from "./server.ts";

/** workerd, like the edge, evicts an object that has been idle for 10 seconds. */
const IDLE_MS = 15_000;
const EVICTIONS = 3;

export async function measureEviction({ carrel, nextQuestion }: Library): Promise<void> {
  await carrel.search({ query: nextQuestion(), mode: "hybrid" });
  for (const mode of ["vector", "hybrid"] as const) {
    const times: number[] = [];
    while (times.length < EVICTIONS) {
      await setTimeout(IDLE_MS);
      times.push((await timed(() => carrel.search({ query: nextQuestion(), mode }))).ms);
    }
    printRow(`first ${mode} search after eviction, median`, "ms", median(times));
  }
}

export async function measureFootprint({ carrel, chroma, nextQuestion }: Library): Promise<void> {
  // An object's memory can't be read from outside. What a new runtime gains when it loads the codes stands for it.
  await carrel.restart();
  await carrel.search({ query: nextQuestion(), mode: "keyword" });
  const { index } = await carrel.status();
  const before = carrel.residentBytes();
  await carrel.search({ query: nextQuestion(), mode: "vector" });
  const after = carrel.residentBytes();
  await chroma?.search(nextQuestion());

  printRow("the index object's memory, by its own count", "MB", index.bytes);
  printRow("memory that the runtime gains by loading it", "MB", after - before);
  printRow("the whole runtime's memory then", "MB", after, chroma?.residentBytes());
  printRow("disk", "MB", diskBytes(carrel.folder), chroma && diskBytes(chroma.folder));
}
