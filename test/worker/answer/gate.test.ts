import { expect, test } from "vitest";
import { startCarrel } from "../../support/carrel.ts";
import { LIBRARY, removeChatModel } from "./library.ts";

const SHIPMENTS = Object.fromEntries(
  Array.from({ length: 200 }, (_, n) => [`shipments/${n}.txt`, `Shipment ${7000 + n} left dock ${n % 9} by lorry.`]),
);

async function modesOf(texts: Record<string, string>, questions: string[], prepare = (_ollama) => {}) {
  const carrel = startCarrel();
  removeChatModel(carrel);
  prepare(carrel.ollama);
  await carrel.add(texts);
  return Promise.all(questions.map(async (question) => (await carrel.chat(question)).mode));
}

test.each([
  ["one chunk", { "lighthouse.txt": LIBRARY["lighthouse.txt"] }],
  ["a few chunks", LIBRARY],
  ["hundreds of chunks", { ...LIBRARY, ...SHIPMENTS }],
])("a collection of %s answers what it covers, and refuses the rest", async (_, texts) => {
  const questions = [
    "When was the lighthouse built?",
    "Can you tell me, according to the documents, who electrified the lamp?",
    "What is the capital of Australia?",
    "Which composer wrote nine symphonies in Vienna before 1874?",
  ];
  expect(await modesOf(texts, questions)).toEqual(["excerpts", "excerpts", "no_answer", "no_answer"]);
});

test("keywords alone decide while Ollama is away", async () => {
  const questions = ["When was the lighthouse built?", "Which composer wrote nine symphonies in Vienna before 1874?"];
  const modes = await modesOf({ ...LIBRARY, ...SHIPMENTS }, questions, (ollama) => {
    ollama.down = true;
  });
  expect(modes).toEqual(["excerpts", "no_answer"]);
});

test("meaning alone covers a question that has none of the passage's words", async () => {
  const modes = await modesOf({ ...LIBRARY, ...SHIPMENTS }, ["Do apiary insects signal by wiggling?"], (ollama) => {
    ollama.synonyms = { apiary: "honey", insects: "bees", signal: "communicate", wiggling: "waggle" };
  });
  expect(modes).toEqual(["excerpts"]);
});

test("an embedder whose cosines are all high doesn't open the gate", async () => {
  const questions = ["When was the lighthouse built?", "What is the capital of Australia?"];
  const modes = await modesOf({ ...LIBRARY, ...SHIPMENTS }, questions, (ollama) => {
    const lifted = (text: string) => ollama.vector(text).map((value) => value + 0.15);
    ollama.intercept = ({ path, body }) =>
      path === "/api/embed" ? Response.json({ embeddings: body.input.map(lifted) }) : undefined;
  });
  expect(modes).toEqual(["excerpts", "no_answer"]);
});
