import { expect, it, onTestFinished, vi } from "vitest";
import { startCarrel } from "../../support/carrel.ts";
import type { Json } from "../../support/ollama.ts";
import { pathsOf } from "./household.ts";
import { LIBRARY, lastPrompt, logbook } from "./library.ts";

const AMOUNTS = ["61.10", "1,204.20", "58.35", "70.00", "64.95", "9.90", "66.66", "71.05", "63.40", "62.15", "69.80"];
const gasBill = (month: number, total = `Total due: £${AMOUNTS[month - 1]}`) => `Harbour Gas bill
Bill date: 3 ${new Date(2020, month - 1).toLocaleString("en", { month: "long" })} 2020
Account 77-1204. You used ${100 + month} kWh. The standing charge is £12.50.
${total}
Pay within 14 days, or call us if the reading is wrong.`;
// Their names are in another order than their dates.
const BILLS = Object.fromEntries(AMOUNTS.map((_, at) => [`post/scan-${(at * 7) % 11}.txt`, gasBill(at + 1)]));

const contract = (days: string) =>
  `Cleaning contract\n\nEither side may end this contract by giving ${days} days of notice. Nothing in this clause limits a right that the law gives, and a delay in enforcing it is no waiver. Changes need both signatures.`;

async function withBills(more: Record<string, string> = {}, vars = {}) {
  const carrel = startCarrel(vars);
  const lease = { "lease.txt": "The rent is £900 a month. The tenant sees to the garden, and to the gas." };
  const documents = await carrel.add({ ...LIBRARY, ...BILLS, ...lease, ...more });
  return { carrel, idOf: (path: string) => documents.find((each) => each.path === path)?.id };
}

it("computes over one quoted figure from each document, and names those that gave none", async () => {
  const { carrel } = await withBills({ "post/scan-12.txt": gasBill(12, "The total was torn off.") });
  carrel.ollama.down = true;
  for (const [question, result, rows] of [
    ["How much have I paid for gas in total?", "£1,801.56", 11],
    ["What is the average gas bill?", "£163.78", 11],
    ["What was the highest gas bill?", "£1,204.20", 11],
    ["Add up the Harbuor bills", "£1,801.56", 11],
    ["cheapest Harbour Gas bill", "£9.90", 11],
    ["Add up the gas bills between March 2020 and April 2020", "£128.35", 2],
    ["How many kWh of gas did we use in total?", "1,278 kWh", 12],
    ["How much gas did we use in total?", "1,278 kWh", 12],
    ["Add up the gas bills over £70", "£1,275.25", 2],
  ]) {
    const reply = await carrel.chat(question);
    expect(reply.sources[0]?.computed, question).toMatchObject({ result, rows });
    expect(reply.answer.split("\n")[0]).toContain(result);
    for (const { documentId, start, end, text } of reply.sources)
      expect((await carrel.text({ id: documentId })).slice(start, end)).toBe(text);
  }
  const { answer, context, sources } = await carrel.chat("How much have I paid for gas in total?");
  expect(answer).toMatch(/No such figure was found in post\/scan-12\.txt and lease\.txt\.$/);
  expect(context.documents).toEqual({ matched: 13, read: 13 });
  expect(sources[0].computed.input.rows[0]).toEqual(["post/scan-0.txt", "2020-01-03", "Total due: £61.10", "£61.10"]);
});

it("adds up a selection, and gives no tick to a total that passed over a word", async () => {
  const { carrel } = await withBills();
  carrel.ollama.down = true;
  expect((await carrel.chat("Add these up", { filter: { folder: "post" } })).answer).toContain("is £1,801.56");
  const { answer, citations } = await carrel.chat("What do the Harbour sewage bills come to?");
  expect(answer).toMatch(/They weren't chosen by “sewage”\.$/);
  expect(citations[0].supported).toBe(false);
  expect((await carrel.chat("What is my most recent document?")).answer).toMatch(/^By its date.*3 November 2020/);
});

it("keeps the documents whose figure is within a bound, and says when it can't", async () => {
  const { carrel } = await withBills();
  carrel.ollama.down = true;
  for (const [question, statement, lines] of [
    ["Which gas bills are over £70?", "In 2 of 11 documents, “Total due” is over £70.", ["£1,204.20", "£71.05"]],
    [
      "How many gas bills were under 60 pounds?",
      "In 2 of 11 documents, “Total due” is under 60 pounds.",
      ["£58.35", "£9.90"],
    ],
    [
      "List the gas bills between £69 and £70",
      "In 2 of 11 documents, “Total due” is between £69 and £70.",
      ["£70.00", "£69.80"],
    ],
    ["Which gas bills are > £70?", "In 2 of 11 documents, “Total due” is > £70.", ["£1,204.20", "£71.05"]],
    ["Which gas bills were not over £10?", "In 1 of 11 documents, “Total due” is not over £10.", ["£9.90"]],
    ["Which gas bills had at least 111 kWh?", "In 1 of 11 documents, “You used” is at least 111 kWh.", ["111 kWh"]],
  ]) {
    const { answer, sources } = await carrel.chat(question);
    expect(answer.split("\n")[0], question).toBe(statement);
    expect(sources.map(({ text }) => text)).toEqual(lines.map((line) => expect.stringContaining(line)));
  }
  expect((await carrel.chat("What is my latest gas bill over £70?")).answer).toMatch(/^By its date.*3 August 2020/);
  expect((await carrel.chat("Which gas bills are over £2,000?")).answer).toMatch(/^In 0 of 11 documents/);
  expect((await carrel.chat("Which gas bills are over €70?")).answer).toMatch(/weren't chosen by “over €70”\.$/);
  expect((await carrel.chat("Which Harbour sewage bills are there?")).answer).toMatch(/weren't chosen by “sewage”\.$/);
});

it("takes no share from a file's name or a date", async () => {
  const carrel = startCarrel();
  await carrel.add({ "gas-10.txt": "Gas bill of 4 October 2020. The standing charge is a part of the gas bill." });
  for (const share of ["10%", "4%"]) {
    carrel.ollama.reply = [`The standing charge is ${share} of the gas bill [1].`];
    expect((await carrel.chat("What is the standing charge?")).citations).toMatchObject([{ supported: false }]);
  }
});

it("gives the model every row and the result", async () => {
  const { carrel } = await withBills();
  carrel.ollama.reply = ["The gas bills add up to £1,801.56 [1]."];
  const reply = await carrel.chat("What do the gas bills come to?");
  for (const text of [...AMOUNTS, "£1,801.56", "All 11 matching documents were read"])
    expect(lastPrompt(carrel)).toContain(text);
  expect(reply).toMatchObject({ mode: "generated", citations: [{ verdict: "confirmed" }], steps: [] });
});

it("goes by the documents' dates for the latest and the first", async () => {
  const { carrel } = await withBills({ "post/undated.txt": "Harbour Gas bill\nTotal due: £5.00" });
  expect((await carrel.chat("How much was my last gas bill?")).sources[0].text).toContain("69.80");
  carrel.ollama.down = true;
  const first = await carrel.chat("How much was the first gas bill?");
  expect(first.answer).toMatch(/^By its date, the earliest of them is post\/scan-0\.txt.*\n\nTotal due: £61\.10/);
  expect(first.answer).toContain("have no date, and so weren't compared: post/undated.txt");
});

it("lists and counts every match, and compares two of them by their dates", async () => {
  const { carrel } = await withBills();
  for (const question of [
    "List all bills from Harbour Gas",
    "Which files mention Harbour?",
    "How many gas bills are there?",
  ]) {
    const reply = await carrel.chat(question);
    expect(reply.context.documents, question).toEqual({ matched: 11, read: 11 });
    for (const path of Object.keys(BILLS)) expect(lastPrompt(carrel)).toContain(path);
  }
  const compared = await carrel.chat("Compare the gas bills of January 2020 and June 2020", { k: 5 });
  expect(compared.sources.map(({ date }: Json) => date)).toEqual(["2020-01-03", "2020-06-03"]);
});

it("starts no such read for the mere word", async () => {
  const { carrel } = await withBills();
  for (const question of [
    "Do all honey bees dance?",
    "How long does the warranty last?",
    "Who first electrified the lamp?",
    "What is the total number of gears on the bicycle?",
  ]) {
    const { context, trace } = await carrel.chat(question);
    expect([trace.plan.read, context.documents], question).toEqual(["best", undefined]);
  }
});

it("keeps versions apart, folds true copies, and forgets a deleted copy's name", async () => {
  const versions = { "a/one.txt": contract("30"), "a/two.txt": contract("sixty"), "a/three.txt": contract("ninety") };
  const { carrel, idOf } = await withBills({
    ...versions,
    "backup/spare.txt": contract("30").toUpperCase().toLowerCase(),
  });
  const reply = await carrel.chat("How much notice ends the cleaning contract?", { k: 4 });
  for (const days of ["30", "sixty", "ninety"]) expect(lastPrompt(carrel)).toContain(`giving ${days} days`);
  const [folded, ...others] = reply.sources.filter(({ text }: Json) => text.includes("30 days"));
  expect(others).toEqual([]);
  expect([folded.path, folded.alsoIn[0].path].sort()).toEqual(["a/one.txt", "backup/spare.txt"]);

  await carrel.send("DELETE", `/api/documents/${idOf(folded.alsoIn[0].path)}`);
  expect(JSON.stringify(await carrel.get(`/api/conversations/${reply.conversationId}`))).not.toContain(
    folded.alsoIn[0].path,
  );
});

it("gives each side of a comparison its share of a small window, and first what differs", async () => {
  const long = (days: string) => `${logbook(20)}\n\n${contract(days)}\n\n${logbook(8)}`;
  const { carrel } = await withBills({ "offer-a.txt": long("30"), "offer-b.txt": long("45") }, { NUM_CTX: "2048" });
  const reply = await carrel.chat("Compare offer-a and offer-b");
  expect(lastPrompt(carrel)).toMatch(/giving 30 days.*giving 45 days/s);
  expect(reply).toMatchObject({ steps: [], context: { documents: { matched: 2, read: 2 } } });
});

const INVOICES = Object.fromEntries(
  Array.from({ length: 230 }, (_, n) => [
    `invoices/${n}.txt`,
    `Quay Chandlers invoice QC-${7000 + n}\nRope.\nTotal: £${n + 1}.00`,
  ]),
);

it("reads in stages up to its limit, and says everywhere how much that was", async () => {
  const carrel = startCarrel();
  await carrel.add(INVOICES);
  carrel.ollama.reply = ["Quay Chandlers sent invoices for rope [1]."];
  const query = "List all invoices from Quay Chandlers";
  const events = await carrel.stream("/api/chat_stream", { query });
  expect(events.filter(({ type }) => type === "step").length).toBeGreaterThan(1);
  expect(events.at(-1).context.documents).toEqual({ matched: 230, read: 200 });
  expect(new Set(JSON.stringify(carrel.ollama.sent("/api/chat")).match(/QC-\d+/g)).size).toBe(200);
  const said = "Read 200 of 230 matching documents";
  for (const text of [lastPrompt(carrel), events.at(-1).warnings.join(), events.at(-1).answer])
    expect(text).toContain(said);

  const unstaged = await carrel.chat(query, { summarise: false });
  expect(unstaged.steps).toEqual([]);
  expect(unstaged.context.documents.read).toBe(pathsOf(unstaged).length);
  expect((await carrel.chat(query, { k: 3 })).warnings.join()).toContain("Read 3 of 230");
  expect((await carrel.chat("What do the Quay Chandlers invoices add up to?")).sources[0].computed).toMatchObject({
    result: "£26,565.00",
    rows: 230,
  });
});

it("answers from what it has read when the time is up", async () => {
  const carrel = startCarrel({ OLLAMA_TIMEOUT_SECONDS: "3600" });
  await carrel.add(INVOICES);
  const now = Date.now;
  onTestFinished(() => void vi.restoreAllMocks());
  carrel.ollama.reply = () => {
    vi.spyOn(Date, "now").mockImplementation(() => now() + 601_000);
    return ["Quay Chandlers sent invoices for rope [1]."];
  };
  const { steps, context, warnings } = await carrel.chat("List all invoices from Quay Chandlers");
  expect(steps).toHaveLength(1);
  expect(context.documents).toEqual({ matched: 230, read: steps[0].passages });
  expect(warnings.join()).toContain(`Read ${steps[0].passages} of 230`);
});

it("erases a total when any of its documents is deleted", async () => {
  const { carrel, idOf } = await withBills();
  carrel.ollama.reply = ["The gas bills add up to £1,801.56 [1]."];
  const { conversationId } = await carrel.chat("What do the gas bills come to?");
  await carrel.send("DELETE", `/api/documents/${idOf("post/scan-7.txt")}`);
  expect(JSON.stringify(await carrel.get(`/api/conversations/${conversationId}`))).not.toMatch(
    /1,204\.20|1,801\.56|scan-7/,
  );
});

it("takes the model's word that a question ranges over documents, if it does", async () => {
  const { carrel } = await withBills();
  const plan = { queries: ["gas bill"], read: "passages", each: "sum", terms: ["gas", "bill"] };
  carrel.ollama.reply = ({ format }) => [format ? JSON.stringify(plan) : "Se on yhteensä 1,801.56 puntaa [1]."];
  const reply = await carrel.chat("Kuinka paljon kaasu on maksanut yhteensä?");
  expect(reply).toMatchObject({ mode: "generated", trace: { plan: { by: "model", read: "each" } } });
  expect(reply.sources[0].computed.result).toBe("£1,801.56");
});

it("searches on from the best passage for a question that needs two documents", async () => {
  const carrel = startCarrel();
  carrel.ollama.down = true;
  const filler = Array.from({ length: 30 }, (_, n) => [
    `${n}.txt`,
    `Builder ${n} was born in a town, and studied the ${n}th bridge.`,
  ]);
  await carrel.add({
    ...Object.fromEntries(filler),
    "bridge.txt": "The copper footbridge at Sallow Ford was designed by Orsolya Venn.",
    "venn.txt": "Orsolya Venn, of Pécs, lived from 1901 until 1977.",
  });
  const reply = await carrel.chat("In which town was the designer of the copper footbridge at Sallow Ford born?");
  expect(pathsOf(reply)).toEqual(expect.arrayContaining(["bridge.txt", "venn.txt"]));
});
