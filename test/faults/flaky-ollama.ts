import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { type Json, ollamaError } from "../support/ollama.ts";
import type { Trial } from "./trial.ts";

const SPELL_MS = 3000;
/** Without backing off, a spell would see thousands. */
const MOST_REQUESTS = 60;
const RECOVERY_MS = 30_000;

const cutShort = (text: string) =>
  new Response(
    new ReadableStream({
      start: (output) => output.enqueue(new TextEncoder().encode(text)),
      pull: (output) => sleep(20).then(() => output.error(new Error("reset"))),
    }),
  );

const FAULTS: Record<string, (body: Json) => Response | Promise<Response | undefined>> = {
  slow: () => sleep(1500, undefined),
  hangs: () => new Promise(() => {}),
  resets: () => Promise.reject(new Error("reset")),
  busy: () => ollamaError(503, "server busy, please try again."),
  "drops a stream": ({ input }) =>
    cutShort(input ? '{"embeddings":[[0.1,' : '{"message":{"content":"The crate"},"done":false}\n'),
  "too few vectors": ({ input = [] }) => Response.json({ embeddings: input.slice(1).map(() => Array(96).fill(0.1)) }),
  "wrongly sized vectors": ({ input = [] }) => Response.json({ embeddings: input.map(() => Array(95).fill(0.1)) }),
};

/** Uploads and asks during a spell of each fault. The final audit then checks every vector. */
export async function flakyOllama(trial: Trial, rounds: number): Promise<string> {
  const { ollama } = trial;
  const isReady = async () => (await trial.documents()).every(({ status }) => status === "ready");
  let slowestRecovery = 0;
  await trial.upload("first", await trial.newVersion(3));
  await trial.until("the first document is ready", isReady);
  for (let round = 0; round < rounds; round++) {
    for (const [name, fault] of Object.entries(FAULTS)) {
      ollama.intercept = ({ path, body }) => (["/api/embed", "/api/chat"].includes(path) ? fault(body) : undefined);
      ollama.requests = [];
      const spell = sleep(SPELL_MS + trial.random(SPELL_MS));
      const version = await trial.newVersion(12);
      await trial.upload(`${name}-${round}`, version);
      await trial.until(`keywords work while Ollama ${name}`, async () => {
        const { results } = await trial.call("POST", "/api/search", { query: version.mark, mode: "keyword" });
        return results.some(({ text }) => text.includes(version.mark));
      });
      const reply = await trial.send("POST", "/api/chat_stream", {
        query: `Was the crate of ${version.mark} weighed?`,
        refuse: false,
      });
      const last = JSON.parse((await reply.text()).trimEnd().split("\n").at(-1));
      const outcome = last.type === "done" ? last.mode : last.type;
      assert(
        (name === "slow" ? ["generated"] : ["excerpts", "error"]).includes(outcome),
        `While Ollama ${name}, an answer ended as ${outcome}`,
      );
      await spell;
      const requests = ollama.sent("/api/embed").length;
      assert(requests > 0 && requests < MOST_REQUESTS, `While Ollama ${name}, it got ${requests} requests`);

      ollama.intercept = () => undefined;
      const mended = Date.now();
      await trial.until(`recovery after Ollama ${name}`, isReady);
      slowestRecovery = Math.max(slowestRecovery, Date.now() - mended);
    }
  }
  assert(slowestRecovery < RECOVERY_MS, `Recovery took ${slowestRecovery} ms`);
  // A search that timed out makes the next ones do without Ollama for a while.
  await trial.until(
    "vector search is back",
    async () => (await trial.call("POST", "/api/search", { query: "crate" })).mode === "hybrid",
  );
  return `${rounds * Object.keys(FAULTS).length} spells of ${Object.keys(FAULTS).length} faults; the slowest recovery took ${(slowestRecovery / 1000).toFixed(1)} s`;
}
