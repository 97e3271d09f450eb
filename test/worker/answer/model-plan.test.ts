import { expect, it } from "vitest";
import { eventually } from "../../support/carrel.ts";
import { EMBEDDER, type Json, type Piece } from "../../support/ollama.ts";
import { pathsOf, withHousehold } from "./household.ts";
import { readUntil, unexplainedIn } from "./library.ts";

const GERMAN = "Wie hoch ist die Kaution?";
/** Only one of its words is in the tenancy. */
const VAGUE = "Is consent needed for hamsters?";

async function planning(
  plan: object | Piece[],
  answer = "Only with written consent may animals be kept [1].",
  vars = {},
) {
  const { carrel } = await withHousehold(vars);
  const replan = (next: object | Piece[]) => {
    const pieces = Array.isArray(next) ? next : [JSON.stringify(next)];
    carrel.ollama.reply = (body) => (body.format ? pieces : [answer]);
  };
  replan(plan);
  const plans = () => carrel.ollama.sent("/api/chat").filter(({ format }) => format);
  return { carrel, plans, replan };
}

it("costs a plain question with good evidence no call", async () => {
  const { carrel } = await planning({});
  expect((await carrel.chat("How much is the security deposit?")).trace.plan).toMatchObject({
    by: "rules",
    read: "best",
  });
  expect(carrel.ollama.sent("/api/chat")).toHaveLength(1);
});

it.each(["Die Kaution beträgt 1.880 Euro [1].", "Sie ist so hoch wie die Miete für einige Monate [1]."])(
  "answers German from an English document by the model's queries: %s",
  async (answer) => {
    const { carrel, plans } = await planning({ queries: ["security deposit"], read: "passages" }, answer);
    const reply = await carrel.chat(GERMAN, { k: 1 });
    expect(reply).toMatchObject({ mode: "generated", answer, sources: [{ path: "flat/tenancy.md" }] });
    expect(reply.trace.plan).toMatchObject({ by: "model", queries: [{ text: GERMAN }, { text: "security deposit" }] });
    expect(plans()[0].messages[1].content).toContain("Most documents are in english");
    expect(unexplainedIn(plans()[0])).toEqual([]);
    expect(plans()[0].options.num_ctx).toBe(carrel.ollama.sent("/api/chat")[1].options.num_ctx);
  },
);

it("carries out a plan in a language that has no table, whatever stands in its unused fields", async () => {
  const { carrel, replan } = await planning({}, "Se on tässä, ja se on niin kuin he sanovat [1].");
  const unused = {
    each: "list",
    terms: [],
    documents: ["none"],
    page: 0,
    section: "N/A",
    tag: "none",
    from: "",
    to: "",
  };
  for (const [plan, question, paths] of [
    [{ read: "whole", documents: ["oven.pdf"], page: 3 }, "Mitä uunin ohjeen kolmannella sivulla lukee?", ["oven.pdf"]],
    [
      { read: "whole", documents: ["oven.pdf"], terms: ["euros"] },
      "Mitä uunin ohjeessa on ja miksi se on niin?",
      ["oven.pdf"],
    ],
    [{ read: "whole", from: "2021-03-15", to: "2021-03-15" }, "Mitä tein toissapäivänä?", ["diary/2021-03-15.md"]],
    [{ read: "list", tag: "urgent" }, "Mitkä muistiinpanot ovat kiireellisiä?", ["notes/Shed.md"]],
    [{ read: "count" }, "Kuinka monta asiakirjaa minulla on?", []],
    [{ read: "nothing" }, "Hyvää huomenta", []],
  ] as const) {
    for (const written of [plan, { ...unused, ...plan }]) {
      replan({ queries: [], ...written });
      const reply = await carrel.chat(question);
      expect.soft(reply.mode, JSON.stringify(written)).not.toBe("no_answer");
      expect.soft([pathsOf(reply), reply.warnings], JSON.stringify(written)).toEqual([paths, []]);
    }
  }
});

it("loses no answer to a plan that is wrong or unusable", async () => {
  const { carrel, plans, replan } = await planning({});
  const mistakes = Object.entries({
    "other queries": { queries: ["moss on roofs", "oven lamp", "turnover"], read: "passages" },
    "another document": { queries: [], read: "whole", documents: ["oven.pdf"] },
    "a document that isn't there": { queries: [], read: "whole", documents: ["pets.pdf"], page: 7 },
    "a tag and days that nothing has": { queries: [], read: "passages", tag: "pets", from: "1999-01-01", to: "x" },
    "nothing to read": { queries: [], read: "nothing" },
    "a count": { queries: [], read: "count" },
    "wrong types": { queries: "pets", read: 7, documents: [null] },
    prose: ["I like turtles."],
    "half of a reply": ['{"queries": ["an'],
    "an error": [{ error: "runner crashed" }],
    // Last, since a model that thinks is asked for no further plan.
    thinking: [{ thinking: "Hm." }, { hang: true }],
  });
  for (const [mistake, plan] of mistakes) {
    replan(plan);
    const reply = await carrel.chat(VAGUE, { k: 10 });
    expect.soft(reply, mistake).toMatchObject({ mode: "generated", warnings: [] });
    expect.soft(pathsOf(reply), mistake).toContain("flat/tenancy.md");
  }
  expect(plans()).toHaveLength(mistakes.length);
});

it("keeps a plan within the filter", async () => {
  const { carrel } = await planning({ queries: ["security deposit"], read: "whole", documents: ["tenancy.md"] });
  await carrel.chat(GERMAN, { filter: { folder: "notes" } });
  expect(JSON.stringify(carrel.ollama.sent("/api/chat"))).not.toMatch(/1,880|flat\//);
});

it("sends the headers first, hangs up on a late plan, and answers without it", async () => {
  const { carrel } = await planning([{ hang: true }], undefined, { MAX_GENERATIONS: "1" });
  const response = await carrel.send("POST", "/api/chat_stream", { query: VAGUE });
  expect(carrel.ollama.sent("/api/chat").filter(({ format }) => !format)).toEqual([]);
  expect((await readUntil(response, '"done"')).at(-1)).toMatchObject({
    mode: "generated",
    trace: { plan: { by: "rules" } },
  });
  expect(carrel.ollama.requests.find(({ body }) => body.format)?.aborted).toBe(true);
});

it("asks no plan of a model that is too slow for the budget", async () => {
  const { carrel, plans } = await planning({});
  const slow = { message: { content: "It is 940." }, done: true, eval_count: 20, eval_duration: 10e9 };
  carrel.ollama.intercept = ({ path }: Json) =>
    path === "/api/chat" ? new Response(`${JSON.stringify(slow)}\n`) : undefined;
  await carrel.chat(VAGUE);
  await carrel.chat(VAGUE);
  expect(plans()).toHaveLength(1);
});

it("asks no plan of a model that can't stop thinking", async () => {
  const { carrel, plans } = await planning([{ thinking: "Hm." }, "{}"]);
  const capabilities = ["completion", "thinking"];
  carrel.ollama.models = [EMBEDDER, { name: "gpt-oss:20b", capabilities }, { name: "stubborn:8b", capabilities }];
  for (const model of ["gpt-oss:20b", "stubborn:8b", "stubborn:8b"]) await carrel.chat(VAGUE, { model });
  expect(plans().map(({ model }) => model)).toEqual(["stubborn:8b"]);
});

it("asks no plan while another answer is waiting", async () => {
  const { carrel, plans } = await planning({});
  const gpu = Promise.withResolvers<void>();
  carrel.ollama.reply = [{ waitFor: gpu.promise }, "Animals may be kept only with written consent."];
  const first = carrel.chat("How much is the security deposit?");
  await eventually(() => expect(carrel.ollama.sent("/api/chat")).toHaveLength(1));
  const second = carrel.chat(VAGUE);
  await eventually(() => expect(carrel.ollama.sent("/api/chat")).toHaveLength(2));
  gpu.resolve();
  expect([(await first).mode, (await second).mode, plans()]).toEqual(["generated", "generated", []]);
});
