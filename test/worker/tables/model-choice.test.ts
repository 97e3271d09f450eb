import { expect, it } from "vitest";
import { type Carrel, startCarrel } from "../../support/carrel.ts";
import { unexplainedIn } from "../answer/library.ts";
import { CARD, ORDERS, pounds, spelt, total, withSheets } from "./sheets.ts";

const VAGUE = "What is the total amount of the orders placed southwards?";
const SOUTH = { operation: "sum", column: "Amount", filters: [{ column: "Region", test: "is", value: "south" }] };
const IN_SOUTH = ORDERS.filter(({ region }) => region === "South").map(({ amount }) => amount);

async function choose(carrel: Carrel, question: string, choice: object | string) {
  carrel.ollama.reply = [typeof choice === "string" ? choice : JSON.stringify(choice)];
  const { sources, citations, answer, trace } = await carrel.chat(question);
  return { ...sources[0]?.computed, answer, by: trace.plan.by, isTicked: citations[0]?.supported };
}

it("asks the model only when the rules leave doubt, and tells it all that it may choose", async () => {
  const { carrel } = await withSheets(startCarrel());
  await carrel.chat("What is the total amount of all orders?");
  expect(carrel.ollama.sent("/api/chat")).toEqual([]);
  const result = spelt(total(IN_SOUTH));
  expect(await choose(carrel, VAGUE, SOUTH)).toMatchObject({ result, isTicked: true, by: "model" });
  const [request, ...more] = carrel.ollama.sent("/api/chat");
  expect(JSON.stringify(request.format)).toContain('"Region"');
  expect(unexplainedIn(request)).toEqual([]);
  expect(more).toEqual([]);

  const { operation } = await choose(carrel, "How much did southerly wholesale butter orders fetch?", SOUTH);
  expect(operation).toBe("Sum of Amount where Product is butter and Region is south");
});

it("gives the rules' figure without a tick when the model's choice can't be used", async () => {
  const { carrel } = await withSheets(startCarrel());
  const quantity = (value: string) => ({ column: "Quantity", test: "is", value });
  for (const choice of [
    "banana",
    { ...SOUTH, column: "Profit" },
    { ...SOUTH, filters: [{ column: "Region", test: "is", value: "Mars" }] },
    { ...SOUTH, filters: [quantity("1"), quantity("8")] },
  ]) {
    const expected = { rows: ORDERS.length, isTicked: false };
    expect.soft(await choose(carrel, VAGUE, choice), JSON.stringify(choice)).toMatchObject(expected);
  }
});

it("passes over the fields that a model fills only because they are there", async () => {
  const { carrel } = await withSheets(startCarrel());
  const sum = spelt(total(IN_SOUTH));
  for (const [filler, result] of [
    [{ groupBy: null, per: "month", top: 1, end: "greatest" }, sum],
    [{ groupBy: "Amount" }, sum],
    [{ filters: [...SOUTH.filters, { column: "Product", test: "is", value: "" }] }, sum],
    [{ operation: "least", top: 1, end: "greatest" }, spelt(Math.min(...IN_SOUTH))],
  ] as const) {
    const reply = await choose(carrel, VAGUE, { ...SOUTH, ...filler });
    expect.soft(reply, JSON.stringify(filler)).toMatchObject({ result, isTicked: true });
  }
});

it("reads a model's dates however they are written", async () => {
  const { carrel } = await withSheets(startCarrel());
  const spent = (from: string, to: string) =>
    pounds(total(CARD.filter(({ day }) => from <= day && day <= to).map(({ pence }) => pence)));
  const paying = (question: string, ...dates: string[][]) =>
    choose(carrel, question, { ...SOUTH, filters: dates.map(([test, value]) => ({ column: "Date", test, value })) });
  const question = "What is the total amount in card.csv around Easter?";
  for (const [dates, from, to] of [
    [[["is", "2024-03"]], "2024-03-01", "2024-03-31"],
    [[["is", "2023"]], "2023-01-01", "2023-12-31"],
    [[["from", "20/03/2024"]], "2024-03-20", "9"],
    [[["over", "2024-03"]], "2024-04-01", "9"],
    [[["under", "2023-01-05"]], "0", "2023-01-04"],
  ] as [string[][], string, string][])
    expect.soft(await paying(question, ...dates), dates.join()).toMatchObject({ result: spent(from, to), by: "model" });
  expect.soft(await paying(question, ["is", "2024-03"], ["is", "2024-04"])).toMatchObject({ isTicked: false });

  // The model knows today's date, and not which years the table has.
  const year = new Date().getUTCFullYear();
  const march = await paying("total amount in card.csv in March, frankly", ["is", `${year}-03`]);
  expect.soft(march).toMatchObject({ result: spent("2024-03-01", "2024-03-31"), by: "model" });
});

it("reads a model's figure as its column would, and keeps a doubt that the model can't settle", async () => {
  const carrel = startCarrel();
  await carrel.upload("fees.csv", `Date;Amount\n${"03/04/2024;1.500,00\n04/03/2024;20,50\n".repeat(12)}`);
  const filtered = (question: string, filter: object) => choose(carrel, question, { ...SOUTH, filters: [filter] });
  const hefty = { column: "Amount", test: "over", value: "1.000" };
  expect.soft(await filtered("total amount of hefty ones in fees.csv", hefty)).toMatchObject({ rows: 12 });
  const april = { column: "Date", test: "from", value: "2024-04-01" };
  expect.soft(await filtered("total amount in fees.csv since April 2024", april)).toMatchObject({
    by: "model",
    isTicked: false,
    answer: expect.stringContaining("could be read either way"),
  });
});
