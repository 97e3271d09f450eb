import * as fc from "fast-check";
import { expect, test } from "vitest";
import { estimateTokens } from "../../../src/text/tokens.ts";
import { author, chunkFile } from "../../support/texts.ts";

const repeated = (...units: string[]) =>
  fc.tuple(fc.constantFrom(...units), fc.integer({ min: 1, max: 400 })).map(([unit, count]) => unit.repeat(count));

const block = fc.oneof(
  fc.nat().map((seed) => author(seed).paragraph((seed % 30) + 1)),
  fc.nat().map((seed) => `${"#".repeat((seed % 4) + 1)} ${author(seed).sentence()}`),
  repeated(
    "锅炉坏了。",
    "中文",
    "😀",
    "👩‍👩‍👧",
    "𠮷",
    "क्षि",
    "x",
    "ab ",
    "слово, ",
    "보일러 ",
    "\u0301",
    "- item\n",
    "# h\n",
  ),
  repeated("| 1 | two |\n", "| 😀😀😀 |").map((rows) => `| Id | Name |\n|---|---|\n${rows}`),
  repeated("def f():\n    return 1\n\n", "x=1;").map((code) => `\`\`\`\n${code}\n\`\`\``),
  fc.string({ unit: "grapheme", maxLength: 200, size: "max" }),
);
const documents = fc.array(block, { maxLength: 8 }).map((blocks) => ["Start.", ...blocks].join("\n\n"));

const embed = async (texts: string[]) => texts.map((text) => Float32Array.of(text.length % 7, text.charCodeAt(0) % 5));
const settings = fc
  .record({
    size: fc.integer({ min: 100, max: 2000 }),
    share: fc.constantFrom(0, 0, 0.2, 0.5),
    maxTokens: fc.integer({ min: 100, max: 600 }),
  })
  .map(({ share, ...limits }) => ({ ...limits, overlap: Math.floor(limits.size * share), embed }));

test.each(["recursive", "fixed", "semantic"] as const)(
  "%s chunks cover any text, within the limits",
  async (strategy) => {
    const names = fc.constantFrom("a.md", "a.md", "a.log", "a.py", "a.csv");
    const property = fc.asyncProperty(names, documents, settings, async (name, content, options) => {
      const { text, chunks } = await chunkFile(name, content, { ...options, strategy });
      let previous = { start: -1, end: 0 };
      for (const chunk of chunks) {
        const faults = {
          skipsText: /\S/.test(text.slice(previous.end, Math.max(previous.end, chunk.start))),
          outOfOrder: chunk.start <= previous.start || chunk.end <= previous.end,
          overlapsTooFar: previous.end - chunk.start > options.overlap,
          untrimmed: chunk.text !== chunk.text.trim() || chunk.text === "",
          splitsPair: !chunk.text.isWellFormed() || chunk.heading?.isWellFormed() === false,
          tooLong: chunk.text.length > options.size,
          overWindow: estimateTokens(chunk.text) + estimateTokens(chunk.heading ?? "") > options.maxTokens,
        };
        if (Object.values(faults).includes(true)) expect.fail(JSON.stringify({ faults, chunk }));
        previous = chunk;
      }
      expect(previous.end).toBe(text.trimEnd().length);
    });
    await fc.assert(property, { seed: 4, numRuns: 150 });
  },
);

test("plain text, Markdown and code are kept as written, across windows and sections", async () => {
  const long = fc.tuple(documents, fc.integer({ min: 1, max: 30 })).map(([text, count]) => text.repeat(count));
  const property = fc.asyncProperty(fc.constantFrom("a.md", "a.log", "a.py"), long, async (name, content) => {
    const clean = content.normalize("NFC");
    const { text, chunks } = await chunkFile(name, clean);
    expect(text === clean).toBe(true);
    expect(
      chunks
        .map((chunk) => chunk.text)
        .join("")
        .replace(/\s/g, "") === clean.replace(/\s/g, ""),
    ).toBe(true);
  });
  await fc.assert(property, { seed: 5, numRuns: 30 });
});

test("prose is cut only at the end of a sentence, and leaves no scraps", async () => {
  const { chunks } = await chunkFile("book.txt", author(6).paragraphs(500).join("\n\n"));
  expect(chunks.filter(({ text }) => !/^[A-Z].{100,}\.$/s.test(text))).toEqual([]);
});

type Edit = (paragraph: string, writer: ReturnType<typeof author>) => string[];
const EDITS: Record<string, Edit> = {
  "changing a word in": (paragraph) => [paragraph.replace(/\w+\.$/, "zebra.")],
  growing: (paragraph, writer) => [`${paragraph} ${writer.paragraph(3)}`],
  shrinking: (paragraph) => [paragraph.slice(0, paragraph.indexOf(".") + 1)],
  rewriting: (_, writer) => [writer.paragraph()],
  inserting: (paragraph, writer) => [writer.paragraph(), paragraph],
  deleting: () => [],
};

test.each(Object.entries(EDITS))("%s a paragraph of a book changes at most four chunks", async (_, edit) => {
  const book = author(7).paragraphs(400);
  const before = await chunkFile("book.txt", book.join("\n\n"));
  const known = new Set(before.chunks.map(({ text }) => text));
  const sectionOpeners = before.sections.map(({ text }) => book.findIndex((paragraph) => text.startsWith(paragraph)));
  expect(sectionOpeners.length).toBeGreaterThan(2);
  const property = fc.asyncProperty(fc.nat(book.length - 1), async (at) => {
    const edited = book.toSpliced(at, 1, ...edit(book[at] as string, author(at)));
    const { chunks } = await chunkFile("book.txt", edited.join("\n\n"));
    expect(chunks.filter(({ text }) => !known.has(text)).length).toBeLessThanOrEqual(4);
  });
  await fc.assert(property, { seed: 8, numRuns: 25, examples: sectionOpeners.map((at) => [at]) });
});

test.each([
  ["one endless line", "book.txt", (lines: string[]) => lines.join(" ")],
  ["a table", "rows.csv", (lines: string[]) => `Id,Text\n${lines.map((line) => `${line.length},${line}`).join("\n")}`],
])("an insertion near the top of %s leaves the rest alone", async (_, name, join) => {
  const writer = author(9);
  const lines = Array.from({ length: 3000 }, writer.sentence);
  const before = await chunkFile(name, join(lines));
  const after = await chunkFile(name, join(lines.toSpliced(40, 0, writer.sentence())));
  const known = new Set(before.chunks.map(({ text }) => text));
  expect(before.sections.length).toBeGreaterThan(2);
  expect(after.chunks.filter(({ text }) => !known.has(text)).length).toBeLessThanOrEqual(4);
});
