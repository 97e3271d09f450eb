import { expect, it } from "vitest";
import { type Carrel, eventually, startCarrel } from "../../support/carrel.ts";
import { CHAT_MODEL } from "../../support/ollama.ts";
import { logbook } from "./library.ts";

/** Leaves during the model's second call, and gives the turn and the calls as they stand once the answer has ended. */
async function hangUpOnSecondCall(carrel: Carrel, query: string, firstReply: string) {
  const calls = () => carrel.ollama.requests.filter(({ path }) => path === "/api/chat");
  carrel.ollama.reply = () => (calls().length === 2 ? [{ hang: true }] : [firstReply]);
  const client = new AbortController();
  const reply = carrel.send("POST", "/api/chat", { query }, { signal: client.signal });
  await eventually(() => expect(calls()).toHaveLength(2));
  client.abort();
  await reply;
  const [{ id }] = (await carrel.get("/api/conversations")).conversations;
  return { calls: calls(), turns: (await carrel.get(`/api/conversations/${id}`)).turns };
}

it("asks the judge nothing more once the client has left, and keeps the answer", async () => {
  const carrel = startCarrel({ JUDGE_MODEL: CHAT_MODEL.name });
  await carrel.add({ "lease.txt": "Smoking is prohibited throughout the building." });
  const answer = "You can't go smoking anywhere in the building [1]. Nobody is smoking in the building [1].";
  const { calls, turns } = await hangUpOnSecondCall(carrel, "Is smoking prohibited in the building?", answer);
  expect(calls).toMatchObject([{ aborted: false }, { aborted: true, body: { logprobs: true } }]);
  expect(turns).toMatchObject([{ answer, status: "stopped" }]);
});

it("begins no further stage of a long read once the client has left, and frees its place", async () => {
  const carrel = startCarrel({ NUM_CTX: "1024", MAX_GENERATIONS: "1" });
  await carrel.add({ "log.txt": logbook(60) });
  const { calls, turns } = await hangUpOnSecondCall(carrel, "Summarise log.txt", "The turbine ran well.");
  expect(calls).toMatchObject([{ aborted: false }, { aborted: true }]);
  expect(turns).toMatchObject([{ status: "stopped", steps: [{ action: "summarise" }] }]);
  expect((await carrel.chat("Summarise log.txt")).mode).toBe("generated");
});
