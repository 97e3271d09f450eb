import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import type { Trial } from "./trial.ts";

const CLIENTS = 50;
/** They are replaced in turn, so that the library, and the memory that it needs, stays the same size. */
const DOCUMENTS = 20;
/** A shorter run ends while the heap is still growing to its working size. */
const SECONDS_TO_LEVEL = 120;
const MOST_GROWTH = 1.2;

/** Many clients search and chat while documents are indexed. */
export async function crowd(trial: Trial, seconds: number): Promise<string> {
  const statuses = new Map<number, number>();
  const memory: number[] = [];
  let uploads = 0;
  const upload = async () => trial.upload(`file-${uploads++ % DOCUMENTS}`, await trial.newVersion(80));
  await upload();
  await trial.until("the first document is ready", async () => (await trial.documents())[0].status === "ready");

  const end = Date.now() + seconds * 1000;
  const repeat = async (work: () => Promise<unknown>, pause: number) => {
    for (; Date.now() < end; await sleep(pause)) await work();
  };
  async function ask() {
    const path = ["/api/search", "/api/search", "/api/chat", "/api/chat_stream"][trial.random(4)];
    const response = await trial.send("POST", path, {
      query: `Was the crate of mark${1 + trial.random(uploads)}x weighed?`,
      k: 5,
      refuse: false,
    });
    const text = await response.text();
    assert(
      [200, 429].includes(response.status) && !text.includes('"type":"error"'),
      `${path}: ${response.status} ${text.slice(-300)}`,
    );
    statuses.set(response.status, (statuses.get(response.status) ?? 0) + 1);
  }
  async function sample() {
    memory.push(megabytes(trial.server.run.child.pid));
    trial.ollama.requests = [];
  }
  await Promise.all([
    repeat(upload, 500),
    repeat(sample, 1000),
    ...Array.from({ length: CLIENTS }, () => repeat(ask, 100)),
  ]);

  const peaks = [0, 1, 2, 3].map((quarter) =>
    Math.max(...memory.filter((_, at) => Math.floor((4 * at) / memory.length) === quarter)),
  );
  if (seconds >= SECONDS_TO_LEVEL)
    assert(peaks[3] <= MOST_GROWTH * Math.max(peaks[1], peaks[2]), `Memory keeps growing: ${peaks} MB`);
  return `${CLIENTS} clients for ${seconds} s during ${uploads} uploads: ${statuses.get(200)} answered, ${statuses.get(429) ?? 0} told to wait, no 5xx; peak memory by quarter ${peaks.join(", ")} MB`;
}

/** Resident, of the whole process group. */
function megabytes(group: number): number {
  const rows = execFileSync("ps", ["-A", "-o", "pgid=,rss="], { encoding: "utf8" }).trim().split("\n");
  const kilobytes = rows
    .map((row) => row.trim().split(/\s+/).map(Number))
    .reduce((sum, [id, size]) => sum + (id === group ? size : 0), 0);
  return Math.round(kilobytes / 1024);
}
