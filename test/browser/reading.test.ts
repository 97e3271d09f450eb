import { expect } from "vitest";
import { docx, p } from "../support/office.ts";
import { buildPdf, linesAt } from "../support/pdf.ts";
import { browserTest } from "./fixtures.ts";
import { LIGHTHOUSE } from "./library.ts";
import { countOf, NARROW, textOf } from "./visitor.ts";

const test = browserTest();

test("a sheet opens as a grid at the cited row, with few rows in the page", async ({ user, library, ollama }) => {
  const rows = Array.from({ length: 3000 }, (_, n) => `J-${n},${n === 2400 ? "Belfry" : "Roof"},${n}.50`);
  await library.add({ "jobs.csv": `Job,Place,Hours\n${rows.join("\n")}` });
  ollama.reply = ["Job J-2400 was at the Belfry [1]."];
  await user.open();
  await user.ask("Tell me about the belfry");
  await user.press(/^Source 1/);
  const grid = user.panel.getByRole("group", { name: "Table of 3,000 rows" });
  await textOf(grid.locator("mark")).toBe("J-2400\nBelfry\n2400.50");
  const isInView = async (text: string) => {
    const [box, room] = [await grid.getByText(text, { exact: true }).boundingBox(), await grid.boundingBox()];
    return box.y >= room.y && box.y + box.height <= room.y + room.height + 1;
  };
  expect([await isInView("Belfry"), await isInView("Hours")]).toEqual([true, true]);
  expect(await grid.getByRole("row").count()).toBeLessThan(200);
  await textOf(grid.locator("th.right")).toBe("Hours");
  await user.inspect("source-grid");

  await grid.evaluate((element) => element.scrollTo(0, element.scrollHeight));
  expect([await isInView("J-2999"), await isInView("Hours")]).toEqual([true, true]);
});

const cell = (text: string) => `<td>${text}</td>`;
const RENTS = [
  ["Flat", "Rent", "Deposit"],
  ["Garden flat", "950", "1,100"],
  ["Top flat", "1,100", "950"],
];

test.for([
  [
    "house.md",
    `# House rules\n\nRead **all** of <img src=x onerror=alert(1)> this.\n\n## Bins\n\n- Glass\n  - Green\n- Paper\n
| Flat | Rent | Deposit |\n|---|---|---|\n| Garden flat | 950 | 1,100 |\n| Top flat | 1,100 | 950 |\n`,
  ],
  [
    "house.html",
    `<html><body><h1>House rules</h1><p>Read all of &lt;img src=x onerror=alert(1)&gt; this.</p><h2>Bins</h2>
<ul><li>Glass<ul><li>Green</li></ul></li><li>Paper</li></ul>
<table>${RENTS.map((row) => `<tr>${row.map(cell).join("")}</tr>`).join("")}</table></body></html>`,
  ],
])("%s opens with its headings, lists and table", async ([path, content], { user, library, ollama }) => {
  await library.add({ [path]: content });
  ollama.reply = ["The top flat has a rent of 1,100 and a deposit of 950 [1]."];
  await user.open();
  await user.ask("What is the rent and deposit of the top flat?");
  await user.press(/^Source 1/);
  const reading = user.panel.getByRole("region", { name: "Extracted text" });
  await textOf(reading.getByRole("heading", { level: 4 })).toBe("Bins");
  await textOf(reading.locator("li li")).toBe("Green");
  await textOf(reading.getByRole("columnheader")).toBe("Flat\nRent\nDeposit");
  await textOf(reading.locator("mark")).toBe("Top flat\n1,100\n950");
  await textOf(reading).toContain("Read all of <img src=x onerror=alert(1)> this.");
  await user.inspect(`source-${path.slice(6)}`);
});

test("Back closes a source and stays in the conversation", async ({ user, library, ollama }) => {
  await library.upload("coast.docx", docx(p("The lighthouse on Gull Rock was built in 1874.")));
  ollama.reply = ["The lighthouse on Gull Rock was built in 1874. [1]"];
  await user.open("library");
  await user.page.getByRole("link", { name: "Chat" }).click();
  await user.ask("When was the lighthouse built?");
  await user.press("Source 1");
  await textOf(user.panel.locator("mark")).toContain("1874");
  await user.page.goBack();
  await countOf(user.panel).toBe(0);
  await countOf(user.turns).toBe(1);

  // Closing it by its button leaves no step behind.
  await user.press("Source 1");
  await user.press("Close the panel");
  await expect.poll(() => user.page.evaluate(() => history.state)).toBeNull();
  await user.page.goBack();
  expect(user.page.url()).toContain("#library");
});

test("on a phone a PDF page fits and zooms, and a row is marked in a table drawn by columns", async ({
  user,
  library,
  ollama,
}) => {
  const columns = [
    ["Flat", "Garden flat", "Top flat", "Rear flat"],
    ["Monthly rent", "1,950.00", "1,100.00", "1,400.00"],
    ["Deposit", "1,100.00", "1,950.00", "1,600.00"],
  ];
  await library.upload(
    "rents.pdf",
    buildPdf({ pages: [columns.map((lines, at) => linesAt(72 + 150 * at, 700, lines)).join("\n")] }),
  );
  ollama.reply = ["The top flat has a monthly rent of 1,100.00 [1]."];
  await user.page.setViewportSize(NARROW);
  await user.open();
  await user.ask("What is the monthly rent of the top flat?");
  await user.press(/^Source 1/);
  const marks = user.panel.locator(".sheet mark");
  await countOf(marks).toBe(3);
  expect(
    new Set(await marks.evaluateAll((all) => all.map((mark) => Math.round(mark.getBoundingClientRect().y)))).size,
  ).toBe(1);
  const width = async () => (await user.panel.locator(".sheet").boundingBox())?.width;
  expect(await width()).toBeLessThanOrEqual(NARROW.width);
  await user.press("Zoom in");
  await expect.poll(width).toBeGreaterThan(NARROW.width);
});

test("formulas are typeset by a library that loads for them, and prices stay text", async ({
  user,
  library,
  ollama,
}) => {
  await library.add(LIGHTHOUSE);
  const loaded: string[] = [];
  user.page.on("request", (request) => loaded.push(request.url()));
  await user.open();
  ollama.reply = ["The lighthouse cost $5 and $10 to visit [1]."];
  await textOf(await user.ask("When was the lighthouse built?")).toContain("$5 and $10");
  expect(loaded.filter((url) => url.includes("temml"))).toEqual([]);

  ollama.reply = [
    String.raw`The lighthouse is seen at $d_1 = \sqrt{2Rh}$, or \(x^2\) [1].

\[\frac{a}{b}\]

Its lamp gives $\href{javascript:alert(1)}{x}$ and $\nonsense{y}$.`,
  ];
  const turn = await user.ask("How far is the lighthouse seen?");
  await countOf(turn.locator("math msqrt, math msup, math[display=block] mfrac")).toBe(3);
  await textOf(turn).toContain(String.raw`$\nonsense{y}$`);
  await countOf(turn.locator(".formula [href]")).toBe(0);
  await user.inspect("formulas");
});
