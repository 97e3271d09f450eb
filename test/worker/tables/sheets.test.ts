import { expect, it, onTestFinished } from "vitest";
import { LIMITS } from "../../../src/tables/table.ts";
import { docx, openDocumentFiles, p, zip } from "../../support/office.ts";
import { workbook as oldWorkbook } from "../../support/old-office.ts";
import { buildPdf, linesAt } from "../../support/pdf.ts";
import { spelt, startWithoutModels, withSheets, workbook } from "./sheets.ts";

it("cites the header row, a real slice, with the operation and the rows", async () => {
  const { carrel, card } = await withSheets();
  const reply = await carrel.chat("How much did Tom spend on fuel?");
  const [{ text, start, end, computed }] = reply.sources;
  expect(reply).toMatchObject({ mode: "excerpts", composed: true, citations: [{ source: 1, supported: true }] });
  expect(text).toBe("Date | Merchant | Category | Cardholder | Amount");
  expect((await carrel.text(card)).slice(start, end)).toBe(text);
  expect(computed.operation).toBe("Sum of Amount where Cardholder is Tom and Category is Fuel");
  expect(computed.input.rows).toHaveLength(computed.rows);
});

it("stays within the request's filter", async () => {
  const { carrel, lease } = await withSheets();
  for (const filter of [{ documentIds: [lease?.id] }, { folder: "invoices" }])
    expect((await carrel.chat("What is the total amount in orders.xlsx?", { filter })).trace.plan.read).not.toBe(
      "table",
    );
});

it("reads figures as they are typed, and says what it left out", async () => {
  const carrel = startWithoutModels();
  const rows = ["1.234,50 €", "(250)", "1 200", "", "n/a", "0,10", "0,20", "1.000"].map(
    (cell, n) => `0${n + 1}.03.2024;Posten ${n};${cell}`,
  );
  await carrel.upload("kasse.csv", `Kassenbuch\n\nDatum;Zweck;Betrag\n${rows.join("\n")}\n;Summe;3.184,80 €`);
  const { answer, sources } = await carrel.chat("Was ist die Summe von Betrag in kasse.csv?");
  expect(sources[0].computed).toMatchObject({ result: "€3,184.80", rows: 8 });
  expect(answer).toContain(
    "1 cell that couldn't be read (“n/a”) and 1 blank cell were left out. 1 totals row was not counted.",
  );
});

it("counts neither a line of units nor a rule as a row", async () => {
  const carrel = startWithoutModels();
  await carrel.upload("crops.csv", "Field,Weight\n,kg\nTop,10\nLow,5\nFar,1\n------");
  expect((await carrel.chat("total weight of the crops")).sources[0].computed).toMatchObject({ result: "16", rows: 3 });
});

it("gives the median of an odd or an even number of rows, and of each group", async () => {
  const carrel = startWithoutModels();
  await carrel.upload("trips.csv", "Place,Cost\nBath,£100\nYork,£2\nBath,£9\nYork,£5\nBath,£10");
  for (const [question, result] of [
    ["What is the median cost in trips.csv?", "£9"],
    ["Median cost by place", "Bath: £10; York: £3.50"],
  ])
    expect((await carrel.chat(question)).sources[0].computed.result, question).toBe(result);
});

it("doesn't add pounds to euros", async () => {
  const carrel = startWithoutModels();
  await carrel.upload("trip.csv", "Item,Cost\nFerry,£10\nBus,€4\nInn,£30");
  const { sources, citations } = await carrel.chat("What is the total cost of the trip?");
  expect(sources[0].computed.result).toBe("£40 and €4");
  expect(citations[0].supported).toBe(false);
});

it("says which column and sheet it used where two could be meant", async () => {
  const carrel = startWithoutModels();
  const sheet = (net: number) => [
    ["Client", "Net amount", "Gross amount"],
    ["Ash", net, net * 2],
    ["Oak", net, net * 2],
  ];
  await carrel.upload("fees.xlsx", workbook({ Spring: sheet(10), Autumn: sheet(100) }));
  const open = await carrel.chat("What is the total amount of the fees?");
  expect(open.answer).toMatch(/Gross amount was used, but Net amount could be meant.*“Autumn”.*wasn't counted/);
  expect(open.citations[0].supported).toBe(false);
  const clear = await carrel.chat("What is the total net amount in autumn?");
  expect(clear).toMatchObject({ sources: [{ computed: { result: "200" } }], citations: [{ supported: true }] });
});

it.each(["xls", "xlsb"] as const)("computes over an old %s workbook", async (type) => {
  const carrel = startWithoutModels();
  await carrel.upload(
    `fees.${type}`,
    oldWorkbook(type, {
      Fees: [
        ["Client", "Amount"],
        ["Ash", 10],
        ["Oak", 32],
      ],
    }),
  );
  expect((await carrel.chat("What is the total amount of the fees?")).sources[0].computed.result).toBe("42");
});

const hikes = (length: number) => [
  ["Trail", "Distance"],
  ...Array.from({ length }, (_, n) => [n % 2 ? "Ridge" : "Marsh", "1.5"]),
];
const tagged = (rows: string[][], row: string, cell: (text: string) => string) =>
  rows.map((cells) => `<${row}>${cells.map(cell).join("")}</${row}>`).join("");

it.each([
  [
    "hikes.md",
    9000,
    (rows: string[][]) =>
      `# Walks\n\n${rows
        .map((cells) => `| ${cells.join(" | ")} |`)
        .toSpliced(1, 0, "|---|--:|")
        .join("\n")}\n\nThe end.`,
  ],
  ["hikes.csv", 9000, (rows: string[][]) => rows.join("\n")],
  [
    "hikes.html",
    60,
    (rows: string[][]) => `<html><body><table>${tagged(rows, "tr", (text) => `<td>${text}</td>`)}</table>`,
  ],
  [
    "hikes.docx",
    60,
    (rows: string[][]) => docx(`<w:tbl>${tagged(rows, "w:tr", (text) => `<w:tc>${p(text)}</w:tc>`)}</w:tbl>`),
  ],
  [
    "hikes.ods",
    60,
    (rows: string[][]) =>
      zip(
        openDocumentFiles(
          "spreadsheet",
          `<table:table table:name="Log">${tagged(rows, "table:table-row", (text) => `<table:table-cell><text:p>${text}</text:p></table:table-cell>`)}</table:table>`,
        ),
      ),
  ],
])("reads the whole of a table in %s", async (name, length, write) => {
  const carrel = startWithoutModels();
  await carrel.upload(name, write(hikes(length)));
  const { sources } = await carrel.chat("What is the total distance on the Ridge trail?");
  expect(sources[0].computed).toMatchObject({ result: `${spelt(length * 0.75)}.0`, rows: length / 2 });
});

it.each([true, false])("joins a PDF's table over its pages (header repeated: %s)", async (isRepeated) => {
  const carrel = startWithoutModels();
  const pages = [0, 1, 2].map((page) => {
    const rows = Array.from({ length: 40 }, (_, n) => [
      `Walk ${page * 40 + n}`,
      n % 2 ? "Ridge" : "Marsh",
      `${n + 1}.50`,
    ]);
    const all = page === 0 || isRepeated ? [["Outing", "Trail", "Distance"], ...rows] : rows;
    return [0, 1, 2]
      .flatMap((at) =>
        linesAt(
          72 + at * 150,
          100,
          all.map((cells) => cells[at] ?? ""),
        ),
      )
      .join("");
  });
  await carrel.upload("hikes.pdf", buildPdf({ pages }));
  const { sources } = await carrel.chat("What is the total distance on the Ridge trail?");
  expect(sources[0]).toMatchObject({ page: 1, computed: { result: "1,290.00", rows: 60 } });
});

it("refuses a table past the limit, and gives no part of a sum", async () => {
  const carrel = startWithoutModels();
  // Half a million rows take long to index.
  const { rows } = LIMITS;
  LIMITS.rows = 1000;
  onTestFinished(() => void Object.assign(LIMITS, { rows }));
  await carrel.upload("tally.csv", `Kind,Score\n${"a,1\n".repeat(1001)}`);
  const { answer, mode, sources } = await carrel.chat("What is the total score in tally.csv?");
  expect({ mode, sources }).toEqual({ mode: "no_answer", sources: [] });
  expect(answer).toContain("the limit is 1,000 rows");
});

it("downloads every row that went in, with formulas as text", async () => {
  const carrel = startWithoutModels();
  const notes = ["=1+1", "+A1", "-A1", "@SUM(A1)", "-5"];
  const rows = Array.from({ length: 500 }, (_, n) => `${n % 2 ? "Shed" : "Roof"},${notes[n % 5]},2`);
  const { id } = await carrel.upload("jobs.csv", `Place,Remark,Hours\n${rows.join("\n")}`);
  const { query } = (await carrel.chat("total hours for the roof")).sources[0].computed;
  const lines = (await (await carrel.send("POST", `/api/documents/${id}/rows`, query)).text()).trimEnd().split("\r\n");
  expect(lines).toHaveLength(251);
  expect(new Set(lines.slice(1).map((line) => line.split(",")[1]))).toEqual(
    new Set(["'=1+1", "'+A1", "'-A1", "'@SUM(A1)", "-5"]),
  );
  expect((await carrel.send("POST", `/api/documents/${id}/rows`, { ...query, table: 3 })).status).toBe(404);
  expect((await carrel.send("POST", `/api/documents/${id}/rows`, { ...query, timeZone: "Mars" })).status).toBe(400);
});

it("puts the month first only where people do", async () => {
  const carrel = startWithoutModels();
  await carrel.upload("fees.csv", "Date,Amount\n03/04/2024,1\n04/03/2024,20");
  const inMarch = {
    "America/Indiana/Indianapolis": "1",
    "US/Pacific": "1",
    "Pacific/Honolulu": "1",
    "America/Sao_Paulo": "20",
    "Europe/London": "20",
  };
  for (const [timeZone, result] of Object.entries(inMarch)) {
    const { sources } = await carrel.chat("total amount in fees.csv in March 2024", { timeZone });
    expect.soft(sources[0].computed.result, timeZone).toBe(result);
  }
});
