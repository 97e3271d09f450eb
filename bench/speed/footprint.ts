import { median, printRow, timed } from "./report.ts";
import type { Library } from "./searches.ts";
import { diskBytes } from "./server.ts";

const RESTARTS = 3;

/**
 * The edge evicts an idle object, and `npm start` never does. A restart stands for it, and is harsher: no code has been
 * compiled yet, and D1 and Ollama's models are new to the Worker too.
 */
export async function measureEviction({ carrel, nextQuestion }: Library): Promise<void> {
  for (const mode of ["vector", "hybrid"] as const) {
    const times: number[] = [];
    while (times.length < RESTARTS) {
      await carrel.restart();
      times.push((await timed(() => carrel.search({ query: nextQuestion(), mode }))).ms);
    }
    printRow(`first ${mode} search after a restart, median`, "ms", median(times));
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
