import { describe, expect, test } from "vitest";
import { eventually, startCarrel } from "../../support/carrel.ts";
import { EMBEDDER, type Json } from "../../support/ollama.ts";
import { delta, eventStream, FakeOpenAi, openAiFailure, replyOf } from "../../support/openai-server.ts";
import { KETTLE_QUESTION, LIBRARY, logbook } from "../answer/library.ts";

const ANSWER = "It holds 1.7 litres [1].";
const CHAT = "/v1/chat/completions";
const BOTH = { CHAT_URL: "http://chat.lan:8080/v1", EMBEDDING_URL: "embed.lan:8081", JUDGE_MODEL: "off" };

function start(vars: object = BOTH, chatModels: object[] = [{ id: "llama-3.1-8b" }]) {
  const carrel = startCarrel({ ...vars });
  const chat = new FakeOpenAi(carrel, "http://chat.lan:8080", chatModels);
  const embedding = new FakeOpenAi(carrel, "http://embed.lan:8081", [{ id: "nomic-embed-text-v1.5" }]);
  chat.routes[CHAT] = () => replyOf(ANSWER);
  return { carrel, chat, embedding };
}

async function withLibrary(vars?: object) {
  const started = start(vars);
  await started.carrel.add(LIBRARY);
  return started;
}

test.each([
  [{ CHAT_URL: BOTH.CHAT_URL }, ["chat.lan", "localhost"], ["llama-3.1-8b", EMBEDDER.name]],
  [{ EMBEDDING_URL: BOTH.EMBEDDING_URL }, ["embed.lan", "localhost"], ["smollm2:135m", "nomic-embed-text-v1.5"]],
  [BOTH, ["chat.lan", "embed.lan"], ["llama-3.1-8b", "nomic-embed-text-v1.5"]],
])("with %j, the whole job is done by %j alone", async (vars, hosts, [chatModel, embedder]) => {
  const { carrel } = await withLibrary(vars);
  carrel.ollama.reply = [ANSWER];
  const found = await carrel.search("Honey bees communicate", { mode: "vector", k: 1 });
  expect(found).toMatchObject({ mode: "vector", results: [{ path: "bees.txt" }] });
  expect(await carrel.chat(KETTLE_QUESTION)).toMatchObject({ answer: ANSWER, model: chatModel, warnings: [] });
  expect((await carrel.get("/api/status")).ollama).toMatchObject({
    reachable: true,
    chat: { model: chatModel },
    embedding: { model: embedder },
  });
  expect((await carrel.get("/api/models")).models.map(({ name }: Json) => name)).toEqual([chatModel, embedder]);
  expect(new Set(carrel.ollama.requests.map(({ url }) => new URL(url).hostname))).toEqual(new Set(hosts));
});

test("a file that waits for an embedding server isn't said to wait for Ollama", async () => {
  const { carrel, embedding } = start();
  embedding.routes["/v1/models"] = () => new Response(null, { status: 502 });
  const { message } = await (await carrel.sendFile("a.txt", "A note.", {}, "/embed")).json();
  expect(message).toMatch(/^File stored, and waiting for the embedding server\./);
  expect(message).not.toContain("Ollama");
});

describe("a chat server", () => {
  test.each([
    ["vLLM", { max_model_len: 16384 }, {}, 16384],
    ["vLLM, within NUM_CTX", { max_model_len: 16384 }, { NUM_CTX: "6000" }, 6000],
    ["llama-server", { owned_by: "llamacpp", meta: { n_ctx_train: 131072 } }, { NUM_CTX: "6000" }, 3072],
    ["LM Studio", { owned_by: "organization_owner" }, {}, 5120],
    ["one that doesn't tell", {}, { NUM_CTX: "6000" }, 6000],
  ])("has its window read: %s", async (_, facts, vars, window) => {
    const { carrel, chat } = start({ ...BOTH, ...vars }, [{ id: "a", ...facts }]);
    chat.routes["/props"] = () => Response.json({ default_generation_settings: { n_ctx: 3072 } });
    chat.routes["/api/v0/models"] = () =>
      Response.json({ data: [{ id: "a", type: "llm", loaded_context_length: 5120 }] });
    expect((await carrel.get("/api/status")).ollama.chat).toMatchObject({ model: "a", window });
  });

  test("has its best model chosen, and is told of one that it lacks", async () => {
    const models = ["bge-m3", "smollm2-360m", "mistral-7b", "gpt-oss:120b-cloud"].map((id) => ({ id }));
    const { carrel } = start(BOTH, models);
    expect((await carrel.get("/api/status")).ollama.chat.model).toBe("mistral-7b");
    await carrel.restart({ ...BOTH, LLM_MODEL: "qwen3" });
    expect((await carrel.get("/api/status")).ollama.chat).toMatchObject({
      problem: expect.stringContaining("no model named qwen3. It has smollm2-360m, mistral-7b."),
      pull: null,
    });
  });

  test("that serves one file under any name takes the one in LLM_MODEL", async () => {
    const { carrel } = start({ ...BOTH, LLM_MODEL: "mine" }, [{ id: "/models/a.gguf", owned_by: "llamacpp" }]);
    expect(await carrel.chat("Hello", { plain: true })).toMatchObject({ model: "mine", mode: "generated" });
  });

  test.each([[delta({ reasoning_content: "Größe?" })], [delta({ reasoning: "Größe?" })], ["<think>Größe?</think>"]])(
    "has its reasoning kept apart, and then its temperature left alone: %j",
    async (thought) => {
      const { carrel, chat } = await withLibrary();
      chat.routes[CHAT] = () => replyOf(thought, "It holds ", "1.7 litres [1].");
      const reply = await carrel.chat(KETTLE_QUESTION);
      expect(reply).toMatchObject({ answer: ANSWER, reasoning: "Größe?", trace: { promptTokens: 321 } });
      await carrel.chat(KETTLE_QUESTION);
      expect(chat.sent(CHAT).map(({ temperature }) => temperature)).toEqual([0, undefined]);
      await carrel.chat(KETTLE_QUESTION, { think: false });
      expect(chat.sent(CHAT).at(-1).chat_template_kwargs).toEqual({ enable_thinking: false });
    },
  );

  test("is given a JSON schema in the form that it takes", async () => {
    const { carrel, chat } = await withLibrary();
    chat.routes[CHAT] = ({ response_format }) =>
      response_format.type === "json_schema"
        ? openAiFailure(500, "1 validation error: {'loc': ('body', 'response_format', 'type')}")
        : replyOf('{"queries": ["waggle dance"]}');
    for (const _ of [1, 2]) expect((await carrel.search("insect talk", { rewrite: true })).warnings).toEqual([]);
    const schema = { properties: { queries: {} } };
    expect(chat.sent(CHAT).map(({ response_format }) => response_format)).toMatchObject([
      { json_schema: { schema } },
      { type: "json_object", schema },
      { type: "json_object", schema },
    ]);
  });

  test("judges by its logprobs", async () => {
    const { carrel, chat } = await withLibrary({ ...BOTH, JUDGE_MODEL: "llama-3.1-8b" });
    const verdictAt = async (chance: number) => {
      const top_logprobs = [
        { token: "Yes", logprob: Math.log(chance) },
        { token: "No", logprob: Math.log(1 - chance) },
      ];
      const logprobs = { content: [{ ...top_logprobs[0], top_logprobs }] };
      chat.routes[CHAT] = (body) =>
        replyOf(body.logprobs ? delta({ content: "Yes" }, { logprobs }) : "Its capacity for water is 1.7 litres [1].");
      return (await carrel.chat(KETTLE_QUESTION)).citations[0].verdict;
    };
    expect(await verdictAt(0.99)).toBe("confirmed");
    expect(await verdictAt(0.3)).not.toBe("confirmed");
  });

  test("researches with tool calls that come in parts", async () => {
    const { carrel, chat } = await withLibrary();
    const part = (call: object) => delta({ tool_calls: [{ index: 0, function: call }] });
    chat.routes[CHAT] = ({ tools, messages }) =>
      tools && messages.at(-1).role !== "tool"
        ? replyOf(part({ name: "search", arguments: '{"query": "wag' }), part({ arguments: 'gle dance"}' }))
        : replyOf(ANSWER);
    expect((await carrel.chat(KETTLE_QUESTION, { research: true })).steps).toMatchObject([{ detail: "waggle dance" }]);
    const [call, result] = chat.sent(CHAT)[1].messages.slice(-2);
    expect(call.tool_calls).toMatchObject([
      { id: result.tool_call_id, function: { arguments: '{"query":"waggle dance"}' } },
    ]);
  });

  const tooLong = { message: "the request exceeds the available context size" };
  test.each<[string, (body: Json) => Response]>([
    ["a status", () => openAiFailure(400, "This model's maximum context length is 2048 tokens.")],
    ["an event", () => eventStream(["event: error\n", { error: tooLong }])],
    ["a field", () => eventStream([`error: ${JSON.stringify(tooLong)}\n\n`])],
    ["an empty stream", ({ stream }) => (stream ? eventStream([]) : openAiFailure(400, tooLong.message))],
  ])("that refuses a long prompt with %s gets a shorter one", async (_, refuse) => {
    const { carrel, chat } = start();
    await carrel.add({ "kettle.md": LIBRARY["kettle.md"], "log.txt": logbook(40) });
    const size = (body: Json) => JSON.stringify(body.messages).length;
    chat.routes[CHAT] = (body) => (size(body) < size(chat.sent(CHAT)[0]) ? replyOf(ANSWER) : refuse(body));
    expect((await carrel.chat(KETTLE_QUESTION, { k: 30 })).mode).toBe("generated");
  });

  test("that has closed a kept connection is asked again", async () => {
    const { carrel, chat } = start();
    chat.routes[CHAT] = () => (chat.sent(CHAT).length > 1 ? replyOf("Hello.") : Promise.reject(new Error("Lost.")));
    expect((await carrel.chat("Hello", { plain: true })).answer).toBe("Hello.");
  });

  test("isn't asked for its models while it writes", async () => {
    const { carrel, chat } = start();
    const rest = Promise.withResolvers<Response>();
    chat.routes[CHAT] = () => rest.promise;
    const asking = carrel.chat("Hello", { plain: true });
    await eventually(() => expect(chat.sent(CHAT)).toHaveLength(1));
    const listings = chat.sent("/v1/models").length;
    await carrel.get("/api/status");
    expect(chat.sent("/v1/models")).toHaveLength(listings);
    rest.resolve(replyOf("Hello."));
    await asking;
  });

  test("that is away leaves excerpts, and one that breaks off an error", async () => {
    const { carrel, chat } = await withLibrary();
    chat.routes[CHAT] = () => eventStream([delta({ content: "It holds" }), "data: [DONE]\n\n"]);
    const events = await carrel.stream("/api/chat_stream", { query: KETTLE_QUESTION });
    expect(events.at(-1)).toMatchObject({ type: "error", code: "ollama_unreachable" });
    chat.down = true;
    const reply = await carrel.chat(KETTLE_QUESTION);
    expect(reply).toMatchObject({ mode: "excerpts", warnings: [expect.stringContaining("CHAT_URL")] });
    expect((await carrel.get("/api/status")).servers).toMatchObject([{ reachable: false }, { reachable: true }]);
  });
});

describe("an embedding server", () => {
  test("gets prefixes, and in halves what it might cut short", async () => {
    const { carrel, embedding } = await withLibrary();
    expect((await carrel.search(`${"kettle water ".repeat(400)}finally`)).mode).toBe("hybrid");
    const texts: string[] = embedding.sent("/v1/embeddings").flatMap(({ input }) => input);
    expect(texts.filter((text) => !/^search_(query|document): /.test(text) || text.length > 2600)).toEqual([]);
    expect(texts.at(-1)).toMatch(/finally$/);
  });

  test.each([
    ["of the wrong size", [{ index: 0, embedding: [1, 2] }]],
    ["of zeros", [{ index: 0, embedding: Array(384).fill(0) }]],
    ["for another text", [{ index: 1, embedding: Array(384).fill(1) }]],
  ])("isn't believed about a vector %s", async (_, data) => {
    const { carrel, embedding } = await withLibrary();
    embedding.routes["/v1/embeddings"] = () => Response.json({ data });
    expect(await carrel.search("kettle")).toMatchObject({
      mode: "keyword",
      warnings: [expect.stringContaining("vectors")],
    });
  });

  test("is waited for, and needs no Ollama", async () => {
    const { carrel, embedding } = start({ EMBEDDING_URL: BOTH.EMBEDDING_URL, OLLAMA_HOST: "away.lan" });
    new FakeOpenAi(carrel, "http://away.lan", []).down = embedding.down = true;
    expect((await carrel.upload("a.txt", "Otters hold hands.")).status).toBe("waiting");
    embedding.down = false;
    await carrel.settled();
    expect((await carrel.search("otters")).mode).toBe("hybrid");
  });

  test("has its own generation, even for a model of the same name", async () => {
    const { carrel, embedding } = await withLibrary();
    const digest = async () => (await carrel.get("/api/collections/default")).index.digest;
    const [before, sent] = [await digest(), embedding.requests.length];
    new FakeOpenAi(carrel, "http://other.lan", [{ id: "nomic-embed-text-v1.5" }]);
    await carrel.restart({ ...BOTH, EMBEDDING_URL: "http://other.lan/v1/embeddings" });
    await carrel.search("bees");
    await eventually(async () => expect(await digest()).not.toBe(before));
    const found = await carrel.search("Honey bees communicate", { mode: "vector", k: 1 });
    expect(found).toMatchObject({ mode: "vector", results: [{ path: "bees.txt" }] });
    expect(embedding.requests).toHaveLength(sent);
  });
});

test("a key goes to its own server, and into no reply, backup or redirect", async () => {
  const keys = { CHAT_API_KEY: "secret-chat", EMBEDDING_API_KEY: "secret-embed", OPENAI_API_KEY: "secret-other" };
  const RERANK_URL = "http://me:secret-login@rerank.lan/rerank?key=secret-query";
  const { carrel, chat, embedding } = await withLibrary({ ...BOTH, ...keys, RERANK_URL });
  const reranker = new FakeOpenAi(carrel, "http://rerank.lan", []);
  reranker.routes["/rerank"] = () => openAiFailure(500, "No such secret-login or secret-query");
  const seen = [];
  for (const [reply, said] of [
    [openAiFailure(401, "Incorrect key: secret-ch***"), "Check CHAT_API_KEY"],
    [openAiFailure(500, "Failed for Bearer secret-chat"), "Failed for Bearer"],
    [Response.redirect("http://elsewhere.lan/secret", 307), "redirects"],
  ] as const) {
    chat.routes[CHAT] = () => reply;
    seen.push(await carrel.chat(KETTLE_QUESTION, { rerank: true, k: 2 }));
    expect(seen.at(-1).warnings.join()).toContain(said);
  }
  seen.push(
    await carrel.get("/api/status"),
    new TextDecoder().decode(await (await carrel.fetch("/api/export")).bytes()),
  );
  expect(JSON.stringify(seen)).not.toContain("secret");
  const sent = ({ requests }: FakeOpenAi) => [...new Set(requests.map(({ headers }) => headers.get("Authorization")))];
  expect([chat, embedding, reranker].map(sent)).toEqual([
    ["Bearer secret-chat"],
    ["Bearer secret-embed"],
    [`Basic ${btoa("me:secret-login")}`],
  ]);
  expect(new Set(carrel.ollama.requests.map(({ redirect }) => redirect))).toEqual(new Set(["manual"]));
});

describe("a rerank route", () => {
  const logit = (text: string) => (text.includes("Honey bees") ? 9.5 : -text.length / 100);
  const asCohere = ({ documents }: Json) =>
    Response.json({
      results: documents.map((text: string, index: number) => ({ index, relevance_score: logit(text) })),
    });
  const asTei = ({ texts }: Json) =>
    texts
      ? Response.json(texts.map((text: string, index: number) => ({ index, score: logit(text) })).reverse())
      : new Response("missing field `texts`", { status: 422 });

  async function withReranker(route: (body: Json) => Response) {
    const { carrel } = await withLibrary({ RERANK_URL: "http://rerank.lan/v1/rerank", RERANK_MODEL: "bge" });
    const reranker = new FakeOpenAi(carrel, "http://rerank.lan", []);
    reranker.routes["/v1/rerank"] = route;
    return { carrel, sent: () => reranker.sent("/v1/rerank") };
  }

  test.each([
    ["documents", asCohere, 2],
    ["texts", asTei, 3],
  ])("that takes %s orders the passages, when asked to", async (_, route, calls) => {
    const { carrel, sent } = await withReranker(route);
    expect((await carrel.search("kettle")).results[0].path).toBe("kettle.md");
    for (const _ of [1, 2]) {
      const reply = await carrel.search("kettle", { rerank: true, k: 1 });
      expect(reply).toMatchObject({ results: [{ path: "bees.txt" }], warnings: [] });
    }
    expect(sent()).toHaveLength(calls);
    expect(sent()[0]).toMatchObject({ model: "bge", query: "kettle" });
    expect(carrel.ollama.sent("/api/chat")).toEqual([]);
  });

  test.each([
    ["an error", () => openAiFailure(500, "out of memory")],
    ["no scores", () => Response.json({ results: [] })],
    ["a passage that wasn't sent", () => Response.json([{ index: 99, score: 1 }])],
  ])("that answers with %s leaves the plain order, and a warning", async (_, route) => {
    const { carrel } = await withReranker(route);
    const ids = ({ results }: Json) => results.map(({ id }: Json) => id);
    const reply = await carrel.search("kettle", { rerank: true });
    expect(ids(reply)).toEqual(ids(await carrel.search("kettle")));
    expect(reply.warnings).toEqual([expect.stringContaining("not reranked. The rerank server")]);
  });
});
