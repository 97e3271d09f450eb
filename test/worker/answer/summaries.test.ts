import { expect, it } from "vitest";
import { startCarrel } from "../../support/carrel.ts";
import { type Json, ollamaError } from "../../support/ollama.ts";
import { KETTLE_QUESTION, logbook, removeChatModel, withLibrary } from "./library.ts";

const pathsOf = (reply: Json) => [...new Set(reply.sources.map(({ path }: Json) => path))];

it.each([
  "Summarise kettle.md",
  "Please give me a short summary of the Aurora kettle in three bullet points.",
  "What's in KETTLE.md?",
  "What is kettle.md about?",
  "Fasse kettle.md zusammen",
  "总结一下kettle.md",
])("reads the whole of the document named in %j", async (question) => {
  const { carrel } = await withLibrary();
  carrel.ollama.reply = ["The kettle holds 1.7 litres [1]."];
  const reply = await carrel.chat(question);
  expect(reply).toMatchObject({ mode: "generated", coverage: 1, citations: [{ supported: true }] });
  expect(pathsOf(reply)).toEqual(["kettle.md"]);
  expect(reply.answer).toBe("The kettle holds 1.7 litres [1].\n\nThis summary covers all of kettle.md.");
});

it("takes “this file” to be the selected one, else the one discussed, else the newest", async () => {
  const { carrel, idOf } = await withLibrary();
  removeChatModel(carrel);
  await carrel.add({ "file.txt": "An old note.", "new.txt": "Tides follow the moon." });
  const question = "What's in this file?";
  expect(pathsOf(await carrel.chat(question, { filter: { documentIds: [idOf("bees.txt")] } }))).toEqual(["bees.txt"]);
  const { conversationId } = await carrel.chat(KETTLE_QUESTION);
  expect(pathsOf(await carrel.chat(question, { conversationId }))).toEqual(["kettle.md"]);
  const guessed = await carrel.chat(question);
  expect(pathsOf(guessed)).toEqual(["new.txt"]);
  expect(guessed.warnings.join()).toContain("No document was named");
});

it.each([
  "Summarise the rules on unused holidays",
  "What's in the waggle dance?",
  "What does kettle.md say about limescale?",
])("searches as usual for %j", async (question) => {
  const { carrel } = await withLibrary();
  expect((await carrel.chat(question)).coverage).toBeNull();
});

it.each([
  ["beyond the window", Number.POSITIVE_INFINITY],
  ["that Ollama counts as longer than estimated", 2000],
])("reads every part of a document %s, in stages", async (_, longestPrompt) => {
  const carrel = startCarrel({ NUM_CTX: "1024" });
  await carrel.add({ "log.txt": logbook(60) });
  const accepted: string[] = [];
  carrel.ollama.intercept = ({ path, body }) =>
    path === "/api/chat" && body.messages.at(-1).content.length > longestPrompt
      ? ollamaError(400, "the input length exceeds the context length")
      : undefined;
  carrel.ollama.reply = ({ messages }) => [`The turbine ran well in stage ${accepted.push(messages.at(-1).content)}.`];
  const events = await carrel.stream("/api/chat_stream", { query: "Summarise log.txt" });

  expect(events[0].type).toBe("sources");
  expect(events.filter(({ type }) => type === "step").length).toBeGreaterThan(3);
  for (let entry = 0; entry < 60; entry++) expect(accepted.join()).toContain(`R${entry}X`);
  expect(accepted.at(-1)).toContain("<notes>");
  expect(events.at(-1)).toMatchObject({
    mode: "generated",
    coverage: 1,
    data: expect.stringMatching(/all of log\.txt, read in \d+ stages/),
  });
});

it("says how much it read of a document that is too long even for stages", async () => {
  const carrel = startCarrel({ NUM_CTX: "600" });
  await carrel.add({ "log.txt": logbook(500) });
  carrel.ollama.reply = ["The turbine ran well."];
  const reply = await carrel.chat("Summarise log.txt");
  expect(reply.coverage).toBeLessThan(0.9);
  expect(reply.answer).toContain(`covers ${Math.floor(reply.coverage * 100)}% of log.txt`);
  expect(reply.context.dropped).toBeGreaterThan(0);
});

it("gives key sentences from start to end with no Ollama", async () => {
  const carrel = startCarrel();
  carrel.ollama.down = true;
  const [document] = await carrel.add({ "log.txt": logbook(60) });
  const { mode, answer, citations } = await carrel.chat("Summarize this document");
  const text = await carrel.text(document);
  expect(mode).toBe("excerpts");
  expect(answer).toContain("key sentences from all of log.txt");
  for (const { quote, quoteStart, quoteEnd } of citations) expect(text.slice(quoteStart, quoteEnd)).toBe(quote);
  expect(citations[0].quoteStart).toBeLessThan(text.length * 0.2);
  expect(citations.at(-1).quoteStart).toBeGreaterThan(text.length * 0.8);
});
