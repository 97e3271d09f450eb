import { expect, test } from "vitest";
import { startCarrel } from "../../support/carrel.ts";
import { author, chunkFile, openTextFile } from "../../support/texts.ts";

const BODY = "# Heading\n\nThe boiler was *serviced*.\n";
const YAML = `---\ntitle: "Boiler: notes"\nauthor: [Plumber, Owner]\ndate: 2024-03-01\nurl: https://example.com/b\ntags: home, heating\nextra:\n  draft: true\n---\n\n${BODY}`;
const TOML = `+++\ntitle = "Boiler: notes"\nauthors = ["Plumber", "Owner"]\ndate = 2024-03-01\nurl = "https://example.com/b"\ntags = ["home", "heating"]\n[extra]\ndraft = true\n+++\n${BODY}`;
const CSV = 'Item,Price,Note\nTea,4.50,"Green, loose"\nRice,,"Two\n""kinds"""\n';
const TABLE = 'Item | Price | Note\nTea | 4.50 | Green, loose\nRice |  | Two "kinds"';
const JSON_TEXT =
  '{"shop":{"name":"Caf\\u00e9","id":12345678901234567890,"tags":["a","b"],"fax":null},"staff":[{"n":1},{"n":2}]}';

const textOf = async (name: string, content: string) => (await chunkFile(name, content)).text;

test.each([
  ["YAML", "post.md", YAML],
  ["YAML from Windows", "post.md", `\ufeff${YAML.replaceAll("\n", "\r\n")}`],
  ["TOML, whatever the name", "post", TOML],
])("front matter in %s becomes metadata and leaves the text", async (_, name, content) => {
  const carrel = startCarrel();
  const document = await carrel.upload(name, content);
  expect(document).toMatchObject({
    format: "markdown",
    title: "Boiler: notes",
    author: "Plumber, Owner",
    date: "2024-03-01T00:00:00.000Z",
    metadata: { url: "https://example.com/b", tags: ["home", "heating"], "extra.draft": true },
    warnings: [],
  });
  expect(await carrel.text(document)).toBe(BODY);
});

test.each([
  ["2024-03-01 10:00:00 +0100", "2024-03-01T09:00:00.000Z"],
  ["2024-03-01T10:00", "2024-03-01T10:00:00.000Z"],
  ["March 1st, 2024", "2024-03-01T00:00:00.000Z"],
  ["1.3.2024", "2024-03-01T00:00:00.000Z"],
  ["03/25/2024", "2024-03-25T00:00:00.000Z"],
  ["01/03/2024", undefined],
  ["soon", undefined],
])("the front matter date %s is %s", async (written, date) => {
  const { info } = await openTextFile("a.md", `---\ndate: ${written}\n---\nText`);
  expect([info.date, info.warnings?.length]).toEqual([date, date ? 0 : 1]);
});

test("what only resembles front matter stays in the text", async () => {
  const broken = "---\ntitle: [unclosed\n---\nText";
  const looped = "---\nself: &loop\n  again: *loop\n---\nText";
  const rules = "---\nJust a line between rules.\n---\nText";
  for (const content of [broken, looped, rules, "---\ntitle: Alone\n---\n"])
    expect(await textOf("a.md", content)).toBe(content);
  expect((await openTextFile("a.md", broken)).info.warnings).toEqual([expect.stringContaining("not valid YAML")]);
  expect((await openTextFile("a.md", rules)).info.warnings).toEqual([]);
});

test("an opening heading is the title of a Markdown file", async () => {
  expect((await openTextFile("a.md", BODY)).info.title).toBe("Heading");
});

test.each([
  ["commas", "a.csv", CSV],
  ["semicolons", "a.csv", 'Item;Price;Note\nTea;4.50;Green, loose\nRice;;"Two\n""kinds"""'],
  ["tabs, named as text", "a.txt", 'Item\tPrice\tNote\nTea\t4.50\tGreen, loose\nRice\t\tTwo "kinds"\n'],
  ["bars", "a.csv", 'Item|Price|Note\nTea|4.50|Green, loose\nRice||Two "kinds"\n'],
  ["a sep= line", "a.csv", 'sep=^\r\nItem^Price^Note\r\nTea^4.50^Green, loose\r\nRice^^Two "kinds"\r\n'],
  ["empty rows", "a.csv", `\n,,\n${CSV.replace("\nRice", "\n,,\n\nRice")},,\n`],
  ["a space after each comma", "a.csv", 'Item, Price, Note\nTea, 4.50, "Green, loose"\nRice, , "Two ""kinds"""\n'],
])("a table with %s reads the same", async (_, name, content) => {
  const carrel = startCarrel();
  expect(await carrel.text(await carrel.upload(name, content))).toBe(TABLE);
});

test.each(["Prices\n\n", "Prices,,\n,,\n"])("a title above the header, %j, is not taken for it", async (title) => {
  const { chunks } = await chunkFile("a.csv", title + CSV);
  expect(chunks).toMatchObject([{ text: `Prices\n\n${TABLE}`, heading: "Item | Price | Note" }]);
});

test("notes of two cells above a table of three are not taken for its header", async () => {
  const { chunks } = await chunkFile(
    "a.csv",
    "Account,Savings\nFrom,May\nDay,Payee,Sum\n1,Baker,4.50\n2,Grocer,9\n3,Inn,7",
  );
  expect(chunks).toMatchObject([{ heading: "Day | Payee | Sum" }]);
});

test("commas inside cells are not separators", async () => {
  expect(await textOf("a.csv", "1,5;2,5\n3,5;4,5\n")).toBe("1,5 | 2,5\n3,5 | 4,5");
  expect(await textOf("a.csv", "Town\nParis\nBath, UK\nOslo\nRome\n")).toBe("Town\nParis\nBath, UK\nOslo\nRome");
});

test("a stray quote doesn't swallow the rows after it", async () => {
  const text = await textOf("a.csv", 'Item,Note\nNail,"3 inch\nTea,"Green, loose"\nRice,"open');
  expect(text).toBe('Item | Note\nNail | "3 inch\nTea | Green, loose\nRice | "open');
});

test("an endless header is not repeated in full in every section", async () => {
  const { sections } = await chunkFile("a.csv", `${"name,".repeat(30_000)}\n1,2`);
  expect(sections.length).toBeGreaterThan(2);
  expect(Math.max(...sections.map(({ blocks }) => JSON.stringify(blocks).length))).toBeLessThan(5000);
});

test("rows and records survive the ends of ranges", async () => {
  const ids = Array.from({ length: 12_000 }, (_, n) => n);
  const csv = await textOf("a.csv", `Id,Note\n${ids.map((n) => `${n},"line, one\nsaid ""é${n}"" twice"\n`).join("")}`);
  expect(csv === `Id | Note\n${ids.map((n) => `${n} | line, one said "é${n}" twice`).join("\n")}`).toBe(true);
  const json = await textOf("a.json", `[${ids.map((n) => `{"id":${n},"note":"\\u00e9\\u00e9\\u00e9 \\"${n}\\""}`)}]`);
  expect(json === ids.map((n) => `id: ${n}\nnote: ééé "${n}"`).join("\n\n")).toBe(true);
  const long = "é words ".repeat(90_000).trim();
  const string = await textOf("a.json", `{"text":"${long.replaceAll("é", "\\u00e9")}","after":1}`);
  expect(string.replace(/\s|text:/g, "") === `${long.replaceAll(" ", "")}after:1`).toBe(true);
});

test("JSON is read as named values, with escapes resolved and numbers as written", async () => {
  const carrel = startCarrel();
  expect(await carrel.text(await carrel.upload("export", JSON_TEXT))).toBe(
    "shop.name: Café\nshop.id: 12345678901234567890\nshop.tags: a, b\n\nstaff.n: 1\n\nstaff.n: 2",
  );
  const cut = await carrel.upload("cut.jsonl", '{"a":"one"}\n\n{"a":"two"}\n{"a":"thr');
  expect(await carrel.text(cut)).toBe("a: one\n\na: two\n\na: thr");
  expect(cut.warnings).toEqual([expect.stringContaining("cut short")]);
});

test.each([
  ["text", "a.txt", "Well, yes, it is.\nNo, never, not so.\nOne, two, three.\n"],
  ["text", "a", "[1, 2] are the sources that this note cites."],
  ["markdown", "a.txt", "Intro.\n\n## Part\n\nText."],
  ["code", "run", "#!/bin/sh\n# Comment\n\necho hi"],
  ["code", "a.json", "{\n  // a comment\n  bare: 1\n}"],
  ["json", "a.log", '{"level":"info"}\n{"level":"warn"}\n'],
])("%s is recognised in %s by its content", async (format, name, content) => {
  expect((await openTextFile(name, content)).info.format).toBe(format);
});

test("a resumed read gives the same sections", async () => {
  const extraction = await openTextFile("book.txt", author(1).paragraphs(600).join("\n\n"));
  const all = await Array.fromAsync(extraction.sections(0));
  expect(all.length).toBeGreaterThan(3);
  expect(await Array.fromAsync(extraction.sections(2))).toEqual(all.slice(2));
});

test("mutated files are read or refused with a cause, never with a crash", async () => {
  const { between } = author(2);
  const body = new FormData();
  for (let round = 0; round < 10; round++) {
    for (const [name, content] of Object.entries({ "a.md": YAML, "b.md": TOML, "c.csv": CSV, "d.json": JSON_TEXT })) {
      const bytes = new TextEncoder().encode(content);
      for (let count = 0; count <= round; count++)
        bytes[between(0, bytes.length - 1)] = between(0, round % 2 ? 127 : 255);
      body.append("file", new File([bytes.slice(0, between(bytes.length >> 1, bytes.length))], `${round}${name}`));
    }
  }
  const response = await startCarrel().fetch("/api/documents?wait=true", { method: "POST", body });
  const { documents } = await response.json();
  expect(documents).toHaveLength(40);
  for (const { status, errorCode } of documents) expect(["ready", "unsupported_format"]).toContain(errorCode ?? status);
});
