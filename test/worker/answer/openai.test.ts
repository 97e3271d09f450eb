import OpenAI from "openai";
import { expect, it } from "vitest";
import { isChore } from "../../../src/http/openai/chores.ts";
import { startCarrel } from "../../support/carrel.ts";
import { KETTLE_QUESTION, lastPrompt, logbook, removeChatModel, withLibrary } from "./library.ts";

const messages = [{ role: "user" as const, content: KETTLE_QUESTION }];
const CONTENT =
  "It holds 1.7 litres [1].\n\n---\n\nSources:\n- [1] kettle.md: “The Aurora kettle holds 1.7 litres of water.”\n\nCheck: Confirmed by its sources.";

async function connect() {
  const { carrel } = await withLibrary();
  carrel.ollama.reply = ["It holds ", "1.7 litres [1]."];
  const fetch = (url: unknown, init?: RequestInit) => carrel.fetch(String(url), init);
  return { carrel, client: new OpenAI({ baseURL: "http://localhost:8787/v1", apiKey: "none", maxRetries: 0, fetch }) };
}

it("says that an answer of a few words wasn't checked", async () => {
  const carrel = startCarrel();
  await carrel.add({ "diary.txt": "Sold the canoe to a neighbour." });
  carrel.ollama.reply = ["Nothing happened."];
  const messages = [{ role: "user", content: "Who was the canoe sold to?" }];
  const { choices } = await carrel.post("/v1/chat/completions", { model: "default", messages });
  expect(choices[0].message.content).toMatch(/^Nothing happened\..*Check: Cites no source, and wasn't checked\./s);
});

it("lists each collection as a model", async () => {
  const { carrel, client } = await connect();
  await carrel.add({ "a.txt": "Text." }, "team notes");
  expect((await client.models.list()).data.map(({ id }) => id)).toEqual(["default", "team notes"]);
  expect(await client.models.retrieve("team notes")).toMatchObject({ object: "model" });
});

it("answers with the sources after the answer, streamed or not, and stores nothing", async () => {
  const { carrel, client } = await connect();
  const whole = await client.chat.completions.create({ model: "default", messages });
  const streamed = await client.chat.completions
    .stream({ model: "default", messages, stream_options: { include_usage: true } })
    .finalChatCompletion();
  for (const { choices, usage } of [whole, streamed]) {
    expect(choices).toMatchObject([{ message: { role: "assistant", content: CONTENT }, finish_reason: "stop" }]);
    expect(usage?.total_tokens).toBeGreaterThan(100);
  }
  expect((await carrel.get("/api/conversations")).conversations).toEqual([]);
});

it("honours history, content parts, system messages and limits", async () => {
  const { carrel, client } = await connect();
  carrel.ollama.reply = ["It costs", { doneReason: "length" }];
  const { choices } = await client.chat.completions.create({
    model: "default",
    max_tokens: 2,
    messages: [
      { role: "developer", content: [{ type: "text", text: "Be terse." }] },
      ...messages,
      { role: "assistant", content: CONTENT },
      { role: "user", content: [{ type: "text", text: "And what does it cost?" }] },
    ],
  });
  expect(choices[0]?.finish_reason).toBe("length");
  expect(carrel.ollama.sent("/api/chat").at(-1).options.num_predict).toBe(2);
  expect(lastPrompt(carrel)).toContain(`Be terse.\n${KETTLE_QUESTION}\nIt holds 1.7 litres.\nToday is`);
  expect(lastPrompt(carrel).split("<passage>").at(-1)).toContain("49 euros");
});

it("labels excerpts", async () => {
  const { carrel, client } = await connect();
  removeChatModel(carrel);
  const { choices } = await client.chat.completions.create({ model: "default", messages });
  expect(choices[0]?.message.content).toMatch(/1\.7 litres.*These are excerpts.*kettle\.md.*ollama pull/s);
});

it.each([
  [{ model: "gpt-4o" }, 404, "model_not_found"],
  [{ messages: [] }, 400, "invalid_request"],
  [{ n: 2 }, 400, "invalid_request"],
  [{ messages: [{ role: "assistant", content: "Hello" }] }, 400, "invalid_request"],
  [
    { messages: [{ role: "user", content: [{ type: "image_url", image_url: { url: "data:," } }] }] },
    400,
    "unsupported_content",
  ],
])("refuses %j in OpenAI's shape", async (request, status, code) => {
  const { client } = await connect();
  await expect(client.chat.completions.create({ model: "default", messages, ...request })).rejects.toMatchObject({
    status,
    code,
    type: "invalid_request_error",
  });
});

it("makes the client throw when the stream breaks", async () => {
  const { carrel, client } = await connect();
  carrel.ollama.reply = ["It holds", { error: "runner crashed" }];
  const stream = await client.chat.completions.create({ model: "default", messages, stream: true });
  await expect(Array.fromAsync(stream)).rejects.toThrow(/runner crashed/);
});

it("doesn't show the model Carrel's note under a plain answer, which it would copy", async () => {
  const { carrel, client } = await connect();
  const noted = { role: "assistant" as const, content: "Hello.\n\n---\n\nNo documents were consulted." };
  await client.chat.completions.create({ model: "default", messages: [...messages, noted, ...messages] });
  expect(carrel.ollama.sent("/api/chat").at(-1).messages).toContainEqual({ role: "assistant", content: "Hello." });
});

const TURNS = "USER: Is it in my notes?\nASSISTANT: It holds 1.7 litres.\n\nSources: kettle.md";

it.each([
  "Write a short title summarizing this chat",
  "Give this conversation a title. No quotes.",
  "Summarise our conversation in 5 words, as a title.",
  "Reply with a title for the chat, in a few words.\n\nHow big is my kettle?",
  "Schreibe einen kurzen Titel für diesen Chat.",
  `### Task\nList tags for the themes, as {"tags": ["one"]}.\n<chat_history>\n${TURNS}\n</chat_history>`,
  `Propose what may be asked next, as JSON like ["Why?"].\n<conversation>${TURNS}</conversation>`,
  "Find a title for the conversation.\n\nConversation:\nUser: How big is it?\nAI: Big.\n\nAnything else?",
  '||>User:\n"How big is it?"\n||>Response:\n"Big."\n\nSuggest three follow-ups to the chat above.',
  'Pick keywords for these messages: [{"role": "user", "content": "Size?"}, {"role": "assistant", "content": "Big."}]',
])("takes %j for a chore", (message) => expect(isChore(message)).toBe(true));

it.each([
  "What is the title of the lease?",
  "Write a short title for the kettle manual",
  "Summarise this chat",
  "What job title did Mira mention in this chat?",
  "Give me the name of the designer from our conversation",
  "Suggest a title for the conversation between Holt and Strand",
  "Write a title for this chat. Also, how long is the warranty?",
  `${TURNS}\nUSER: And its price?`,
  `${TURNS}\n\nTell me the kettle's price.`,
  `${TURNS}\n\nSummarise this conversation and check it against our refund policy.`,
  `Use the chat history.\n<chat_history>${TURNS}</chat_history>\nQuestion: What does it cost?`,
  `<chat_history>${TURNS}</chat_history>\nTell me the kettle's price.`,
])("searches for %j", (message) => expect(isChore(message)).toBe(false));

it.each(["user", "system"] as const)(
  "gives a %s's chore to the model as it is, and its reply back bare",
  async (role) => {
    const { carrel, client } = await connect();
    carrel.ollama.reply = ['{"title": "Kettle [1]"}'];
    carrel.ollama.requests = [];
    const chore = [
      ...(role === "user" ? messages : []),
      { role, content: "Write a short title summarizing this chat" },
    ];
    const whole = await client.chat.completions.create({ model: "default", messages: chore });
    const streamed = await client.chat.completions.stream({ model: "default", messages: chore }).finalChatCompletion();
    for (const { choices } of [whole, streamed]) expect(choices[0]?.message.content).toBe('{"title": "Kettle [1]"}');
    const sent = chore.map(({ content }) => ({ role: "user", content }));
    expect(carrel.ollama.sent("/api/chat").map(({ messages }) => messages)).toEqual([sent, sent]);
    expect(carrel.ollama.embedded).toEqual([]);
  },
);

const PASTED = logbook(40).slice(0, 9000).trim();

it.each([
  ["after", `${PASTED}\n\n${KETTLE_QUESTION}`],
  ["before", `${KETTLE_QUESTION}\n\n${PASTED}`],
  ["in one paragraph with", `${PASTED.replace(/\s+/g, " ")}. ${KETTLE_QUESTION}`],
  ["beside a fence of", `\`\`\`\n${PASTED}\n\`\`\`\n${KETTLE_QUESTION}`],
])("searches with a question that comes %s a long text, and gives the model all", async (_, content) => {
  const { carrel, client } = await connect();
  const { choices } = await client.chat.completions.create({ model: "default", messages: [{ role: "user", content }] });
  expect(choices[0]?.message.content).toBe(CONTENT);
  expect(carrel.ollama.embedded).toContain(KETTLE_QUESTION);
  expect(lastPrompt(carrel)).toContain(content);
});

it("takes a long system prompt if it fits the window, and names `messages` if not", async () => {
  const { carrel, client } = await connect();
  const ask = (times: number) =>
    client.chat.completions.create({
      model: "default",
      messages: [{ role: "system", content: "Answer in a friendly manner. ".repeat(times) }, ...messages],
    });
  await ask(600);
  expect(lastPrompt(carrel).length).toBeGreaterThan(17_000);
  await expect(ask(6000)).rejects.toMatchObject({
    status: 400,
    message: expect.stringMatching(/messages: .*8192 tokens/),
  });
});

it("starts a follow-up's stream, and keeps it alive, before any model has answered", async () => {
  const { carrel } = await connect();
  const gate = Promise.withResolvers<undefined>();
  carrel.ollama.intercept = ({ path }) => (/chat|embed/.test(path) ? gate.promise : undefined);
  const followUp = [...messages, { role: "assistant", content: CONTENT }, { role: "user", content: "And its price?" }];
  const { body } = await carrel.send("POST", "/v1/chat/completions", {
    model: "default",
    messages: followUp,
    stream: true,
  });
  let text = "";
  for await (const bytes of body) {
    text += new TextDecoder().decode(bytes);
    if (text.includes("\n:\n")) gate.resolve(undefined);
  }
  expect(text).toMatch(/^data: .*"assistant".*\n:\n.*\[DONE\]/s);
});

it("turns thinking off for a `reasoning_effort` of none", async () => {
  const { carrel, client } = await connect();
  carrel.ollama.models.push({ name: "qwen3:8b", size: 5e9, capabilities: ["completion", "thinking"] });
  await client.chat.completions.create({ model: "default", messages, reasoning_effort: "none" });
  expect(carrel.ollama.sent("/api/chat").at(-1).think).toBe(false);
});
