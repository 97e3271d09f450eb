import { expect, it } from "vitest";
import { pathsOf, textsOf, withHousehold } from "./household.ts";
import { lastPrompt, logbook } from "./library.ts";

it("reads only the place that is named, and says so", async () => {
  const { carrel } = await withHousehold();
  await carrel.add({ "Okafor2017.txt": "Slate outlasts tile.", "Okafor2018.txt": "Thatch keeps warm." });
  for (const [question, has, lacks] of [
    ["I must present Okafor 2018. Three talking points please", "Thatch", "Slate"],
    ["What's on page 3 of oven.pdf?", "vinegar", "bulb"],
    ["oven manual, pages 1-2", "sixteen", "vinegar"],
    ["What is on the last page of the oven manual?", "bulb", "vinegar"],
    ["What does section 1.1 of the oven manual say?", "sixteen", "feet"],
    ["What's in 2.1 of oven.pdf?", "bulb", "vinegar"],
    ["Summarise the first chapter of the oven manual", "sixteen", "vinegar"],
    ["Read me clause 2 of the tenancy", "1,880", "animals"],
    ["What does section 2.1 say in tenancy.md?", "940", "1,880"],
    ["What does clause 2 of rules.txt say?", "jars", "smoking"],
    ["Summarise the results section of Varnhagen's paper", "nine litres", "Forty"],
    ["Was steht auf Seite 3 von oven.pdf?", "vinegar", "bulb"],
    ["Summarise Varnhagen's paper", "Forty", "vinegar"],
    ["According to the oven manual, what fuse is needed?", "sixteen", "deposit"],
  ]) {
    const reply = await carrel.chat(question);
    expect(lastPrompt(carrel), question).toContain(has);
    expect(lastPrompt(carrel), question).not.toContain(lacks);
    expect([reply.answer, ...reply.notes].join(), question).toMatch(
      /oven\.pdf|tenancy\.md|rules\.txt|download\.pdf|Okafor2018/,
    );
    for (const { documentId, start, end, text } of reply.sources)
      expect((await carrel.text({ id: documentId })).slice(start, end)).toBe(text);
  }
});

it("takes a page to be of the selected document, or of the one discussed", async () => {
  const { carrel, idOf } = await withHousehold();
  carrel.ollama.down = true;
  const selected = await carrel.chat("What's on page 2?", { filter: { documentIds: [idOf("download.pdf")] } });
  expect(selected.answer).toMatch(/Moss held nine litres/);
  const { conversationId } = await carrel.chat("How do I wipe the glass?");
  expect((await carrel.chat("And page 2?", { conversationId })).answer).toMatch(/Connect it to a fuse/);
  const moss = await carrel.chat("How many litres did the moss hold?");
  const author = await carrel.chat("Who wrote that paper?", { conversationId: moss.conversationId });
  expect(author.answer).toMatch(/^Moss on roofs \(author: Ilse Varnhagen\)/);
  expect((await carrel.chat("What's on page 2?")).warnings.join()).toMatch(/Several documents have page 2/);
});

it("says when a name fits several documents or none, or a document lacks the place", async () => {
  const { carrel } = await withHousehold();
  carrel.ollama.down = true;
  const several = await carrel.chat("What was the turnover in report.txt?");
  expect(several.warnings.join()).toMatch(/fits several documents: 2019\/report\.txt and 2020\/report\.txt/);
  expect(pathsOf(await carrel.chat("What was the turnover in 2020/report.txt?"))).toEqual(["2020/report.txt"]);

  expect(await carrel.chat("Summarise old-report.txt")).toMatchObject({
    mode: "no_answer",
    answer: "No document is named “old-report.txt”.",
  });
  const widened = await carrel.chat("What does lease.pdf say about the security deposit?");
  expect(widened.answer).toContain("1,880");
  expect(widened.warnings.join()).toContain("No document is named “lease.pdf”");
  expect((await carrel.chat("What's on page 9 of oven.pdf?")).answer).toBe("oven.pdf has no page 9. It has 4 in all.");
});

it("misses a document that is asked about, and none that is to be written", async () => {
  const { carrel } = await withHousehold();
  for (const [question, missing] of [
    ["Summarise the Zorblatt thesis", ["Zorblatt thesis"]],
    ["Write a polite email about the security deposit", []],
    ["Draft an angry, formal letter about the rent", []],
    ["Schreibe einen höflichen Brief über die Kaution", []],
    ["Write a polite email based on the Zorblatt thesis", ["Zorblatt thesis"]],
  ] as const) {
    const { warnings } = await carrel.chat(question);
    expect.soft(warnings, question).toEqual(missing.map((name) => `No document is named “${name}”.`));
  }
});

it("widens a scope that holds nothing on the subject, but never past the filter", async () => {
  const { carrel } = await withHousehold();
  carrel.ollama.down = true;
  const question = "What does oven.pdf say about the security deposit?";
  const widened = await carrel.chat(question);
  expect(widened.answer).toContain("1,880");
  expect(widened.warnings.join()).toContain("so all documents were searched");
  for (const query of [
    question,
    "Summarise tenancy.md",
    "What's on page 1 of oven.pdf?",
    "Which documents are there?",
  ]) {
    const reply = await carrel.chat(query, { filter: { folder: "notes" } });
    expect(
      pathsOf(reply).filter((path) => !path.startsWith("notes/")),
      query,
    ).toEqual([]);
  }
});

it("carries out a task on a whole document, and with `summarise: false` reads no stages", async () => {
  const { carrel } = await withHousehold({ NUM_CTX: "1500" });
  carrel.ollama.reply = ["1. What is the glass wiped with?\n2. Which fuse is needed?"];
  const quiz = await carrel.chat("Could you write five quiz questions based on oven.pdf");
  expect(quiz).toMatchObject({ mode: "generated", answer: carrel.ollama.reply[0], coverage: 1 });
  expect(textsOf(quiz)).toMatch(/feet.*sixteen.*vinegar.*bulb/s);

  await carrel.add({ "log.txt": logbook(60) });
  expect((await carrel.chat("Write a quiz based on log.txt")).steps.length).toBeGreaterThan(1);
  expect((await carrel.chat("Who wrote log.txt?")).steps).toEqual([]);
  const unstaged = await carrel.chat("Write a quiz based on log.txt", { summarise: false });
  expect(unstaged.steps).toEqual([]);
  expect(unstaged.context.dropped).toBeGreaterThan(0);
  expect((await carrel.chat("Summarise oven.pdf", { k: 2 })).sources).toHaveLength(2);
});
