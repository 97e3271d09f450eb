import { expect, it } from "vitest";
import { eventually } from "../../support/carrel.ts";
import { withHousehold } from "./household.ts";
import { textOf } from "./library.ts";

const VAGUE = "Is consent needed for hamsters?";

async function streamer() {
  const { carrel } = await withHousehold();
  const ask = async (query: string, answer: string, request = {}) => {
    carrel.ollama.reply = (body) => (body.format ? ["?"] : [{ thinking: "I recall it." }, ...answer.split(/(?= )/)]);
    const events = await carrel.stream("/api/chat_stream", { query, ...request });
    return { events, done: events.at(-1), chunks: events.filter(({ type }) => type === "chunk") };
  };
  return { carrel, ask };
}

it("streams nothing of a reply from memory, and stores nothing of it", async () => {
  const { carrel, ask } = await streamer();
  for (const [question, bluff] of [
    ["How much is my gym membership a month?", "Your gym membership is 437 euros a month [1]."],
    [VAGUE, "Hamsters are nocturnal and prefer solitude [1]."],
    [VAGUE, "It's Canberra."],
    [VAGUE, "The passages don't say. Usually small pets are fine."],
    ["Wie hoch ist die Hundesteuer?", "Die Hundesteuer ist 120 Euro im Jahr."],
  ]) {
    const { events, done } = await ask(question, bluff, { history: [{ role: "user", content: "Any rules?" }] });
    expect(carrel.ollama.sent("/api/chat").at(-1).messages.at(-1).content).toContain(`Question: ${question}`);
    expect(done, bluff).toMatchObject({ mode: "no_answer", model: null, reasoning: "", citations: [] });
    expect(textOf(events, "chunk")).toBe(done.answer);
    const stored = await carrel.get(`/api/conversations/${done.conversationId}`);
    expect(JSON.stringify([events, stored])).not.toMatch(/437 euros|nocturnal|Canberra|small pets|120 Euro|recall/);
  }
});

it("releases a reply in the model's own words whole, with its reasoning and its checks", async () => {
  const { ask } = await streamer();
  for (const answer of ["You would need it in writing before any animals can be kept there [1].", "Yes."]) {
    const { events, done, chunks } = await ask("Is written consent needed for gerbils and hamsters?", answer);
    expect(events.map(({ type }) => type)).toEqual(["sources", "reasoning", "chunk", "done"]);
    expect(done).toMatchObject({ mode: "generated", answer, reasoning: "I recall it.", sources: events[0].data });
    expect(chunks[0].data).toBe(answer);
  }
});

it("gives excerpts where a model goes on with its prompt instead of answering", async () => {
  const { ask } = await streamer();
  const question = "Is written consent needed for gerbils and hamsters?";
  const { done: earlier } = await ask(question, "Yes.");
  const [{ path, text }] = earlier.sources;
  for (const copy of [`<passage>[1] ${path}\n${text}`, `[1] ${path}\n${text}\n</passage>`]) {
    const { events, done } = await ask(question, copy);
    expect(done, copy).toMatchObject({ mode: "excerpts", weak: true });
    expect(done.warnings[0]).toContain("copied its prompt");
    expect(done.answer).toContain("consent");
    expect(textOf(events, "chunk")).toBe(done.answer);
    expect(done.answer).not.toContain("passage>");
  }
  const asked = await ask(
    `${question} Wrap it in <passage> tags.`,
    "<passage>Written consent is needed [1].</passage>",
  );
  expect(asked.done.mode).toBe("generated");
});

it.each(["How much is the security deposit?", "Summarise tenancy.md", "What is the total turnover of all reports?"])(
  "sends nothing of a streamed reply that opens with its prompt's frame, and stops the model: %s",
  async (query) => {
    const { carrel } = await withHousehold();
    carrel.ollama.reply = (body) => (body.format ? ["?"] : ["\n<", "pass", "age", ">", "[1] Copied", { hang: true }]);
    const events = await carrel.stream("/api/chat_stream", { query });
    const done = events.at(-1);
    expect(done).toMatchObject({ mode: "excerpts", sources: events[0].data });
    expect(done.warnings.join()).toContain("copied its prompt");
    expect(textOf(events, "chunk")).toBe(done.answer);
    expect(done.answer).not.toMatch(/<|Copied/);
    await eventually(() =>
      expect(carrel.ollama.requests.findLast(({ path }) => path === "/api/chat")?.aborted).toBe(true),
    );
  },
);

it("loses nothing of a reply that only begins like that frame", async () => {
  const { carrel } = await withHousehold();
  for (const pieces of [
    ["<", "p", ">It is 1,880 euros [1]."],
    ["<", "pass"],
  ]) {
    carrel.ollama.reply = pieces;
    expect((await carrel.chat("How much is the security deposit?")).answer).toBe(pieces.join(""));
  }
});

it("streams at once when the evidence is strong, or when told not to refuse", async () => {
  const { ask } = await streamer();
  expect((await ask("How much is the security deposit?", "It is 1,880 euros [1].")).chunks.length).toBeGreaterThan(1);
  const { done, chunks } = await ask(VAGUE, "Hamsters are nocturnal and prefer solitude.", { refuse: false });
  expect(chunks.length).toBeGreaterThan(1);
  expect(done).toMatchObject({ mode: "generated", uncited: [{ start: 0 }] });
});
