import { expect, test } from "vitest";
import { buildPage } from "../../../src/extract/sections.ts";
import { startCarrel } from "../../support/carrel.ts";
import { author, chunkAll, chunkFile } from "../../support/texts.ts";

const prose = (seed: number, sentences = 7) => author(seed).paragraph(sentences);
const numbered = (count: number, line: (n: number) => string) => Array.from({ length: count }, (_, n) => line(n));

test("a chunk knows its heading path, and a heading stays with its text", async () => {
  const markdown = [
    ["# Guide", "## *Install* `now`", prose(1)],
    ["### Linux", prose(2), "```sh\n# not a heading\n```"],
    ["Use\n---", prose(3), "## Left over"],
  ].map((blocks) => blocks.join("\n\n"));
  const { chunks } = await chunkFile("guide.md", markdown.join("\n\n"));
  expect(chunks.map(({ text }) => text)).toEqual(markdown);
  expect(chunks.map(({ heading }) => heading)).toEqual([
    "Guide > Install now",
    "Guide > Install now > Linux",
    "Guide > Use",
  ]);
});

test("plain text has headings where it underlines or numbers them", async () => {
  const text = ["The Voyage\n==========", prose(1), "CHAPTER II. The Storm", prose(2, 9), "Chapter 2 was long."];
  const { chunks } = await chunkFile("voyage.txt", text.join("\n\n"));
  expect(chunks.map(({ heading }) => heading)).toEqual(["The Voyage", "The Voyage > CHAPTER II. The Storm"]);
});

test("the heading path carries over to the next page", async () => {
  const pages = [
    buildPage(1, [
      { kind: "paragraph", text: prose(1) },
      { kind: "heading", level: 1, text: "Costs" },
    ]),
    buildPage(2, [{ kind: "paragraph", text: prose(2) }]),
  ];
  expect((await chunkAll(pages)).chunks.map(({ heading }) => heading)).toEqual([null, "Costs"]);
});

test("text outside every block is left out", async () => {
  const blocks = [
    { kind: "paragraph", start: 0, end: 4 },
    { kind: "paragraph", start: 12, end: 16 },
  ] as const;
  const { chunks } = await chunkAll([{ page: 1, text: "One.\nPage 1\nTwo.", blocks: [...blocks] }]);
  expect(chunks.map(({ text }) => text)).toEqual(["One.", "Two."]);
});

test("a small document stays whole, across its headings", async () => {
  const text = "# Boiler\n\n## Service\n\nIn March.\n\n## Warranty\n\nUntil 2031.";
  expect((await chunkFile("boiler.md", text)).chunks).toMatchObject([{ text, heading: "Boiler > Service · Warranty" }]);
});

test("a heading is parted from its text when blank lines alone would fill a chunk", async () => {
  const { chunks } = await chunkFile("a.md", `# Title${"\n".repeat(1500)}Text.`);
  expect(chunks).toMatchObject([{ text: "# Title" }, { text: "Text.", heading: "Title" }]);
});

test("a title is not stranded above a long paragraph", async () => {
  const { chunks } = await chunkFile("paper.txt", `On Harbours\n\n${prose(4, 18)}`);
  expect(chunks).toHaveLength(2);
  expect(Math.min(...chunks.map(({ text }) => text.length))).toBeGreaterThan(400);
});

test.each(["recursive", "fixed", "semantic"] as const)(
  "%s cuts a table between rows and names its columns",
  async (strategy) => {
    const rows = numbered(1500, (n) => `| Part ${n}. Steel | ${n * 3} |`);
    const markdown = `# Stock\n\n| Item | **Count** |\n|---|---|\n${rows.join("\n")}`;
    const { chunks } = await chunkFile("stock.md", markdown, { strategy, overlap: 100, embed: async () => [] });
    expect(new Set(chunks.map(({ heading }) => heading))).toEqual(new Set(["Stock > Item | Count"]));
    expect(new Set(chunks.flatMap(({ text }) => text.split("\n").filter(Boolean)))).toEqual(
      new Set(markdown.split("\n").filter(Boolean)),
    );
  },
);

test("a fence longer than a window is still code", async () => {
  const code = numbered(1500, (n) => `# step ${n}\nrun ${n}\n`).join("\n");
  const { chunks } = await chunkFile("a.md", `# Script\n\n\`\`\`sh\n${code}\`\`\`\n\n# After\n\nDone.`);
  expect([...new Set(chunks.map(({ heading }) => heading))]).toEqual(["Script", "After"]);
});

test.each([
  ["a.py", "", "\n\n\n", (n: number) => `# Step ${n}.\n@cached\ndef step_${n}(x):\n    y = x + ${n}\n\n    return y`],
  [
    "a.ts",
    "",
    "\n",
    (n: number) => `/**\n * Step ${n}.\n */\nfunction step${n}(x) {\n  const y = x;\n\n  return y;\n}`,
  ],
  ["A.java", "class A {\n", "\n\n", (n: number) => `  int step${n}(int x)\n  {\n    int y = x;\n\n    return y;\n  }`],
])("%s is cut between definitions", async (name, opening, separator, definition) => {
  const definitions = numbered(1500, definition);
  const { chunks, sections } = await chunkFile(name, opening + definitions.join(separator));
  const firstLines = new Set(definitions.map((text) => text.trim().split("\n")[0]));
  expect(sections.length).toBeGreaterThan(1);
  expect(chunks.slice(1).filter(({ text }) => !firstLines.has(text.split("\n")[0]))).toEqual([]);
});

test("Chinese is cut at its own full stops, to fit the window", async () => {
  const { chunks } = await chunkFile("zh.txt", numbered(80, (n) => `第${n}台锅炉在三月份进行了保养。`).join(""));
  expect(chunks.length).toBeGreaterThan(4);
  expect(chunks.filter(({ text }) => text.length > 250 || !text.endsWith("。"))).toEqual([]);
});

test("fixed chunks are full, and overlap by whole words", async () => {
  const options = { strategy: "fixed", size: 300, overlap: 60 } as const;
  const { text, chunks } = await chunkFile("a.txt", author(5).paragraphs(20).join("\n\n"), options);
  for (const [index, chunk] of chunks.slice(1, -1).entries()) {
    expect(chunk.text.length).toBeGreaterThan(270);
    expect((chunks[index]?.end ?? 0) - chunk.start).toBeGreaterThan(45);
    expect(text[chunk.start - 1]).toMatch(/\s/);
  }
});

test("recursive chunks overlap by whole sentences", async () => {
  const { chunks } = await chunkFile("a.txt", prose(6, 80), { overlap: 200 });
  for (const [index, chunk] of chunks.slice(1).entries()) {
    expect(chunk.start).toBeLessThan(chunks[index]?.end ?? 0);
    expect(chunk.text).toMatch(/^[A-Z]/);
  }
});

test("a collection set to semantic chunking is cut where the topic changes", async () => {
  const carrel = startCarrel();
  const topics = [
    numbered(7, (n) => `Bees gather nectar from clover in meadow ${n}.`),
    numbered(17, (n) => `Turbines spin while steam pressure hits ${n}.`),
    numbered(9, (n) => `Violins need fresh rosin before concert ${n}.`),
  ].map((sentences) => sentences.join(" "));
  await carrel.add({ first: "Hello." });
  await carrel.patch("/api/collections/default", { chunking: { strategy: "semantic" } });
  await carrel.add({ mixed: topics.join(" ") });
  const { results } = await carrel.search("turbines", { mode: "keyword" });
  expect(results).toHaveLength(1);
  expect([`${topics[0]} ${topics[1]}`, topics[1], `${topics[1]} ${topics[2]}`]).toContain(results[0].text);
});

test("an edited book is embedded again only around the edit", async () => {
  const carrel = startCarrel();
  const book = author(3).paragraphs(300);
  await carrel.upload("book.txt", book.join("\n\n"));
  carrel.ollama.requests = [];
  const edited = await carrel.upload("book.txt", book.with(20, `A zebra came. ${book[20]}`).join("\n\n"));
  expect(edited.status).toBe("ready");
  expect(carrel.ollama.embedded.join()).toContain("zebra");
  expect(carrel.ollama.embedded.length).toBeLessThanOrEqual(4);
});
