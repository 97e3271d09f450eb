import { expect, test } from "vitest";
import { startCarrel } from "../../support/carrel.ts";

const section = (heading: string, sentence: string) => `## ${heading}\n\n${`${sentence} `.repeat(25)}\n\n`;

test.each([
  [
    "several kinds",
    {
      "home/lease.md": `# Lease\n\n${section("4.1 Pets", "No animals shall be kept.")}${section("4.2 Repairs", "The landlord mends the roof.")}`,
      "work/notes.txt": "The quarterly meeting moved to the annexe. Bring the projector.",
      "old/notes.txt": "The allotment needs a new gate before spring.",
      "sheets/jobs.csv": "Job,Hours\nRoof,2\nShed,3\n",
    },
  ],
  ["one short note", { "a.txt": "The gate code is 4471." }],
])("three questions are suggested for %s, and each is answered with no model", async (_, files) => {
  const carrel = startCarrel();
  carrel.ollama.down = true;
  await carrel.add(files);
  const { questions } = await carrel.get("/api/collections/default/suggestions");
  expect(new Set(questions).size).toBe(3);
  for (const question of questions) {
    const { mode, answer, notes = [] } = await carrel.chat(question);
    expect([mode, notes.join()], question).toEqual(["excerpts", expect.not.stringContaining("several")]);
    expect(answer).toMatch(/animals|roof|meeting|allotment|gate code|a\.txt/i);
  }
  if ("home/lease.md" in files) expect(questions[0]).toMatch(/^What does “lease.md” say about “(Pets|Repairs)”\?$/);
});

test("documents with headings go before a long sheet, and before the scraps of other folders", async () => {
  const carrel = startCarrel();
  carrel.ollama.down = true;
  const paper = (subject: string) => `# Paper\n\n${section(subject, `This part is about ${subject}.`)}`;
  await carrel.add({
    ...Object.fromEntries(
      ["a", "b", "c", "d", "e", "f"].map((folder) => [`${folder}/${folder}.txt`, "Sent by phone."]),
    ),
    "jobs.csv": `Job,Hours\n${"Roof,2\n".repeat(500)}`,
    "bees.md": paper("Swarming"),
    "boats.md": paper("Caulking"),
    "bread.md": paper("Proving"),
  });
  const { questions } = await carrel.get("/api/collections/default/suggestions");
  expect(questions.map((question) => /“(.+?)”/.exec(question)[1]).sort()).toEqual(["bees.md", "boats.md", "bread.md"]);
});

test("conversations are found by their titles, questions and answers, in any case", async () => {
  const carrel = startCarrel();
  await carrel.add({ "a.txt": "Die Tür ist grün. The gate code is 4471." });
  carrel.ollama.reply = ["Die TÜR ist grün [1]."];
  const { conversationId } = await carrel.chat("What is the gate code?");
  await carrel.chat("And 100% of it?", { conversationId });
  const found = async (find: string) =>
    (await carrel.get(`/api/conversations?${new URLSearchParams({ find })}`)).conversations.length;
  expect(await Array.fromAsync(["GATE", "tür", "100%", "g_te", "citations"], found)).toEqual([1, 1, 1, 0, 0]);
});
